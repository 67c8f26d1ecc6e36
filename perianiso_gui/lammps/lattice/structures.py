"""The particles and bonds of a periodic block and of a notched plate, handed out piece by piece.

Particles count from zero here. Neither structure keeps a list of them.
"""

import math
from functools import cached_property
from typing import Protocol

import numpy as np

from perianiso_gui.errors import InputError
from perianiso_gui.lammps.lattice.model import Model
from perianiso_gui.types import Floats, Ints, Mask

Size = tuple[int, int, int]

#: The atom types of the plate.
BODY, LOWER_GRIP, UPPER_GRIP, NOTCH_FACE = 1, 2, 3, 4
#: The notch runs in from the left edge, across this share of the width.
NOTCH_SHARE = 0.25
# A particle on a face of the plate belongs to one side, whatever the rounding.
_NUDGE = 1e-7


class Structure(Protocol):
    atom_types: int
    bond_types: int
    periodic: bool
    #: The two corners of the box.
    low: Floats
    high: Floats

    @property
    def count(self) -> int: ...

    def atoms(self, particles: Ints) -> tuple[Ints, Floats]:
        """The type and the position of each."""

    def bonds(self, particles: Ints) -> tuple[Ints, Ints, Ints]:
        """The type, first particle and second particle of the bonds that start at these."""


class Block:
    """A periodic block, whose x, y and z are the axes of the grid."""

    atom_types, periodic = 1, True

    def __init__(self, model: Model, size: Size | None) -> None:
        least = (2 * model.reach + 1).tolist()
        if size is None:
            # An even number of particles holds the shortest waves, which are often the fastest.
            size = (least[0] + 1, least[1] + 1, least[2] + 1)
        self.size = (size[0], size[1], size[2] if model.dimension == 3 else 1)
        if any(given < needed for given, needed in zip(self.size, least, strict=True)):
            raise InputError(
                f"The periodic block needs at least {size_text(least, model)} particles, or bonds "
                "would reach around it and give a wrong stiffness.",
                "block",
            )
        self._model, self.bond_types = model, len(model.offsets)
        self.low = np.array([0, 0, 0 if model.dimension == 3 else -model.steps[2] / 2])
        self.high = self.low + model.steps * np.array(self.size, dtype=float)

    @property
    def count(self) -> int:
        return math.prod(self.size)

    @property
    def bond_count(self) -> int:
        return self.count * len(self._model.offsets)

    def atoms(self, particles: Ints) -> tuple[Ints, Floats]:
        index = np.column_stack(np.unravel_index(particles, self.size))
        return np.full(len(particles), BODY), self.low + (index + 0.5) * self._model.steps

    def bonds(self, particles: Ints) -> tuple[Ints, Ints, Ints]:
        offsets = self._model.offsets
        index = np.unravel_index(particles, self.size)
        ends = [np.add.outer(index[axis], offsets[:, axis]).ravel() for axis in range(3)]
        return (
            np.tile(np.arange(len(offsets)), len(particles)),
            np.repeat(particles, len(offsets)),
            np.asarray(np.ravel_multi_index(ends, self.size, mode="wrap")),
        )


class Plate:
    """A plate with free faces, cut from the grid. Its notch runs along x, and y is its normal.

    Bonds that end in a grip have a second set of types, so that they can be kept from breaking.
    """

    atom_types, periodic = 4, False

    def __init__(self, model: Model, size: Size | None, normal: Floats) -> None:
        #: The plate's x, y and z as rows, in the model's axes.
        self.axes = _plate_axes(normal)
        self._model, self._cell = model, model.cell @ self.axes.T
        self._vectors = model.offsets @ self._cell
        self.bond_types = 2 * len(model.offsets)
        self._spacing = float(model.steps[0])
        # How far the bonds reach along x, y and z; and how far one cell does.
        span, self._layer = np.abs(self._vectors).max(axis=0), np.abs(self._cell).max(axis=0)
        reach = np.maximum(span, self._layer) / self._spacing
        self.size = size or _whole(max(48, 8 * reach[0]), max(32, 6 * reach[1]), reach[2])
        least = _whole(4 * reach[0], 4 * reach[1], self._layer[2] / self._spacing)
        if any(self.size[axis] < least[axis] for axis in range(model.dimension)):
            raise InputError(
                f"The plate needs at least {size_text(least, model)} spacings, to hold its grips "
                "and its notch.",
                "plate",
            )
        self.extent = np.array(self.size, dtype=float) * self._spacing
        if model.dimension == 2:
            self.extent[2] = model.steps[2]
        self.grip = float(reach[1]) * self._spacing
        self.notch = NOTCH_SHARE * float(self.extent[0])
        self._corner = -self.extent * [0, 0.5, 0 if model.dimension == 3 else 0.5]
        margin = np.array([1, 1, model.dimension == 3]) * self._spacing / 2
        self.low, self.high = self._corner - margin, self._corner + self.extent + margin
        self._origin = 0.5 * self._cell[: model.dimension].sum(axis=0)

    @property
    def rough_count(self) -> int:
        """The particles, from the volume: known before any is placed."""
        return round(float(self.extent.prod() / self._model.steps.prod()))

    @property
    def rough_bond_count(self) -> int:
        inside = np.clip(1 - np.abs(self._vectors) / self.extent, 0, 1).prod(axis=1)
        return round(self.rough_count * float(inside.sum()))

    @property
    def count(self) -> int:
        return self._grid.count

    @cached_property
    def _grid(self) -> "_Rows":
        low = self._corner - self._origin - _NUDGE * self._layer
        return _Rows(self._cell, low, low + self.extent)

    def atoms(self, particles: Ints) -> tuple[Ints, Floats]:
        positions = self._grid.index(particles) @ self._cell + self._origin
        x, y = positions[:, 0], positions[:, 1] + _NUDGE * self._layer[1]
        kinds = np.where(self._gripped(y), np.where(y > 0, UPPER_GRIP, LOWER_GRIP), BODY)
        kinds[(x < self.notch) & (np.abs(y) < self._layer[1])] = NOTCH_FACE
        return kinds, positions

    def bonds(self, particles: Ints) -> tuple[Ints, Ints, Ints]:
        index = self._grid.index(particles)
        others = self._grid.particle(index[:, None] + self._model.offsets)
        row, kind = np.nonzero(others >= 0)
        x, y, _ = (index @ self._cell + self._origin)[row].T
        y = y + _NUDGE * self._layer[1]
        dx, dy, _ = self._vectors[kind].T
        cut = (y > 0) != (y + dy > 0)
        crossing = x[cut] - y[cut] * dx[cut] / dy[cut]
        cut[cut] = crossing < self.notch + 10 * _NUDGE * self._layer[0]
        types = kind + len(self._vectors) * (self._gripped(y) | self._gripped(y + dy))
        return types[~cut], particles[row[~cut]], others[row, kind][~cut]

    def _gripped(self, y: Floats) -> Mask:
        return np.abs(y) > float(self.extent[1]) / 2 - self.grip


class _Rows:
    """The points of a grid within a box, which form one run in each row along the first axis."""

    def __init__(self, cell: Floats, low: Floats, high: Floats) -> None:
        corners = np.where(np.indices((2, 2, 2)).reshape(3, -1).T, high, low) @ np.linalg.inv(cell)
        self._least = np.floor(corners.min(axis=0)).astype(np.intp)
        most = np.ceil(corners.max(axis=0)).astype(np.intp)
        j, k = np.ogrid[self._least[1] : most[1] + 1, self._least[2] : most[2] + 1]
        first = np.full((j.size, k.size), float(self._least[0]))
        last = np.full_like(first, most[0])
        for axis, step in enumerate(cell[0]):
            start = j * cell[1, axis] + k * cell[2, axis]
            if abs(step) < 1e-12 * np.abs(cell[0]).max():
                last[(start < low[axis]) | (start > high[axis])] = -np.inf
            else:
                ends = (low[axis] - start) / step, (high[axis] - start) / step
                first = np.maximum(first, np.ceil(np.minimum(*ends)))
                last = np.minimum(last, np.floor(np.maximum(*ends)))
        self._lengths = np.maximum(last - first + 1, 0).astype(np.intp)
        self._first = first.astype(np.intp)
        self._starts = self._lengths.cumsum().reshape(first.shape) - self._lengths
        self.count = int(self._lengths.sum())

    def index(self, particles: Ints) -> Ints:
        row = np.searchsorted(self._starts.ravel(), particles, side="right") - 1
        j, k = np.unravel_index(row, self._starts.shape)
        i = self._first[j, k] + particles - self._starts[j, k]
        return np.column_stack([i, j + self._least[1], k + self._least[2]])

    def particle(self, index: Ints) -> Ints:
        """The number of the particle at each index, or −1 if there is none."""
        j, k = index[..., 1] - self._least[1], index[..., 2] - self._least[2]
        inside = (j >= 0) & (j < self._starts.shape[0]) & (k >= 0) & (k < self._starts.shape[1])
        j, k = j * inside, k * inside
        along = index[..., 0] - self._first[j, k]
        inside &= (along >= 0) & (along < self._lengths[j, k])
        return np.where(inside, self._starts[j, k] + along, -1)


def size_text(size: Size | list[int], model: Model) -> str:
    return " × ".join(f"{count:,}" for count in size[: model.dimension])


def _whole(x: float, y: float, z: float) -> Size:
    return math.ceil(x - 1e-9), math.ceil(y - 1e-9), math.ceil(z - 1e-9)


def _plate_axes(normal: Floats) -> Floats:
    """With the normal e2 these are the model's own axes; z stays near e3 where it can."""
    along = np.cross(normal, [0, 0, 1]) if abs(normal[2]) < 0.7 else [1, 0, 0] - normal[0] * normal
    along = along / np.linalg.norm(along)
    return np.array([along, normal, np.cross(along, normal)]) + 0.0
