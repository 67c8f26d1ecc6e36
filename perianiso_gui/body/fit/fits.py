"""The paper's problem, solved for each particle on its own bonds."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from perianiso_gui.body.arrays import ReadOnly, frozen
from perianiso_gui.body.fit.nearest import refit
from perianiso_gui.body.fit.targets import (
    QUARTICS,
    Targets,
    kelvin_entries,
    quartic_of,
    trace_products,
)
from perianiso_gui.body.geometry.bonds import Bonds
from perianiso_gui.body.threads import by_work, spread
from perianiso_gui.calibration.matches import MATCHES
from perianiso_gui.calibration.nearest import beyond_precision
from perianiso_gui.calibration.setup import Bounds, Setup
from perianiso_gui.elasticity import voigt
from perianiso_gui.progress import Progress
from perianiso_gui.types import Floats, Ints

#: Without a ridge, the nearest fit of a corner has huge micromoduli that ruin the time step.
_RIDGE = 2e-5
#: In a refit: the usual ridge holds even the inside of graphite some per cent from its aim.
_WEAK_RIDGE = 5e-7
#: A second round squares the share by which the ridge moves a particle that can match.
_ROUNDS = 2
#: A particle matches if its own fit is within this many per cent of its aim.
MATCH_PERCENT = 1.0
#: Within this many per cent of its aim, a particle has a lattice's micromoduli to 1e-3.
_MET = 0.02
#: Bonds whose stiffest strain is this many times their softest are strongly anisotropic.
_STRONG = 16.0
_STEP = "Fitting the particles"


@dataclass(frozen=True, eq=False)
class Fits(ReadOnly):
    """One row for all the particles that have the same problem."""

    #: The row of each particle.
    rows: Ints
    #: λ, with 15 columns in a plane too.
    duals: Floats
    #: The stiffness of the fitted micromoduli, as `Targets.aims` has its aim.
    reached: Floats
    #: How far that is from the aim, in per cent.
    misses: Floats

    def wishes(
        self, bonds: Bonds, pairs: slice | Ints, bounds: Bounds, volumes: Floats | None = None
    ) -> Floats:
        """What the first ends of these pairs want, and the second, as two rows in GPa/m⁴."""
        from perianiso_gui.body.kernels import fit

        particles, omega = bonds.particles, frozen(bonds.omega[pairs])
        ends = np.empty((2, len(omega)))
        volumes = particles.volumes if volumes is None else volumes
        chosen, limits = frozen(bonds.pairs[pairs]), (particles.unit, bounds.lower, bounds.upper)
        fit.wishes(chosen, omega, particles.points, volumes, self.duals, self.rows, *limits, ends)
        return ends

    def loads(self, bonds: Bonds, particles: Ints, bounds: Bounds) -> Floats:
        """ω c V of these particles' bonds in turn, with the c that they want, in GPa/m⁴."""
        from perianiso_gui.body.kernels import fit

        loads = np.empty((bonds.starts[particles + 1] - bonds.starts[particles]).sum())
        limits = bonds.particles.unit, bounds.lower, bounds.upper
        fit.loads(particles, *bonds.arrays, self.duals, self.rows, *limits, loads)
        return loads


def fit_particles(bonds: Bonds, targets: Targets, setup: Setup, progress: Progress) -> Fits:
    """On a grid most particles have the same bonds and material, and share one solve."""
    from perianiso_gui.body.kernels import search

    prints = np.empty(len(bonds.particles), np.int64)

    def compare(piece: Ints) -> None:
        search.fingerprint(piece, *bonds.arrays[:4], targets.kinds, prints)

    spread(compare, bonds.pieces, progress, "Comparing the particles")
    progress(None, _STEP)
    chosen, rows = representatives(bonds, prints)
    return Fits(rows, *solve(bonds, chosen, targets.kinds[chosen], targets, setup, progress))


def representatives(bonds: Bonds, labels: Ints) -> tuple[Ints, Ints]:
    """One particle for each label, in the order of place; and the row of each among those."""
    _, first, groups = np.unique(labels[bonds.order], return_index=True, return_inverse=True)
    places, rows = np.sort(first), np.empty_like(groups)
    rows[bonds.order] = np.searchsorted(places, first)[groups]
    return bonds.order[places], rows


def solve(
    bonds: Bonds, particles: Ints, kinds: Ints, targets: Targets, setup: Setup, progress: Progress
) -> tuple[Floats, Floats, Floats]:
    """The duals, reached moments and misses of these particles, were they of these kinds.

    Where no particle of a kind meets its Young's modulus, all take the nearest, as a lattice
    does. Otherwise only the edges miss, and the plain fit serves the whole body better.
    """
    from perianiso_gui.body.kernels import fit

    count, size, unit = len(particles), targets.stiffness.shape[1], bonds.particles.unit
    duals, reached = np.zeros((count, len(QUARTICS))), np.zeros((count, targets.aims.shape[1]))
    misses, relative = np.empty(count), MATCHES[setup.match].keeps_young
    limits = setup.bounds.lower / unit, setup.bounds.upper / unit

    def fitted(
        chosen: Ints, local: Ints, aims: Floats, metrics: Floats, ridge: float
    ) -> tuple[Floats, Floats]:
        found = np.zeros((len(chosen), len(QUARTICS))), np.zeros((len(chosen), aims.shape[1]))
        problems = particles[chosen], local, aims, metrics, _twins(), ridge, _ROUNDS
        arguments = *problems, *limits, *bonds.arrays, *found
        fit.fit(*arguments)
        return found

    def aims_of(chosen: Ints) -> tuple[Ints, Floats, Floats]:
        present, local = np.unique(kinds[chosen], return_inverse=True)
        aims = targets.aims[present]
        return local, aims, _metrics(aims, size, relative)

    def fit_plainly(chosen: Ints) -> None:
        aimed = aims_of(chosen)
        duals[chosen], reached[chosen] = fitted(chosen, *aimed, _RIDGE)
        misses[chosen] = _misses(reached[chosen], *aimed)

    def fit_nearest(chosen: Ints) -> None:
        def each(rows: Ints, aims: Floats, metrics: Floats) -> tuple[Floats, Floats]:
            return fitted(chosen[rows], np.arange(len(rows)), aims, metrics, _WEAK_RIDGE)

        found = duals[chosen], reached[chosen]
        refit(targets.aims[kinds[chosen]], size, each, *found)
        duals[chosen], reached[chosen] = found
        misses[chosen] = _misses(reached[chosen], *aims_of(chosen))

    def pieces(chosen: Ints) -> list[Ints]:
        return [chosen[piece] for piece in by_cost(bonds, particles[chosen])]

    spread(fit_plainly, pieces(np.arange(count)), progress, _STEP)
    if relative and (unmet := np.flatnonzero(~np.isin(kinds, kinds[misses <= _MET]))).size:
        spread(fit_nearest, pieces(unmet), progress, "Finding the nearest moduli")
    if not np.isfinite(misses).all():
        raise beyond_precision()
    return duals, reached, misses


def by_cost(bonds: Bonds, particles: Ints) -> list[slice]:
    """These particles in pieces that take about equally long to fit."""
    return by_work(np.cumsum(np.append(0, 50 + np.diff(bonds.starts)[particles])))


def _misses(reached: Floats, local: Ints, aims: Floats, metrics: Floats) -> Floats:
    """How far each row is from the aim that `local` gives it, in per cent."""
    miss = (reached - aims[local])[:, None]
    metric = metrics[local if len(aims) > 1 else 0, 0]
    percent: Floats = 100 * np.sqrt(np.abs((miss @ metric * miss).sum(axis=(1, 2))))
    return percent


def _metrics(aims: Floats, size: int, relative: bool) -> Floats:
    """For each aim, the metric in which a miss is judged and the aim has length 1; its inverse.

    That is the paper's norm, which the stiff strains rule. Young's modulus is ruled by the soft
    ones: to keep it in a strongly anisotropic solid, a miss is `relative` to each strain's own
    stiffness. The one norm passes into the other between `_STRONG` and twice that.
    """
    values, strains = np.linalg.eigh(voigt.kelvin_weights(size) * aims[:, quartic_of(size)])
    weights = np.ones_like(values)
    if relative:
        weights = values ** -np.log2(values[:, -1:] / values[:, :1] / _STRONG).clip(0, 1)
    weights /= np.linalg.norm(values * weights, axis=1, keepdims=True)
    weighting = (strains * weights[:, None]) @ strains.swapaxes(1, 2)
    metric = trace_products(weighting[:, None] @ kelvin_entries(size))
    return np.stack([metric, np.linalg.inv(metric)], axis=1)


@cache
def _twins() -> Ints:
    """For each product of two quartics, the first two in a lower triangle that give the same."""
    first: dict[tuple[int, ...], tuple[int, int]] = {}
    twins = np.zeros((len(QUARTICS), len(QUARTICS), 2), int)
    for p, q in zip(*np.tril_indices(len(QUARTICS)), strict=True):
        twins[p, q] = first.setdefault(tuple(np.add(QUARTICS[p], QUARTICS[q])), (int(p), int(q)))
    return frozen(twins)
