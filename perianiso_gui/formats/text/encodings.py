"""Text files, in whichever encoding and with whichever line ends they were saved."""

import codecs
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from perianiso_gui.errors import InputError
from perianiso_gui.formats.inputs import note_input
from perianiso_gui.progress import Progress, silent
from perianiso_gui.types import PathLike

_PIECE = 1 << 20
# The UTF-32 marks come first, since one of them starts like a UTF-16 mark.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


@contextmanager
def opened(path: PathLike) -> Iterator[BinaryIO]:
    """A file to read, with any failure explained."""
    note_input(path)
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
