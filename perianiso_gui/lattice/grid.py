"""Which points of an integer grid lie inside a shape."""

import math

import numpy as np

from perianiso_gui.errors import InputError
from perianiso_gui.lattice.neighborhood import MAX_BONDS
from perianiso_gui.types import Floats, Ints

#: A point this near to the surface, relative to the shape's size, is on it and belongs to it.
SURFACE_TOLERANCE = 1e-12


def half_offsets(reach: Floats, rounded: bool, field: str) -> Ints:
    """One offset of each opposite pair within `reach` cells along each axis, sorted."""
    reach = np.minimum(reach * (1 + SURFACE_TOLERANCE), 6 * MAX_BONDS)
    last = [int(cells) for cells in reach]
    # An ellipsoid holds the points at which these sum to 1 at most; a box holds all.
    scales = [1 / max(cells, 1) if rounded else 0.0 for cells in reach]
    box = math.prod(2 * cells + 1 for cells in last)
    # Of its bounding box an ellipsoid holds at least the inscribed octahedron's sixth.
    if box > 6 * (MAX_BONDS + 1):
        raise _too_many("more than that", field)
    if box > MAX_BONDS and (bonds := _count(last, scales) if rounded else box - 1) > MAX_BONDS:
        raise _too_many(f"{bonds:,}", field)

    x, y, z = map(_squares, last, scales)
    inside = z <= (1 - x[last[0] :, None] - y)[:, :, None]
    inside.flat[: len(y) * len(z) // 2 + 1] = False  # the centre, and all that sorts before it
    i, j, k = inside.nonzero()
    return np.column_stack([i, j - last[1], k - last[2]])


def _squares(last: int, scale: float) -> Floats:
    return (np.arange(-last, last + 1) * scale) ** 2


def _count(last: list[int], scales: list[float]) -> int:
    """The bonds of an ellipsoid, row by row, so that too many are refused before they exist."""
    first, second, (_, longest) = sorted(zip(last, scales, strict=True))
    room = 1 - _squares(*first)[:, None] - _squares(*second)
    return int((2 * np.floor(np.sqrt(room[room >= 0]) / longest) + 1).sum()) - 1


def _too_many(count: str, field: str) -> InputError:
    return InputError(
        f"The limit is {MAX_BONDS:,} bonds, and this neighborhood has {count}. "
        "Make it smaller: a sphere fits up to a horizon of 78 spacings.",
        field,
    )
