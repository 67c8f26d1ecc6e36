"""Which points of an integer grid lie inside a shape."""

import numpy as np

from perianiso_gui.errors import InputError
from perianiso_gui.lattice.neighborhood import MAX_BONDS
from perianiso_gui.types import Floats, Ints

#: A point this near to the surface, relative to the shape's size, is on it and belongs to it.
SURFACE_TOLERANCE = 1e-12


def half_offsets(reach: Floats, rounded: bool, field: str) -> Ints:
    """One offset of each opposite pair within `reach` cells along each axis, sorted.

    The points are counted row by row first, so that too many are refused before they exist.
    """
    reach = reach * (1 + SURFACE_TOLERANCE)
    box = np.prod(2 * np.floor(np.minimum(reach, MAX_BONDS)) + 1)
    # Of its bounding box an ellipsoid holds at least the inscribed octahedron's sixth.
    if box > 6 * (MAX_BONDS + 1):
        raise _too_many("more than that", field)
    last = np.floor(reach).astype(np.intp)
    along = int(last.argmax())
    u, v = (axis for axis in range(3) if axis != along)
    a, b = (index.ravel() for index in np.mgrid[-last[u] : last[u] + 1, -last[v] : last[v] + 1])
    extent = np.full(len(a), last[along])
    if rounded:
        room = 1 - (a / max(reach[u], 1)) ** 2 - (b / max(reach[v], 1)) ** 2
        a, b = a[room >= 0], b[room >= 0]
        extent = np.floor(reach[along] * np.sqrt(room[room >= 0])).astype(np.intp)
    counts = 2 * extent + 1
    bonds = int(counts.sum()) - 1
    if bonds > MAX_BONDS:
        raise _too_many(f"{bonds:,}", field)

    offsets = np.empty((bonds + 1, 3), dtype=np.intp)
    offsets[:, u], offsets[:, v] = np.repeat(a, counts), np.repeat(b, counts)
    offsets[:, along] = np.arange(bonds + 1) - np.repeat(np.cumsum(counts) - extent - 1, counts)
    width = 2 * last + 1
    rank = offsets @ np.array([width[1] * width[2], width[2], 1])
    positive = np.flatnonzero(rank > 0)
    return offsets[positive[np.argsort(rank[positive], kind="stable")]]


def _too_many(count: str, field: str) -> InputError:
    return InputError(
        f"The limit is {MAX_BONDS:,} bonds, and this neighborhood has {count}. "
        "Make it smaller: a sphere fits up to a horizon of 78 spacings.",
        field,
    )
