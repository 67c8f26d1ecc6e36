"""Text and numbers as people, Windows and spreadsheets write them."""

import codecs
import io
import math
import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from perianiso_gui.errors import InputError
from perianiso_gui.formats.atomic import PathLike
from perianiso_gui.progress import Progress, silent

_PIECE = 1 << 20
# The UTF-32 marks come first, since one of them starts like a UTF-16 mark.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_PLAIN_SIGNS = str.maketrans(
    dict.fromkeys("−‐‑‒–—﹣－", "-")
    | {"Å": "A"}
    | dict.fromkeys("\ufeff\u200b\u200e\u200f\u2060", "")
)
_NUMBER = re.compile(
    r"([+-]?) ?(\d[\d.,' ]{0,400}?|[.,]\d{1,400}?)"
    r"(?:[eEdD]([+-]?\d{1,4})|([+-]\d{3})| ?[x×·*] ?10\^?\{?([+-]?\d{1,3})\}?)?",
    re.ASCII,
)
_ORDINARY = re.compile(r"-?\d{1,99}(?:\.\d{0,99})?(?:e[+-]?\d{1,3})?", re.ASCII)
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*")
_SUPERSCRIPT = re.compile("[⁰¹²³⁴-⁹⁺⁻]+")


@contextmanager
def opened(path: PathLike) -> Iterator[BinaryIO]:
    """A file to read, with any failure explained."""
    try:
        with Path(path).open("rb") as stream:
            yield stream
    except OSError as error:
        cause = (error.strerror or str(error)).lower()
        raise InputError(f"Cannot read {path}: {cause}. Check the name of the file.") from error


def too_large(name: PathLike, limit: int) -> InputError:
    return InputError(
        f"{name} is larger than {limit / 1e6:,g} MB, the limit for this kind of file. "
        "Check that it is the right file, or split it."
    )


def read_text(path: PathLike, limit: int) -> str:
    """The text of a file of at most `limit` bytes, whatever its encoding and line ends."""
    with opened(path) as stream:
        if Path(path).stat().st_size > limit or len(data := stream.read(limit + 1)) > limit:
            raise too_large(path, limit)
    return decode(data, path)


def _encoding(head: bytes) -> str:
    """What is not Unicode is read as Western Windows text."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[:1024:2].count(0), head[1:1024:2].count(0)
    if max(even, odd) > len(head[:1024]) / 4 + 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)  # which may end inside a character
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"


def decode(data: bytes, name: PathLike) -> str:
    """Text with plain line ends."""
    text = data.decode(_encoding(data), errors="replace").lstrip("\ufeff").rstrip("\0\x1a")
    if "\0" in text or (data and not data.strip(b"\0")):
        raise InputError(f"{name} is not a text file. Save it as text or CSV.")
    return re.sub(r"\r{0,2}\n|\r", "\n", text) if "\r" in text else text


def ends_of(path: PathLike, head: bytes) -> str:
    """The start and the end of a large file, by which to know its format."""
    tail = b""
    if Path(path).is_file():
        with opened(path) as stream:
            stream.seek(max(0, Path(path).stat().st_size - _PIECE) // 4 * 4)
            tail = stream.read(_PIECE + 4)
    return decode(head[:_PIECE], path) + tail.decode(_encoding(head), errors="replace")


def text_pieces(path: PathLike, progress: Progress = silent) -> Iterator[str]:
    """A file of any size as pieces of whole lines, with plain line ends."""
    with opened(path) as stream:
        encoding, size = _encoding(stream.read(_PIECE)), Path(path).stat().st_size
        stream.seek(0)
        with io.TextIOWrapper(stream, encoding, errors="replace") as text:
            while piece := text.read(_PIECE):
                progress(stream.tell() / max(size, stream.tell()), f"Reading {Path(path).name}")
                yield (piece + text.readline(_PIECE)).lstrip("\ufeff")


def plain(text: str) -> str:
    """The same text with ASCII minus signs, spaces, digits and subscripts, and A for Å."""
    if text.isascii():
        return text
    text = _SUPERSCRIPT.sub(r"^\g<0>", text)
    return unicodedata.normalize("NFKC", text).translate(_PLAIN_SIGNS).replace("’", "'")


def number_in(cell: str, decimal_mark: str | None = None) -> float | None:
    """The number that a cell holds, or None. Without `decimal_mark`, a lone comma is one."""
    if decimal_mark != "," and _ORDINARY.fullmatch(cell):
        return float(cell)
    match = _NUMBER.fullmatch(plain(cell).strip())
    if not match:
        return None
    sign, digits, exponent, bare_exponent, power = match.groups()
    if bare_exponent and "." not in digits:  # Fortran drops the E only after a decimal point
        return None
    mark = decimal_mark or _mark_of(digits) or ("," if "," in digits else ".")
    whole, _, fraction = digits.partition(mark)
    if _GROUPED.fullmatch(whole):
        whole = re.sub(r"\D", "", whole)
    if not (whole + fraction).isdigit():
        return None
    return float(f"{sign}{whole}.{fraction}e{exponent or bare_exponent or power or 0}")


def parse_number(text: str) -> float:
    """One typed number, which may have a decimal comma, a Unicode minus or a Fortran exponent."""
    value = number_in(text)
    if value is None or not math.isfinite(value):
        what = f"{quoted(text)} is not a finite number" if text.strip() else "A number is missing"
        raise InputError(f"{what}. Enter one such as 43, -1.5 or 2.1e5.")
    return value


def decimal_mark_of(cells: Iterable[str]) -> str | None:
    """The decimal mark that these cells prove; None if they leave it open, as 1,234 does."""
    for cell in cells:
        match = _NUMBER.fullmatch(plain(cell).strip())
        if match and (mark := _mark_of(match[2])) and number_in(cell, mark) is not None:
            return mark
    return None


def _mark_of(digits: str) -> str | None:
    marks = [character for character in digits if character in ".,"]
    if not marks:
        return None
    grouped = _GROUPED.fullmatch(digits)
    if not grouped:
        return marks[-1]
    return None if len(marks) == 1 else {".": ",", ",": "."}[marks[0]]


def quoted(text: str) -> str:
    """A user's text, short and printable enough for a message."""
    text = text.strip()
    return repr(text if len(text) <= 40 else text[:39] + "…")
