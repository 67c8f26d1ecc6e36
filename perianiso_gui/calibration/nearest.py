"""The nearest stiffness that bonds within their bounds can reach."""

import math
from dataclasses import dataclass

import numpy as np

from perianiso_gui.calibration.newton import Dual
from perianiso_gui.calibration.problem import Problem
from perianiso_gui.errors import InputError
from perianiso_gui.progress import Progress
from perianiso_gui.types import Floats, Ints, Mask

_STEP = "Finding the nearest stiffness"
#: A bond's pull, as a share of the stiffness, that is rounding and no more.
_NO_PULL = 1e-12
_WORKING_SET = 1_000
_ROUNDS, _EXCHANGES = 200, 2_000


@dataclass(frozen=True, eq=False)
class Reach:
    """One c that comes nearest, and the bonds in which others that do may differ from it."""

    c: Floats
    residual: Floats
    loose: Mask


def nearest_fit(problem: Problem, progress: Progress) -> Reach:
    """Least squares within the bounds. The answer has passed `is_nearest`."""
    # In terms of load, c times its column's norm, weak and strong bonds are alike.
    norms = problem.column_norms
    columns, lower, upper = problem.matrix / norms, problem.lower * norms, problem.upper * norms
    if math.isinf(problem.lower) == math.isinf(problem.upper):
        load = _approach(columns, problem.moments, lower, upper, progress)
    else:
        load = (upper if math.isinf(problem.lower) else lower).copy()
    basis, last_gap = np.empty(0, dtype=np.intp), math.inf
    for _ in range(_ROUNDS):
        residual = problem.moments - columns @ load
        gap, noise = float(np.linalg.norm(residual)), _noise(problem, residual)
        pull = _feasible(residual @ columns, load, lower, upper)
        # On the edge of reach a tiny gap pulls weakly, yet closing it still moves c.
        faint = min(noise / 500, 1e-7 * gap) if noise / 500 < gap < last_gap / 2 else noise / 20
        if pull.max() <= faint:
            break
        chosen, last_gap = _working_set(pull, basis), gap
        part = _ActiveSet(columns[:, chosen], load[chosen], lower[chosen], upper[chosen], residual)
        part.solve(np.searchsorted(chosen, basis).tolist(), min(faint, noise / 500), progress)
        load[chosen], basis = part.load, chosen[part.basis]
    c = np.select([load <= lower, load >= upper], [problem.lower, problem.upper], load / norms)
    if not is_nearest(problem, c):
        raise beyond_precision()
    residual = problem.residual(c)
    return Reach(c, residual, np.abs(residual @ columns) <= _noise(problem, residual))


def is_nearest(problem: Problem, c: Floats) -> bool:
    """Whether no bond that may move brings the stiffness nearer: by convexity, the optimum."""
    residual = problem.residual(c)
    pull = residual @ problem.matrix / problem.column_norms
    return bool(_feasible(pull, c, problem.lower, problem.upper).max() <= _noise(problem, residual))


def beyond_precision() -> InputError:
    return InputError(
        "These bonds differ so much in weight, or so little in direction, that rounding decides "
        "the fit. Choose a flatter influence function or a more even lattice.",
        "influence",
    )


def _noise(problem: Problem, residual: Floats) -> float:
    return _NO_PULL * float(np.linalg.norm(problem.moments) + np.linalg.norm(residual))


def _feasible(pull: Floats, at: Floats, lower: float | Floats, upper: float | Floats) -> Floats:
    """The size of each pull that no bound holds back."""
    return np.maximum(pull * (at < upper), -pull * (at > lower))


def _working_set(pull: Floats, basis: Ints) -> Ints:
    """The strongest pulls, which lie close together, and a sample of all directions."""
    if len(pull) <= 2 * _WORKING_SET:
        return np.arange(len(pull))
    pulled = np.flatnonzero(pull > 0)
    strongest = pulled[np.argpartition(-pull[pulled], min(_WORKING_SET, len(pulled) - 1))]
    samples = (among[:: len(among) // _WORKING_SET + 1] for among in (pulled, np.arange(len(pull))))
    return np.unique(np.concatenate([basis, strongest[:_WORKING_SET], *samples]))


def _approach(
    columns: Floats, moments: Floats, lower: Floats, upper: Floats, progress: Progress
) -> Floats:
    """Loads near the optimum, from ever weaker ridges.

    Between two bounds most bonds must go to one of them, and exchanges move one at a time.
    """
    dual = Dual(columns, moments, lower, upper, np.zeros(len(moments)))
    strongest = math.ceil(math.log10(columns.shape[1]))
    dual.relax(10.0 ** np.arange(strongest, -9, -1), lambda: progress(None, _STEP))
    return dual.c


class _ActiveSet:
    """Lawson and Hanson's exchanges, with two bounds and from any start within them."""

    def __init__(
        self, columns: Floats, load: Floats, lower: Floats, upper: Floats, residual: Floats
    ) -> None:
        self.columns, self.load, self.lower, self.upper = columns, load, lower, upper
        self.residual = residual
        self.basis: list[int] = []

    def solve(self, basis: list[int], noise: float, progress: Progress) -> None:
        self.basis = basis
        self._descend()
        barred: list[int] = []
        for _ in range(_EXCHANGES):
            progress(None, _STEP)
            pull = _feasible(self.residual @ self.columns, self.load, self.lower, self.upper)
            pull[self.basis + barred] = 0
            entering = int(pull.argmax())
            if pull[entering] <= noise:
                return
            before = self.load[entering]
            self.basis.append(entering)
            self._descend()
            # A bond that only rounding pulls does not move, and would be chosen for ever.
            barred = [*barred, entering] if self.load[entering] == before else []

    def _descend(self) -> None:
        """Go to the best fit of the basis, dropping each bond that meets a bound on the way."""
        while self.basis:
            basis = np.array(self.basis)
            columns, load = self.columns[:, basis], self.load[basis]
            step = np.linalg.lstsq(columns, self.residual)[0]
            limit = np.where(step > 0, self.upper[basis], self.lower[basis])
            room = np.divide(limit - load, step, out=np.full(len(step), np.inf), where=step != 0)
            first = int(room.argmin())
            step *= min(room[first], 1.0)
            self.load[basis] = (load + step).clip(self.lower[basis], self.upper[basis])
            self.residual = self.residual - columns @ step
            if room[first] > 1:
                return
            self.load[self.basis.pop(first)] = limit[first]
