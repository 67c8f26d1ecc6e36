"""The paper's second step: a quadratic program in the null space."""

import threading
from concurrent.futures import Future, wait

import numpy as np
import quadprog

from perianiso_gui.calibration.moments import MomentSystem
from perianiso_gui.progress import Progress
from perianiso_gui.types import Floats

#: quadprog's time grows with the cube of the bonds and its memory with their square.
MAX_QUADPROG_BONDS = 4_500
_SLACK = 1e-12


def constrain(
    system: MomentSystem, fit: Floats, lower: float, upper: float, progress: Progress
) -> Floats | None:
    """The c of least norm within the bounds that has the stiffness of `fit`, if there is one."""
    outcome: Future[Floats | None] = Future()

    def work() -> None:
        try:
            outcome.set_result(_solve(system, fit, lower, upper))
        except Exception as error:
            outcome.set_exception(error)

    # quadprog cannot be interrupted, so it runs where a cancelled caller can leave it behind.
    threading.Thread(target=work, name="quadprog", daemon=True).start()
    while not wait([outcome], timeout=0.02).done:
        progress(None, "Solving with quadprog")
    return outcome.result()


def _solve(system: MomentSystem, fit: Floats, lower: float, upper: float) -> Floats | None:
    basis = system.null_space()
    free = basis.shape[1]
    if free == 0:
        return None
    scale = float(np.abs(fit).max())
    sides = [(sign, bound) for sign, bound in ((1, lower), (-1, upper)) if np.isfinite(bound)]
    normals = np.hstack([sign * basis.T for sign, _ in sides])
    limits = np.concatenate([sign * (bound - fit) / scale - _SLACK for sign, bound in sides])
    try:
        # The fit is orthogonal to the null space, so ‖c0 + N y‖² is ‖c0‖² + ‖y‖².
        step = quadprog.solve_qp(np.eye(free), np.zeros(free), normals, limits, 0, True)[0]
    except ValueError:
        return None
    constrained: Floats = fit + scale * (basis @ step)
    return constrained
