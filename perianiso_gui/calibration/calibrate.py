"""The calibration itself."""

import numpy as np

from perianiso_gui.calibration import null_space
from perianiso_gui.calibration.moments import MomentSystem
from perianiso_gui.calibration.result import Calibration
from perianiso_gui.calibration.setup import Bounds, Setup
from perianiso_gui.errors import InputError
from perianiso_gui.progress import Progress, silent
from perianiso_gui.types import Floats

# Nearer to a bound than this share of c_max, a bond is on it.
_ON_BOUND = 1e-10


def calibrate(setup: Setup, progress: Progress = silent) -> Calibration:
    """Find the micromoduli of least norm whose stiffness is nearest to the material's."""
    progress(None, "Listing the bonds")
    neighborhood = setup.lattice.neighborhood()
    system = MomentSystem.assemble(neighborhood, setup.target)
    lower, upper = setup.bounds.lower / system.unit, setup.bounds.upper / system.unit
    fit, steps = system.least_norm_fit(), ["pinv"]
    slack = _ON_BOUND * np.abs(fit).max()
    if fit.min() < lower - slack or fit.max() > upper + slack:
        if len(neighborhood) > null_space.MAX_QUADPROG_BONDS:
            raise InputError(
                f"quadprog cannot finish {len(neighborhood):,} bonds. Reduce the horizon.", "solver"
            )
        constrained = null_space.constrain(system, fit, lower, upper, progress)
        fit = fit if constrained is None else constrained
        steps.append("quadprog")
    micromoduli = neighborhood.unfold(_within(fit * system.unit, setup.bounds))
    calibration = Calibration(setup, neighborhood, micromoduli, tuple(steps))
    if calibration.status != "matched":
        raise InputError(
            f"These {len(neighborhood):,} bonds cannot match {setup.material.name} within the "
            "bounds. Enlarge the horizon or widen the bounds.",
            "horizon",
        )
    return calibration


def _within(micromoduli: Floats, bounds: Bounds) -> Floats:
    """Enforce the bounds exactly, so that a bond without stiffness has c = 0 and not 1e-17."""
    slack = _ON_BOUND * np.abs(micromoduli).max()
    micromoduli[micromoduli <= bounds.lower + slack] = bounds.lower
    micromoduli[micromoduli >= bounds.upper - slack] = bounds.upper
    return micromoduli
