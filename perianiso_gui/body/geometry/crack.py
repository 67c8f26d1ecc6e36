"""A crack that is there from the start."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from perianiso_gui.errors import InputError
from perianiso_gui.types import Floats, Ints, Mask

#: Typed corners may leave their plane, or their convex outline, by this share of the size.
_CROOKED = 1e-4
#: A point this many spacings from a crack, or from its rim, is on it.
_ON = 1e-6


@dataclass(frozen=True, init=False)
class Crack:
    """A flat convex patch, by its corners in order; or a line in a plane, by its ends. In m.

    It cuts every bond through it or through its rim. A particle right on it stays with the side
    from which the corners run anticlockwise, or with the left of a line.
    """

    corners: tuple[tuple[float, ...], ...]

    def __init__(self, corners: ArrayLike) -> None:
        try:
            given = np.array(corners, dtype=float)
        except (TypeError, ValueError):
            given = np.empty(0)
        if given.ndim != 2 or len(given) < 2 or given.shape[1] not in (2, 3):
            raise _refuse("needs the x, y, z of three or more corners, or the x, y of two ends.")
        if not (np.abs(given) <= 1e20).all():
            raise _refuse("has a coordinate that is not finite. Enter a number.")
        given = np.pad(given, ((0, 0), (0, 3 - given.shape[1])))
        if len(given) > 3 and (given[0] == given[-1]).all():
            given = given[:-1]
        object.__setattr__(self, "corners", tuple(map(tuple, given.tolist())))
        self._faces()

    @property
    def is_line(self) -> bool:
        return len(self.corners) == 2

    def cuts(self, points: Floats, pairs: Ints, spacing: float) -> Mask:
        """Whether each pair of these points, in m, is cut."""
        corners, (normal, inwards) = np.array(self.corners), self._faces()
        first, second = (points.take(end, axis=0) - corners[0] for end in pairs.T)
        a, b = (np.einsum("ij,j->i", end, normal) for end in (first, second))
        tolerance = _ON * spacing
        cut: Mask = (a < -tolerance) != (b < -tolerance)
        a, b = (np.where(np.abs(h[cut]) <= tolerance, 0, h[cut])[:, None] for h in (a, b))
        through = (first[cut] * b - second[cut] * a) / (b - a)
        rim = ((corners - corners[0]) * inwards).sum(axis=1)
        cut[cut] = (through @ inwards.T >= rim - tolerance).all(axis=1)
        return cut

    def _faces(self) -> tuple[Floats, Floats]:
        """The unit normal, and at each corner the unit vector from its edge into the crack."""
        corners = np.array(self.corners) - self.corners[0]
        edges = np.roll(corners, -1, axis=0) - corners
        if self.is_line:
            edges[:, 2] = 0
        lengths = np.linalg.norm(edges, axis=1, keepdims=True)
        if not lengths.all():
            raise _refuse("has the same point twice in a row. Leave one out, or move it.")
        along, size = edges / lengths, lengths.max()
        if self.is_line:
            return np.cross([0.0, 0.0, 1.0], along[0]), along
        normal = np.cross(corners, edges).sum(axis=0)
        if (area := np.linalg.norm(normal)) <= 1e-12 * size**2:
            raise _refuse("has no area. Give its corners in order around it, and not in one line.")
        normal /= area
        if np.abs(corners @ normal).max() > _CROOKED * size:
            raise _refuse("is not flat. Put its corners in one plane, or give it as triangles.")
        inwards = np.cross(normal, along)
        if (corners @ inwards.T - (corners * inwards).sum(axis=1)).min() < -_CROOKED * size:
            raise _refuse("is not convex. Give its corners in order around it, or split it.")
        return normal, inwards


def _refuse(fault: str) -> InputError:
    return InputError(f"The crack {fault}", "crack")
