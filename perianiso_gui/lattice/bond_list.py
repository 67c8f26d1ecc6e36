"""A neighborhood that the user lists bond by bond."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from perianiso_gui.arguments import explained_class
from perianiso_gui.errors import InputError, MeasureError
from perianiso_gui.lattice.neighborhood import MAX_BONDS
from perianiso_gui.types import Floats


@explained_class
@dataclass(frozen=True, init=False)
class BondList:
    """Bond vectors in m and neighbor volumes in m³. They need not come in opposite pairs."""

    name: str
    # Bytes keep the value immutable and make it cheap to compare and to hash.
    _table: bytes = field(repr=False)

    def __init__(self, vectors: ArrayLike, volumes: ArrayLike, name: str = "") -> None:
        xi, volume = np.asarray(vectors, dtype=float), np.asarray(volumes, dtype=float)
        if volume.ndim != 1 or xi.shape != (len(volume), 3) or not 0 < len(volume) <= MAX_BONDS:
            raise InputError(
                f"Give from 1 to {MAX_BONDS:,} bonds, each with three coordinates and a volume.",
                "bond_list",
            )
        with np.errstate(over="ignore"):
            lengths = np.linalg.norm(xi, axis=1)
        for what, unit, values, limit in (
            ("length", "m", lengths, 1e20),
            ("volume", "m³", volume, 1e60),
        ):
            bad = np.flatnonzero(~((values >= 1 / limit) & (values <= limit)))
            if bad.size:
                raise MeasureError(
                    f"Bond {bad[0] + 1} has a {what} of {values[bad[0]]:g} {unit}. Give it a "
                    f"positive, finite {what}, or leave it out.",
                    "bond_list",
                )
        object.__setattr__(self, "name", name)
        object.__setattr__(self, "_table", np.column_stack([xi, volume]).tobytes())

    @property
    def vectors(self) -> Floats:
        return np.frombuffer(self._table).reshape(-1, 4)[:, :3]

    @property
    def volumes(self) -> Floats:
        return np.frombuffer(self._table).reshape(-1, 4)[:, 3]
