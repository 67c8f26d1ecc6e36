"""Whether the named fracture energies are met, why not, and what would meet them."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import combinations

import numpy as np

from perianiso_gui.analysis.fracture import chosen_fracture
from perianiso_gui.analysis.remedies import Advice, Remedy
from perianiso_gui.calibration.calibrate import calibrate
from perianiso_gui.calibration.fracture_energies import NamedPlanes
from perianiso_gui.calibration.nearest import nearest_fit
from perianiso_gui.calibration.problem import Problem
from perianiso_gui.calibration.result import Calibration
from perianiso_gui.calibration.setup import Setup
from perianiso_gui.elasticity import rotation
from perianiso_gui.errors import InputError
from perianiso_gui.lattice.sizing import size_text, with_horizon
from perianiso_gui.progress import Progress, silent
from perianiso_gui.types import Floats

BONDS_ALONE = "G counts the energy of the bonds alone, without the coupling's."
NO_BONDS_CAN = (
    "No bonds can give these: each bond that crosses one plane crosses the others too, so "
    "G is convex in the normal. Bring the energies closer together."
)
NO_BOND_NEAR = "No stiff bond lies close enough to the tough direction to spare the weak planes."
_LARGEST_HORIZON = 12


def energies_are_met(calibration: Calibration) -> bool:
    return calibration.stretches is None or calibration.stretches.status == "matched"


def judge_energies(calibration: Calibration, progress: Progress = silent) -> Advice:
    """Nothing if the setup names no fracture energies."""
    if (stretches := calibration.stretches) is None:
        return Advice()
    weakest = chosen_fracture(calibration, progress).weakest
    closing = (
        f"The weakest plane takes {energy_text(weakest.energy)} J/m², "
        f"normal {normal_text(weakest.normal)}."
    )
    if calibration.coupling is not None:
        closing += f" {BONDS_ALONE}"
    if stretches.status == "matched":
        return Advice(f"The fracture energies are met. {closing}")
    normals, asked = stretches.asked
    worst = int(np.abs(np.log(np.maximum(stretches.achieved / asked, 1e-30))).argmax())
    text = (
        "The fracture energies are out of reach: the plane with normal "
        f"{normal_text(normals[worst])} takes {energy_text(stretches.achieved[worst])} J/m², "
        f"not {energy_text(asked[worst])}."
    )
    if not any_bonds_can(stretches.asked):
        return Advice(f"{text} {NO_BONDS_CAN} {closing}")
    cause, remedies = NO_BOND_NEAR, tuple(_remedies(calibration, progress))
    if not remedies:
        cause += " Neither turning the lattice nor a larger horizon was found to help."
    return Advice(f"{text} {cause} {closing}", remedies)


def any_bonds_can(asked: NamedPlanes) -> bool:
    """Whether bonds in the best of directions reach the energies: those that lie in two planes."""
    normals, energies = asked
    # The axes of the space that the normals span stand in where there is only one plane, or two.
    spanning = np.vstack([normals, np.linalg.svd(normals)[2]])
    edges = np.array([np.cross(a, b) for a, b in combinations(spanning, 2)])
    rows = np.abs(normals @ edges.T) / energies[:, None]
    crossing = rows.max(axis=0) > 1e-12 * rows.max()
    reach = nearest_fit(Problem(rows[:, crossing], np.ones(len(rows)), 0, np.inf), silent)
    return bool(np.abs(reach.residual).max() < 1e-6)


def _remedies(calibration: Calibration, progress: Progress) -> Iterator[Remedy]:
    setup = calibration.setup
    lattice = setup.lattice
    if lattice.bond_list is not None:
        return
    angles = rotation.to_xyz(rotation.from_bunge(setup.material.orientation))
    if angles != lattice.rotation:
        with suppress(InputError):
            turned = replace(setup, lattice=replace(lattice, rotation=angles))
            if _cures(turned, calibration, progress):
                yield Remedy("Turn the lattice with the material", turned)
    for halves in range(int(2 * lattice.horizon_ratio) + 1, 2 * _LARGEST_HORIZON + 1):
        larger = replace(setup, lattice=with_horizon(lattice, halves / 2, digits=3))
        if _cures(larger, calibration, progress):
            yield Remedy(f"Use {size_text(larger.lattice)}", larger)
            return


def _cures(setup: Setup, before: Calibration, progress: Progress) -> bool:
    """Meets the energies, and loses no match that there was."""
    try:
        tried = calibrate(setup, lambda *_: progress(None, "Looking for a remedy"), live=True)
        return energies_are_met(tried) and tried.status in ("matched", before.status)
    except InputError:
        return False


def energy_text(energy: float) -> str:
    return f"{float(f'{energy:.4g}'):,g}"


def normal_text(normal: Floats) -> str:
    return "(" + ", ".join(f"{round(x, 2) + 0.0:g}" for x in normal) + ")"
