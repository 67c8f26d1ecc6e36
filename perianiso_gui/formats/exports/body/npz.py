"""The body file: NumPy's .npz, with no pickles. The names of its arrays are a public contract."""

from collections.abc import Iterable, Iterator
from typing import Any
from zipfile import ZipFile

import numpy as np

from perianiso_gui.body.result import BodyCalibration
from perianiso_gui.elasticity.units import Quantity, UnitSystem
from perianiso_gui.formats.atomic import whole_file
from perianiso_gui.formats.body_format import BODY_FORMAT, BODY_VERSION
from perianiso_gui.progress import Progress
from perianiso_gui.report.coupling import coupling_in
from perianiso_gui.types import PathLike


def write_body_npz(
    result: BodyCalibration, path: PathLike, units: UnitSystem, progress: Progress
) -> None:
    """The whole model: particles, pairs and, where they exist, coupling and critical stretches."""
    write_arrays(_arrays(result, units), path, progress)


def _arrays(result: BodyCalibration, units: UnitSystem) -> Iterator[tuple[str, Any]]:
    yield from {"format": BODY_FORMAT, "version": BODY_VERSION, "unit_system": units.key}.items()
    yield "points", units.from_base(Quantity.LENGTH, result.points)
    yield "volumes", units.from_base(Quantity.VOLUME, result.volumes)
    yield "block", result.body.blocks
    yield "pairs", result.pairs
    yield "omega", result.omega
    yield "micromodulus", units.from_base(Quantity.MICROMODULUS, result.micromoduli)
    if result.coupling is not None:
        yield "coupling", coupling_in(result, units)
    if result.critical_stretches is not None:
        yield "critical_stretch", result.critical_stretches


def write_arrays(arrays: Iterable[tuple[str, Any]], path: PathLike, progress: Progress) -> None:
    """As `np.savez`, but with one array in memory at a time, and a chance to cancel between."""
    with whole_file(path) as stream, ZipFile(stream, "w") as archive:
        for name, values in arrays:
            progress(None, "Writing the arrays")
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                np.lib.format.write_array(member, np.asarray(values), allow_pickle=False)
