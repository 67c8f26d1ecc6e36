"""The bonds of one particle."""

from dataclasses import dataclass

import numpy as np

from perianiso_gui.types import Floats, Ints

MAX_BONDS = 2_000_000


@dataclass(frozen=True, eq=False)
class Neighborhood:
    """One row a bond, in m. The arrays are read-only.

    On a grid the rows are sorted by offset, so rows n and −1−n are opposite bonds.
    """

    vectors: Floats
    lengths: Floats
    omega: Floats
    volumes: Floats
    #: The integer offsets (i, j, k); None for bonds that lie on no grid.
    offsets: Ints | None
    #: The grid's three steps as rows, so that `vectors = offsets @ cell`; None without a grid.
    cell: Floats | None
    #: The volume of the central particle.
    particle_volume: float
    horizon: float
    #: The typical distance between particles: the unit of length in which the solvers work.
    spacing: float
    dimension: int

    def __post_init__(self) -> None:
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                value.flags.writeable = False

    def __len__(self) -> int:
        return len(self.lengths)

    @property
    def folded(self) -> slice:
        """One bond of each opposite pair on a grid; every bond otherwise."""
        return slice(0 if self.offsets is None else len(self) // 2, None)

    def unfold(self, values: Floats) -> Floats:
        """Spread values over all bonds, from those of `folded`."""
        return values if self.offsets is None else np.concatenate([values[::-1], values])
