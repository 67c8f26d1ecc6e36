"""Numbers as people, programs and spreadsheets write them."""

import math
import re
from collections.abc import Iterable

from perianiso_gui.errors import InputError
from perianiso_gui.formats.text.characters import plain, quoted

_NUMBER = re.compile(
    r"([+-]?) ?(\d[\d.,' ]{0,400}?|[.,]\d{1,400}?)"
    r"(?:[eEdD]([+-]?\d{1,4})|([+-]\d{3})| ?[x×·*] ?10\^?\{?([+-]?\d{1,3})\}?)?",
    re.ASCII,
)
_ORDINARY = re.compile(r"-?\d{1,99}(?:\.\d{0,99})?(?:e[+-]?\d{1,3})?", re.ASCII)
#: Its one mark may be a decimal mark, or may mark thousands.
AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*")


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


class AmbiguousNumber(InputError):
    """Its comma may mark decimals or thousands."""


def parse_number(text: str, decimal_mark: str | None = None) -> float:
    """One typed number, which may have a decimal comma, a Unicode minus or a Fortran exponent.

    As in a file, one such as 90,000 is refused unless the `decimal_mark` is known to be a comma.
    """
    value = number_in(text)
    if value is None or not math.isfinite(value):
        what = f"{quoted(text)} is not a finite number" if text.strip() else "A number is missing"
        raise InputError(f"{what}. Enter one such as 43, -1.5 or 2.1e5.")
    doubtful = AMBIGUOUS.fullmatch("".join(plain(text).split()))
    if doubtful and doubtful[1] == "," != decimal_mark:
        raise AmbiguousNumber(
            f"Is {quoted(text)} {1000 * value:g} or {value:g}? Its comma may mark thousands or "
            "decimals. Enter the one that you mean."
        )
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
