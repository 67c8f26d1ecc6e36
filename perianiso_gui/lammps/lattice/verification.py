"""The stiffness that LAMMPS measures, beside the one that the calibration achieved."""

from dataclasses import dataclass

import numpy as np

from perianiso_gui.analysis.simulation_inputs import SimulationInputs
from perianiso_gui.calibration.result import Calibration
from perianiso_gui.elasticity.units import Quantity, UnitSystem
from perianiso_gui.errors import InputError
from perianiso_gui.lammps.agreement import Agreement
from perianiso_gui.lammps.lattice import scripts
from perianiso_gui.lammps.lattice.deck import Deck, DeckOptions
from perianiso_gui.lammps.lattice.model import Model
from perianiso_gui.lammps.lifeline import Scratch
from perianiso_gui.lammps.runner import check_ranks, find_lmp, run_lammps, version_in
from perianiso_gui.progress import Progress, silent
from perianiso_gui.types import Floats

#: A sphere of horizon 10 has 19 million in its smallest block.
MAX_VERIFIED_BONDS = 20_000_000


@dataclass(frozen=True, eq=False)
class Verification(Agreement):
    """Both matrices are in GPa."""

    measured: Floats
    achieved: Floats
    version: str
    ranks: int

    @property
    def _compared(self) -> tuple[Floats, Floats]:
        return self.measured, self.achieved

    @property
    def summary(self) -> str:
        return self._finding("the achieved stiffness", f"its {self.measured.size} entries")


def verification_deck(calibration: Calibration, units: UnitSystem) -> Deck:
    """The smallest block that gives the right stiffness."""
    x, y, z = (2 * Model.of(calibration, None, units).reach + 1).tolist()
    bonds = x * y * z * (len(calibration.neighborhood) - calibration.zero_bonds) // 2
    if bonds > MAX_VERIFIED_BONDS:
        raise InputError(
            f"The smallest periodic block has {bonds:,} bonds, and the limit for a check is "
            f"{MAX_VERIFIED_BONDS:,}. Reduce the horizon, or export the deck and run "
            f"{scripts.ELASTIC} under mpirun."
        )
    return Deck(calibration, SimulationInputs(), units, DeckOptions(block=(x, y, z)))


def verify(deck: Deck, ranks: int = 1, progress: Progress = silent) -> Verification:
    """Write the deck to a temporary folder and run its test of the elastic constants."""
    check_ranks(ranks)
    find_lmp()
    with Scratch() as folder:
        deck.write(folder, progress, must_run=True)
        output = run_lammps(folder / scripts.ELASTIC, ranks, progress)
        try:
            measured = np.loadtxt(folder / scripts.ELASTIC_RESULT)
            measured = measured.reshape(deck.calibration.achieved.shape)
        except (OSError, ValueError) as error:
            raise InputError(
                f"{find_lmp()} ran but gave no stiffness. Check that it is LAMMPS."
            ) from error
    return Verification(
        deck.model.units.to_base(Quantity.STRESS, measured),
        deck.calibration.achieved,
        version_in(output),
        ranks,
    )
