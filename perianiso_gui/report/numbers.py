"""Numbers as people read them."""

import math
from decimal import Decimal

import numpy as np

from perianiso_gui.types import Floats


def formatted(value: float, form: str) -> str:
    """As `format` does, for a figure that may have no value."""
    return format(value, form) if math.isfinite(value) else "–"


def short(value: float, digits: int = 6) -> str:
    """`digits` significant digits, with an exponent as short as it can be: 1.5e9, 2e-7."""
    text = f"{value + 0.0:.{digits}g}"
    if "e" not in text:
        return text
    mantissa, exponent = text.split("e")
    return f"{mantissa}e{int(exponent)}"


def engineering(value: float, digits: int) -> str:
    """As `short`, with an exponent that is a multiple of three: 143e9 is narrower than 1.43e11."""
    rounded = Decimal(f"{value + 0.0:.{digits}g}")
    if rounded.adjusted() < max(4, digits):
        return short(value, max(digits, rounded.adjusted() + 1))
    exponent = rounded.adjusted() // 3 * 3
    return f"{rounded.scaleb(-exponent).normalize():f}e{exponent}"


def percent(value: float) -> str:
    """To four decimals, as the paper prints its errors."""
    return f"{round(value, 4) + 0.0:.4f} %"


def direction(vector: Floats | tuple[float, ...]) -> str:
    return "(" + ", ".join(short(round(float(x), 2)) for x in vector) + ")"


def matrix_cells(matrix: Floats, scale: float | None = None, digits: int = 5) -> list[list[str]]:
    """The entries as text, with round-off beside `scale`, or the largest entry, shown as 0."""
    noise = 1e-8 * (np.abs(matrix).max() if scale is None else scale)
    return [[short(x if abs(x) > noise else 0.0, digits) for x in row] for row in matrix.tolist()]
