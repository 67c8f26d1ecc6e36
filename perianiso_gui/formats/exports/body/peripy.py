"""A body as the arrays that PeriPy's OpenCL integrators take."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from perianiso_gui.body.geometry.memory import usable_memory
from perianiso_gui.body.result import BodyCalibration
from perianiso_gui.calibration.matches import MATCHES
from perianiso_gui.calibration.setup import Setup
from perianiso_gui.elasticity.units import Quantity, UnitSystem
from perianiso_gui.errors import InputError
from perianiso_gui.formats.exports.body.npz import write_arrays
from perianiso_gui.progress import Progress
from perianiso_gui.types import PathLike

# A table of floats, the mask of its filled places, and the values on their way into it.
_BYTES_A_PLACE = 25


def check_for_peripy(setup: Setup) -> None:
    if MATCHES[setup.match].coupled:
        raise InputError(
            "PeriPy has bonds alone, and the match exact needs a coupling too. "
            "Use the match young.",
            "match",
        )


def write_peripy(
    result: BodyCalibration, path: PathLike, units: UnitSystem, progress: Progress
) -> None:
    """With a `bond_stiffness` of 1, so that a stiffness correction is ω c itself."""
    check_for_peripy(result.setup)
    width = 1 << (int(result.bond_counts.max()) - 1).bit_length()
    if (needed := _BYTES_A_PLACE * width * len(result.body)) > usable_memory():
        raise InputError(
            f"PeriPy's arrays have {width:,} places for each particle, and need "
            f"{needed / 1e9:,.1f} GB of memory. Use a smaller horizon or a coarser mesh."
        )
    write_arrays(_arrays(result, units, width), path, progress)


def _arrays(result: BodyCalibration, units: UnitSystem, width: int) -> Iterator[tuple[str, object]]:
    bonds, counts = result.bonds, result.bond_counts.astype(np.int32)
    filled = np.arange(width) < counts[:, None]

    def table(values: ArrayLike, padding: np.int32 | np.float64) -> ArrayLike:
        rows = np.full(filled.shape, padding)
        rows[filled] = values
        return rows

    yield from {"unit_system": units.key, "bond_stiffness": 1.0}.items()
    yield "horizon", units.from_base(Quantity.LENGTH, result.horizon_length)
    yield "coords", units.from_base(Quantity.LENGTH, result.points)
    yield "volume", units.from_base(Quantity.VOLUME, result.volumes)
    yield from {"family": counts, "n_neigh": counts}.items()
    yield "nlist", table(bonds.others, np.int32(-1))
    stiffnesses = units.from_base(Quantity.MICROMODULUS, result.omega * result.micromoduli)
    yield "stiffness_corrections", table(stiffnesses[bonds.owners], np.float64(0))
    if result.critical_stretches is not None:
        yield "critical_stretch", table(result.critical_stretches[bonds.owners], np.float64(0))
