"""A density as people type it: a number in kg/m³, or a number with its unit."""

import re
from decimal import Decimal

from perianiso_gui.elasticity.density import DENSITY_UNITS
from perianiso_gui.errors import InputError
from perianiso_gui.formats.text.characters import quoted
from perianiso_gui.formats.text.numerals import parse_number

_WITH_UNIT = re.compile(r"(.*?[\d.])\s*((?![eE][-+−]?\d)[^\W\d_].*)")
_SPELLINGS = (
    (r"\s*(?:\^|\*\*)?[3³]$", "^3"),
    (r"[\s·*]+(\w+?)(?:\^|\*\*)?[-−⁻]\^3$", r"/\1^3"),
    (r"\s+", ""),
    (r"/(?:cc|ml|mL)$", "/cm^3"),
    (r"/[lL]$", "/dm^3"),
    (r"^(?:tonnes?|ton)/", "t/"),
    (r"^lb[ms]/", "lb/"),
    (r"^Kg/", "kg/"),
    (r"[µμ]", "u"),
)


def parse_density(text: str, decimal_mark: str | None = None) -> float:
    """In kg/m³."""
    parts = _WITH_UNIT.fullmatch(text.strip()) if len(text) < 100 else None
    try:
        number = parse_number(parts[1] if parts else text, decimal_mark)
    except InputError as error:
        raise type(error)(str(error), "density") from None
    if parts is None:
        return number
    unit = parts[2]
    for pattern, plain in _SPELLINGS:
        unit = re.sub(pattern, plain, unit)
    if unit not in DENSITY_UNITS:
        raise InputError(
            f"{quoted(parts[2])} is no unit of density that is known here. "
            f"Use one of {', '.join(DENSITY_UNITS)}.",
            "density",
        )
    # In decimal, so that 2.7 g/cm³ is the very number 2700.
    return float(Decimal(repr(number)) * Decimal(repr(DENSITY_UNITS[unit])))
