"""A search through all the waves that a grid of particles can carry.

A wave is given by its phases θ, the angles by which it advances from one particle to the next
along the grid's three axes, so that k·ξ = θ·offset. Its dynamical matrix Σ w (1 − cos θ·offset) n⊗n
is a Fourier sum, which factors axis by axis. So is the stress on which a coupling acts.
"""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from perianiso_gui.analysis.coupled_waves import added_components, stress_terms
from perianiso_gui.analysis.springs import Springs
from perianiso_gui.progress import Progress
from perianiso_gui.types import Floats

#: Rates waves, from the Voigt components of their dynamical matrices and their three phases.
Score = Callable[[Floats, Sequence[Floats]], Floats]

_WAVES_AT_ONCE = 30_000
# Modes without energy sit at simple fractions of a turn: halves, thirds and quarters.
_GRID_MULTIPLE = 12
_PATCH = np.arange(-2.0, 3.0)
_MAX_ZOOMS = 60
#: Phases across one horizon of the waves on which a coupling acts most.
_LONG_WAVES = np.linspace(-8, 8, 25)


class BrillouinZone:
    """Dynamical matrices of springs on a grid, as multiples of `unit` GPa/m²."""

    def __init__(self, springs: Springs) -> None:
        assert springs.offsets is not None
        self.unit = float(np.abs(springs.weights).sum())
        low, high = springs.offsets.min(axis=0), springs.offsets.max(axis=0)
        # The longest axis is summed first, which keeps every partial sum small.
        self._order = np.argsort(low - high, kind="stable")
        self._steps = [np.arange(low[axis], high[axis] + 1) for axis in self._order]
        self._reach = np.maximum(high, -low)[self._order]
        tensors = springs.tensors()
        tensors /= self.unit
        self._springs, self._total = springs, tensors.sum(axis=1)
        stresses = stress_terms(springs)
        stresses /= np.sqrt(self.unit)
        long, middle, short = (springs.offsets - low).T[self._order]
        sizes = [len(steps) for steps in self._steps]
        self._box = np.zeros((sizes[0], len(tensors) + len(stresses), *sizes[1:]))
        for component, terms in enumerate((*tensors, *stresses)):
            self._box[long, component, middle, short] = terms

    def least(
        self,
        score: Score,
        *,
        samples: float,
        tolerance: float,
        progress: Callable[[float], None],
        ceiling: float = np.inf,
    ) -> tuple[float, Floats]:
        """The lowest score of any wave, to within `tolerance`, and that wave's phases.

        A grid takes at least `samples` points in each period of the sum's fastest term, and more
        where that is cheap. Its best separate dips are then each followed to the bottom, unless
        that is clearly above `ceiling`.
        """
        varying = self._reach[self._reach > 0]
        affordable = (samples**3 * 1_500 / varying.prod(dtype=float)) ** (1 / len(varying))
        wanted = np.maximum(self._reach * np.clip(affordable, samples, 8), 2 * self._reach + 1)
        counts = np.where(self._reach > 0, np.ceil(wanted / _GRID_MULTIPLE) * _GRID_MULTIPLE, 1)
        axes, scores = self._scan(score, counts.astype(int), lambda share: progress(0.7 * share))
        starts = _dips(axes, scores, limit=int(np.clip(2e7 / self._box.size, 4, 2 * samples**2)))
        spacing = np.where(self._reach > 0, np.pi / counts, 0)
        if self._springs.coupling is not None:
            # Its term is a product of two sums, and varies twice as fast as the grid allows for.
            near = [_LONG_WAVES / max(reach, 3) if reach else np.zeros(1) for reach in self._reach]
            layers = [self._patch(score, [part, *near[1:]]) for part in np.split(near[0], 5)]
            starts += _dips(near, np.concatenate(layers).astype(np.float32), limit=4)
        best, where = np.inf, np.zeros(3)
        for number, phases in enumerate(starts):
            share = 0.7 + 0.3 * number / len(starts)
            rival = min(best, ceiling)
            value, phases = self._descend(score, phases, spacing, rival, tolerance, progress, share)
            if value < best - 1e-12:
                best, where = value, phases
        return best, wrapped(where[np.argsort(self._order)])

    def least_in_block(self, score: Score, particles: Sequence[int]) -> float:
        """The lowest score among the waves that fit into a periodic block."""
        counts = np.array(particles)[self._order]
        return float(self._scan(score, counts, lambda share: None)[1].min())

    def _scan(
        self, score: Score, counts: NDArray[np.intp], progress: Callable[[float], None]
    ) -> tuple[list[Floats], NDArray[np.float32]]:
        """Score a regular grid of waves; half of it suffices, since θ and −θ are alike."""
        axes = [2 * np.pi * np.arange(count) / count for count in counts]
        axes[0] = axes[0][: counts[0] // 2 + 1]
        scores = np.empty([len(axis) for axis in axes], dtype=np.float32)
        layers = max(1, _WAVES_AT_ONCE // scores[0].size)
        for start in range(0, len(scores), layers):
            progress(start / len(scores))
            rows = slice(start, start + layers)
            scores[rows] = self._patch(score, [axes[0][rows], *axes[1:]])
        return axes, scores

    def _descend(
        self,
        score: Score,
        phases: Floats,
        spacing: Floats,
        rival: float,
        tolerance: float,
        progress: Callable[[float], None],
        share: float,
    ) -> tuple[float, Floats]:
        """Zoom in on one dip, until it is flat or can no longer beat `rival`."""
        value = np.inf
        for _ in range(_MAX_ZOOMS):
            progress(share)
            axes = [
                at + step * _PATCH if step else np.zeros(1)
                for at, step in zip(phases, spacing, strict=True)
            ]
            scores = self._patch(score, axes)
            at = np.unravel_index(scores.argmin(), scores.shape)
            gained, value = value - scores[at], float(scores[at])
            phases = np.array([axis[index] for axis, index in zip(axes, at, strict=True)])
            on_edge = any(
                len(a) > 1 and i in (0, len(a) - 1) for a, i in zip(axes, at, strict=True)
            )
            if on_edge and gained > tolerance / 10:
                continue
            spread = float(scores[np.isfinite(scores)].max(initial=value)) - value
            if spread < tolerance or value - spread > rival:
                break
            spacing = spacing / 2
        return value, phases

    def _patch(self, score: Score, axes: Sequence[Floats]) -> Floats:
        """Score every combination of a few phases along each axis."""
        first, box = self._factors(axes, 0), self._box.reshape(len(self._box), -1)
        real, imaginary = np.split(np.vstack([first.real, first.imag]) @ box, 2)
        partial = (real + 1j * imaginary).reshape(-1, *self._box.shape[1:])
        middle, short = self._factors(axes, 1), self._factors(axes, 2)
        summed = middle @ partial
        sums = (summed.reshape(-1, short.shape[1]) @ short.T).reshape(*summed.shape[:3], -1)
        bonds, stresses = np.split(np.moveaxis(sums, 1, 0), [len(self._total)])
        components = self._total[:, None, None, None] - bonds.real
        if len(stresses):
            components += added_components(self._springs, stresses.imag)
        mesh = axes[0][:, None, None], axes[1][None, :, None], axes[2][None, None, :]
        return score(components, [mesh[axis] for axis in np.argsort(self._order)])

    def _factors(self, axes: Sequence[Floats], axis: int) -> NDArray[np.complex128]:
        return np.asarray(np.exp(-1j * np.outer(axes[axis], self._steps[axis])))


def wrapped(phases: Floats) -> Floats:
    """The same phases between −π and π."""
    return np.pi - (np.pi - phases) % (2 * np.pi)


def step_reporter(progress: Progress, step: str) -> Callable[[float], None]:
    return lambda share: progress(share, step)


def _dips(axes: Sequence[Floats], scores: NDArray[np.float32], limit: int) -> list[Floats]:
    """The phases of a grid's lowest local minima, without the copies that symmetry makes."""
    lowest = np.ones(scores.shape, dtype=bool)
    for axis in range(3):
        values, mask = np.moveaxis(scores, axis, 0), np.moveaxis(lowest, axis, 0)
        mask[1:] &= values[1:] <= values[:-1]
        mask[:-1] &= values[:-1] <= values[1:]
    places = np.flatnonzero(lowest)
    distinct = np.unique(scores.ravel()[places], return_index=True)[1][:limit]
    indices = np.unravel_index(places[distinct], scores.shape)
    return list(np.column_stack([axis[at] for axis, at in zip(axes, indices, strict=True)]))
