"""Newton's method on the dual problem, which has one unknown for each equation."""

import math
from collections.abc import Callable, Iterable

import numpy as np

from perianiso_gui.calibration.problem import Problem, clip, singular_axes
from perianiso_gui.progress import Progress
from perianiso_gui.types import Floats

_TOLERANCE = 1e-14
_ARMIJO = 0.1
_HASTY_STEPS, _PATIENT_STEPS, _STAGE_STEPS = 30, 500, 50
#: With more bonds than this, the solution for every so many of them is the start.
_COARSE_BONDS, _STRIDE = 16_000, 13
#: For fewer free bonds than this, a new Hessian is cheaper than an update.
_FEW_FREE = 500

Tick = Callable[[], None]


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
        self.c = clip(self.unclipped, lower, upper)
        self._floor = _TOLERANCE * math.sqrt(target @ target)
        self._free = np.zeros(rows.shape[1], dtype=bool)
        self._hessian = np.zeros((len(rows), len(rows)))

    def hurry(self, tick: Tick) -> bool:
        """Plain Newton steps, given up at the first sign that the target is out of reach."""
        gradient = self.target - self.rows.dot(self.c)
        miss = gradient.dot(gradient)
        for _ in range(_HASTY_STEPS):
            tick()
            if miss <= self._floor**2:
                return True
            if self._update_hessian() < len(gradient):
                return False
            try:
                direction = np.asarray(np.linalg.solve(self._hessian, gradient), dtype=float)
            except np.linalg.LinAlgError:
                return False
            if not direction.dot(direction) < 1e20 * miss:
                return False
            # A whole step that halves the miss needs no line search.
            unclipped = self.unclipped + direction.dot(self.rows)
            c = clip(unclipped, self.lower, self.upper)
            remaining = self.target - self.rows.dot(c)
            if 4 * remaining.dot(remaining) <= miss:
                self.multipliers = self.multipliers + direction
                self.unclipped, self.c, gradient = unclipped, c, remaining
            else:
                self._advance(direction, gradient, 0.0)
                gradient = self.target - self.rows.dot(self.c)
            miss = gradient.dot(gradient)
        return False

    def relax(self, ridges: Iterable[float], tick: Tick) -> None:
        """Follow the optimum through ever weaker ridges, each centred on the last optimum."""
        for ridge in ridges:
            self.multipliers = np.zeros_like(self.multipliers)
            for _ in range(_STAGE_STEPS):
                tick()
                gradient = self.target - self.rows @ self.c - ridge * self.multipliers
                settled = self._floor + 1e-3 * ridge * np.linalg.norm(self.multipliers)
                if np.linalg.norm(gradient) <= settled:
                    break
                self._advance(self._careful_direction(gradient, ridge), gradient, ridge)

    def persist(self, tick: Tick) -> Floats:
        """Steps that hold up on the edge of reach, where few bonds are off their bounds."""
        best, least = self.c, math.inf
        for _ in range(_PATIENT_STEPS):
            tick()
            gradient = self.target - self.rows @ self.c
            miss = float(np.linalg.norm(gradient))
            if miss < least:
                best, least = self.c, miss
            if miss <= self._floor:
                break
            self._advance(self._careful_direction(gradient, 1e-24), gradient, 0.0)
        return best

    def _careful_direction(self, gradient: Floats, ridge: float) -> Floats:
        self._update_hessian()
        curvatures, axes = np.linalg.eigh(self._hessian)
        if curvatures[0] + ridge < 1e-10 * max(curvatures[-1], 1.0):
            # The Hessian squares the columns, and has lost what tells neighbors apart.
            axes, values = singular_axes(self.rows[:, self._free])
            curvatures = values**2
        parts = gradient @ axes
        parts[np.abs(parts) < self._floor / 4] = 0  # rounding, which a flat axis would magnify
        direction: Floats = axes @ (parts / (curvatures + ridge))
        return direction

    def _update_hessian(self) -> int:
        """Σ a aᵀ over the bonds off their bounds, and their number. Few change in late steps."""
        free = self.c == self.unclipped
        count = np.count_nonzero(free)
        if count < _FEW_FREE or 2 * len(changed := (free != self._free).nonzero()[0]) >= count:
            columns = self.rows.compress(free, axis=1)
            self._hessian = columns.dot(columns.T)
        else:
            columns = self.rows.take(changed, axis=1)
            self._hessian += (columns * np.where(free[changed], 1.0, -1.0)) @ columns.T
        self._free = free
        return int(count)

    def _advance(self, direction: Floats, gradient: Floats, ridge: float) -> None:
        """Take the whole step if it gains enough, and else the best part of it."""
        change = direction @ self.rows
        slope = float(direction @ gradient)
        bend = ridge and ridge * float(direction @ direction)
        unclipped = self.unclipped + change
        c = clip(unclipped, self.lower, self.upper)
        moved = c - self.c
        # The gain is formed from differences, so it stays exact however near the optimum is.
        gain = slope - moved @ (unclipped - c) - (moved @ moved + bend) / 2
        if gain < _ARMIJO * slope:
            length = self._best_length(change, slope, bend)
            direction = length * direction
            unclipped = self.unclipped + length * change
            c = clip(unclipped, self.lower, self.upper)
        self.multipliers, self.unclipped, self.c = self.multipliers + direction, unclipped, c

    def _best_length(self, change: Floats, slope: float, bend: float) -> float:
        """Where in (0, 1] the slope along a step, which falls piecewise linearly, is zero."""
        short, long, length = 0.0, 1.0, 1.0
        for _ in range(60):
            unclipped = self.unclipped + length * change
            c = clip(unclipped, self.lower, self.upper)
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

    Without a witness there may be none, so only the quick way is tried.
    """

    def tick() -> None:
        progress(None, "Solving with Newton's method")

    rows, target = problem.orthonormal
    bounds = problem.lower, problem.upper
    if problem.witness is None:
        dual = Dual(rows, target, *bounds, _start(rows, target, bounds, tick))
        return dual.c if dual.hurry(tick) else None
    dual = Dual(rows, target, *bounds, target)
    dual.relax(np.logspace(-2, -20, 10), tick)
    return dual.persist(tick)


def _start(rows: Floats, target: Floats, bounds: tuple[float, float], tick: Tick) -> Floats:
    """λ of a sample of the bonds if that is worth it, and else the λ of pinv."""
    if rows.shape[1] < _COARSE_BONDS:
        return target
    sample = rows[:, ::_STRIDE].copy()
    share = target / _STRIDE
    coarse = Dual(sample, share, *bounds, target)
    return coarse.multipliers if coarse.hurry(tick) else target
