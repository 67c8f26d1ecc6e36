"""Cracks as they are typed: coordinates in the unit system."""

from collections.abc import Iterable, Sequence

import numpy as np

from perianiso_gui.body.geometry.crack import Crack
from perianiso_gui.elasticity.units import Quantity, UnitSystem
from perianiso_gui.errors import InputError
from perianiso_gui.formats.text.groups import number_groups
from perianiso_gui.report.numbers import short

CRACK_HELP = (
    "x y z of three or more corners of a flat patch, or of two opposite corners of a rectangle "
    "normal to an axis; in a plane, x y of the two ends of a line"
)


def crack_from(numbers: Sequence[float], units: UnitSystem, dimension: int) -> Crack:
    width = 2 if len(numbers) == 4 else 3
    if len(numbers) % width or len(numbers) < 4:
        raise InputError(f"A crack cannot have {len(numbers)} numbers. Give {CRACK_HELP}.", "crack")
    corners = np.reshape([units.to_base(Quantity.LENGTH, x) for x in numbers], (-1, width))
    if corners.shape != (2, 3) or dimension == 2:
        return Crack(corners)
    first, last = corners
    if np.count_nonzero(first == last) != 1:
        raise InputError(
            "Two corners make a crack only if they share one coordinate, and no more. "
            "Give all corners of any other patch.",
            "crack",
        )
    along = np.arange(3) == np.argmax(first != last)
    return Crack([first, np.where(along, last, first), last, np.where(along, first, last)])


def parse_cracks(text: str, units: UnitSystem, dimension: int) -> tuple[Crack, ...]:
    try:
        numbers = number_groups(text)
    except InputError as error:
        raise InputError(str(error), "crack") from None
    return tuple(crack_from(each, units, dimension) for each in numbers)


def cracks_text(cracks: Iterable[Crack], units: UnitSystem) -> str:
    def point(corner: Sequence[float]) -> str:
        return " ".join(short(units.from_base(Quantity.LENGTH, x), 15) for x in corner)

    return "; ".join(
        ", ".join(point(corner[: 2 if crack.is_line else 3]) for corner in crack.corners)
        for crack in cracks
    )
