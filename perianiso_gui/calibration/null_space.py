"""The paper's second step: a quadratic program in the null space."""

import threading
import time
from concurrent.futures import Future, wait

import numpy as np
import quadprog

from perianiso_gui.calibration.problem import Problem
from perianiso_gui.progress import Progress
from perianiso_gui.types import Floats

#: quadprog's time grows with the cube of the bonds and its memory with their square.
MAX_QUADPROG_BONDS = 4_500
#: How far the bounds give, as a share of c_max, in each try.
_SLACKS = (1e-15, 1e-14, 1e-13, 1e-11)
# quadprog cannot be interrupted, so a cancelled run goes on, and keeps its place, until it ends.
_places = threading.BoundedSemaphore(2)


def constrain(problem: Problem, progress: Progress) -> Floats | None:
    """The exact fit of least norm within the bounds; None if quadprog fails or is not free."""
    fit, basis = problem.least_norm_fit(), problem.null_space()
    if not basis.size:
        basis = np.zeros((len(fit), 1))  # quadprog needs an unknown
    scale = float(np.abs(fit).max()) or 1.0
    sides = [
        (s, bound) for s, bound in ((1, problem.lower), (-1, problem.upper)) if np.isfinite(bound)
    ]
    if not sides:
        return fit
    normals = np.hstack([sign * basis.T for sign, _ in sides])
    limits = np.concatenate([sign * (bound - fit) / scale for sign, bound in sides])
    # Symmetric bonds meet their bounds together, and on such ties quadprog can cycle for ever.
    uneven = 1 + np.sqrt(2) * np.arange(len(limits)) % 1
    for slack in _SLACKS:
        try:
            step = _run(normals, limits - slack * uneven, progress)
        except ValueError:  # "constraints are inconsistent", by rounding on the edge
            continue
        return None if step is None else _polished(problem, fit + scale * (basis @ step))
    return None


def _polished(problem: Problem, c: Floats) -> Floats:
    """Take the slack back: the bonds off their bounds make up for those put on them."""
    rows, target = problem.orthonormal
    for _ in range(3):
        c = c.clip(problem.lower, problem.upper)
        free = (c > problem.lower) & (c < problem.upper)
        c[free] += np.linalg.lstsq(rows[:, free], target - rows @ c, rcond=1e-9)[0]
    return c


def _run(normals: Floats, limits: Floats, progress: Progress) -> Floats | None:
    places, unknowns = _places, len(normals)
    outcome: Future[Floats] = Future()

    def work() -> None:
        try:
            try:
                # The fit is orthogonal to the null space, so ‖c0 + N y‖² is ‖c0‖² + ‖y‖².
                found = quadprog.solve_qp(
                    np.eye(unknowns), np.zeros(unknowns), normals, limits, 0, True
                )
            finally:
                places.release()
            outcome.set_result(found[0])
        except Exception as error:
            outcome.set_exception(error)

    if not places.acquire(blocking=False):
        return None
    threading.Thread(target=work, name="quadprog", daemon=True).start()
    deadline = time.monotonic() + _patience(unknowns)
    while not wait([outcome], timeout=0.02).done:
        progress(None, "Solving with quadprog")
        if time.monotonic() > deadline:
            return None
    return outcome.result()


def _patience(unknowns: int) -> float:
    """The seconds after which a run is taken to cycle: many times what a sound one needs."""
    return 5 + 10 * (unknowns / 500) ** 3
