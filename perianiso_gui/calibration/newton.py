"""Newton's method on the dual problem, which has one unknown for each equation."""

import math
from collections.abc import Callable, Iterable

import numpy as np

from perianiso_gui.calibration.problem import Problem
from perianiso_gui.progress import Progress
from perianiso_gui.types import Floats

_TOLERANCE = 1e-14
#: Keeps the Hessian invertible while too few bonds are off their bounds.
_DAMPING = 1e-14
_ARMIJO = 0.1
_HASTY_STEPS, _PATIENT_STEPS, _STAGE_STEPS = 25, 200, 50


class Dual:
    """Seeks the λ for which c = clip(rowsᵀλ) meets `rows @ c + ridge·λ = target`.

    That c minimises ‖c‖² + ‖rows @ c − target‖²/ridge within the bounds, and without a ridge
    it is the exact fit of least norm.
    """

    def __init__(
        self,
        rows: Floats,
        target: Floats,
        lower: float | Floats,
        upper: float | Floats,
        start: Floats,
    ) -> None:
        self.rows, self.target, self.lower, self.upper = rows, target, lower, upper
        self.multipliers = start
        # Updated step by step: recomputed from a large λ, it would lose its last digits.
        self.unclipped: Floats = start @ rows
        self.c: Floats = self.unclipped.clip(lower, upper)
        self.free = np.zeros(rows.shape[1], dtype=bool)
        self._identity = np.eye(len(rows))
        self._hessian = np.zeros_like(self._identity)

    def gradient(self, ridge: float = 0.0) -> Floats:
        return self.target - self.rows @ self.c - ridge * self.multipliers

    def step(self, gradient: Floats, ridge: float = 0.0) -> bool:
        """Take a Newton step; false if no step gains anything, or the gain has no limit."""
        self._update_hessian()
        direction = np.linalg.solve(self._hessian + (ridge + _DAMPING) * self._identity, gradient)
        change = direction @ self.rows
        slope, bend = float(direction @ gradient), ridge * float(direction @ direction)
        if not slope > 0:
            return False
        unclipped = self.unclipped + change
        c = unclipped.clip(self.lower, self.upper)
        moved = c - self.c
        # The gain is formed from differences, so it stays exact however near the optimum is.
        gain = slope - moved @ (unclipped - c) - (moved @ moved + bend) / 2
        if gain < _ARMIJO * slope:
            length = self._best_length(change, slope, bend)
            direction = length * direction
            unclipped = self.unclipped + length * change
            c = unclipped.clip(self.lower, self.upper)
        self.multipliers, self.unclipped, self.c = self.multipliers + direction, unclipped, c
        return True

    def relax(self, ridges: Iterable[float], tick: Callable[[], None]) -> None:
        """Follow the optimum through ever weaker ridges, each centred on the last optimum."""
        floor = _TOLERANCE * np.linalg.norm(self.target)
        for ridge in ridges:
            self.multipliers = np.zeros_like(self.multipliers)
            for _ in range(_STAGE_STEPS):
                tick()
                gradient = self.gradient(ridge)
                settled = floor + 1e-3 * ridge * np.linalg.norm(self.multipliers)
                if np.linalg.norm(gradient) <= settled or not self.step(gradient, ridge):
                    break

    def _update_hessian(self) -> None:
        """Σ a aᵀ over the bonds off their bounds; after the first steps few of them change."""
        free = self.c == self.unclipped
        changed = (free != self.free).nonzero()[0]
        if 2 * len(changed) >= np.count_nonzero(free):
            columns = self.rows.compress(free, axis=1)
            self._hessian = columns @ columns.T
        elif len(changed):
            columns = self.rows.take(changed, axis=1)
            self._hessian += (columns * np.where(free[changed], 1.0, -1.0)) @ columns.T
        self.free = free

    def _best_length(self, change: Floats, slope: float, bend: float) -> float:
        """Where in (0, 1] the slope along a step, which falls piecewise linearly, is zero."""
        short, long, length = 0.0, 1.0, 1.0
        for _ in range(60):
            unclipped = self.unclipped + length * change
            c = unclipped.clip(self.lower, self.upper)
            remaining = slope - change @ (c - self.c) - length * bend
            if -1e-9 * slope <= remaining <= 0.1 * slope:
                return length
            short, long = (length, long) if remaining > 0 else (short, length)
            curvature = bend + change @ (change * (c == unclipped))
            length = length + remaining / curvature if curvature > 0 else 0.0
            if not short < length < long:
                length = math.sqrt(short * long) if short else long / 16
        return short or long


def constrain(problem: Problem, progress: Progress) -> Floats | None:
    """The exact fit of least norm within the bounds, if it is found.

    Without a witness there may be none, so the search ends at the first sign of that.
    """
    rows, target = problem.orthonormal
    hasty = problem.witness is None
    dual = Dual(rows, target, problem.lower, problem.upper, target)
    if not hasty:
        dual.relax(np.logspace(-1, -14, 14), lambda: progress(None, "Solving with Newton's method"))
    best, least = dual.c, math.inf
    for _ in range(_HASTY_STEPS if hasty else _PATIENT_STEPS):
        progress(None, "Solving with Newton's method")
        gradient = dual.gradient()
        miss = math.sqrt(gradient @ gradient / (target @ target + 1e-300))
        if miss <= _TOLERANCE:
            return dual.c
        if miss < least:
            best, least = dual.c, miss
        elif least <= 100 * _TOLERANCE:
            return best
        if not dual.step(gradient) or (hasty and np.count_nonzero(dual.free) < len(rows)):
            break
    return None if hasty else best
