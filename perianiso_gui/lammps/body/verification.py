"""The forces that LAMMPS finds on a displaced body, beside ours."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from perianiso_gui.body.mechanics.forces import internal_forces
from perianiso_gui.body.result import BodyCalibration
from perianiso_gui.elasticity.units import DEFAULT_UNITS, UnitSystem
from perianiso_gui.errors import InputError
from perianiso_gui.lammps.agreement import Agreement
from perianiso_gui.lammps.body import scripts, tables
from perianiso_gui.lammps.body.bond_types import BondTypes
from perianiso_gui.lammps.body.deck import model_files
from perianiso_gui.lammps.body.model import BodyModel
from perianiso_gui.lammps.folder import write_folder
from perianiso_gui.lammps.lifeline import Scratch
from perianiso_gui.lammps.runner import check_ranks, find_lmp, run_lammps, version_in
from perianiso_gui.lammps.units import force_scale
from perianiso_gui.progress import Progress, silent
from perianiso_gui.types import Floats

_STRAIN = 1e-3
_SCRIPT = f"""\
include {scripts.BODY}
{{read}}
displace_atoms all move v_ux v_uy v_uz units box
# Unlike a run, this breaks no bond.
minimize 0 0 0 0
write_dump all custom forces.dump id fx fy fz modify sort id format float %.17g
"""


@dataclass(frozen=True, eq=False)
class BodyVerification(Agreement):
    """Both are N×3, in GPa·m²."""

    measured: Floats
    expected: Floats
    version: str
    ranks: int

    @property
    def _compared(self) -> tuple[Floats, Floats]:
        return self.measured, self.expected

    @property
    def summary(self) -> str:
        return self._finding(f"the forces on the {len(self.measured):,} particles", "they")


def verify_body(
    result: BodyCalibration,
    units: UnitSystem = DEFAULT_UNITS,
    ranks: int = 1,
    progress: Progress = silent,
) -> BodyVerification:
    """Write `in.body` to a temporary folder, and displace it by waves and noise."""
    check_ranks(ranks)
    find_lmp()
    if not result.micromoduli.any():
        raise InputError("No bond has any stiffness, so there is nothing to simulate.")
    count, moves = len(result.body), _displacement(result)
    # Masses play no part.
    model = BodyModel(result, units, BondTypes.of(result, None, progress), np.ones(count))
    read = scripts.read_vectors("moves.dump", result.dimension, "1")
    contents = model_files(model, None, progress)
    contents["in.verify"] = _SCRIPT.format(read=read).encode("ascii")
    contents["moves.dump"] = partial(
        tables.write_vectors, vectors=model.length(moves), progress=progress
    )
    with Scratch() as folder:
        write_folder(folder, contents, progress, with_plugin=model.needs_plugin, must_run=True)
        output = run_lammps(folder / "in.verify", ranks, progress)
        try:
            table = np.loadtxt(folder / "forces.dump", skiprows=9).reshape(count, 4)
        except (OSError, ValueError) as error:
            raise InputError(
                f"{find_lmp()} ran but gave no forces. Check that it is LAMMPS."
            ) from error
    expected = internal_forces(result, moves, progress)
    return BodyVerification(table[:, 1:] / force_scale(units), expected, version_in(output), ranks)


def _displacement(result: BodyCalibration) -> Floats:
    """The noise gives every bond a stretch of its own, so that none can be wrong unseen."""
    random, cells = np.random.default_rng(0), (result.points - result.points[0]) / result.spacing
    waves = 3 * np.sin(cells @ random.uniform(-0.4, 0.4, (3, 3)) + [1, 2, 3])
    moves = _STRAIN * result.spacing * (waves + random.uniform(-1, 1, cells.shape))
    return np.asarray(moves * (np.arange(3) < result.dimension))
