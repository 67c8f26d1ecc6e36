"""The linear forces of a body, laid out for the hundreds of products that a solver takes."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from perianiso_gui.body.arrays import Indices, frozen
from perianiso_gui.body.mechanics.forces import ForceLaw
from perianiso_gui.body.threads import PIECE, by_work, spread
from perianiso_gui.elasticity import voigt
from perianiso_gui.progress import Progress
from perianiso_gui.types import Floats, Ints

#: A slab also writes to the particles just beyond it, so it must be thick to be worth its rows.
_SLABS, _LEAST_BONDS, _MOST_BONDS = 8, 4 * PIECE, 64 * PIECE
_STEP = "Summing the forces"


class _Slab(NamedTuple):
    """The stiff pairs that lead from a range of places to later ones."""

    first: int
    counts: Ints
    far: Indices
    weights: Floats
    #: One more than the last place that they reach.
    end: int


class LinearLaw:
    """`ForceLaw.forces` several times as fast, for up to 12 bytes a pair. For one caller."""

    def __init__(self, law: ForceLaw, progress: Progress) -> None:
        from perianiso_gui.body.kernels import linear

        bonds, particles = law.bonds, law.bonds.particles
        count, order = len(particles), bonds.order
        places, counts, diagonal = np.argsort(order), np.empty(count, int), np.empty(count)
        totals = np.cumsum(np.append(0, np.diff(bonds.starts)[order]))
        pieces = by_work(totals, int(np.clip(totals[-1] // _SLABS + 1, _LEAST_BONDS, _MOST_BONDS)))
        slabs: dict[int, _Slab] = {}

        def gather(piece: slice) -> None:
            room = totals[piece.stop] - totals[piece.start] + 1
            far, weights = np.empty(room, np.uint32), np.empty(room)
            given = piece.start, piece.stop, order, places, *bonds.arrays, law.micromoduli
            used = linear.gather(*given, counts, diagonal, far, weights)
            end = max(piece.stop, 1 + int(far[:used].max(initial=0)))
            kept = far[:used].copy(), weights[:used].copy()
            slabs[piece.start] = _Slab(piece.start, counts[piece], *kept, end)

        spread(gather, pieces, progress, _STEP)
        self._slabs = [slabs[piece.start] for piece in pieces]
        self._order, self._places = order, places
        self._scale = particles.volume**2 / particles.spacing
        #: Σ |ω c| V_i V_j/|ξ| of each particle: the trace of its own stiffness, without coupling.
        self.diagonal = frozen(self._scale * diagonal)
        self._state = np.zeros((count, 6 if law.coupling is None else 12))
        self._state[:, :3] = particles.points[order]
        self._coupling = None
        if law.coupling is not None:
            self._coupling = law.coupling[order]
            self._coupling /= 4 * particles.unit * particles.volumes[order, None, None]

    def forces(self, displacement: Floats, progress: Progress) -> Floats:
        """N×3 in GPa·m², of an N×3 displacement in m."""
        from perianiso_gui.body.kernels import linear

        self._state[:, 3:6] = displacement.take(self._order, axis=0)
        if (coupling := self._coupling) is not None:
            rows = slice(None) if coupling.shape[1] == 6 else list(voigt.IN_PLANE)
            stresses = self._sum(linear.stresses, 6, progress)[:, rows]
            self._state[:, 6:][:, rows] = np.einsum("nij,nj->ni", coupling, stresses)
        forces = self._sum(linear.forces, 3, progress).take(self._places, axis=0)
        forces *= self._scale
        return forces

    def _sum(self, kernel: Callable[..., None], columns: int, progress: Progress) -> Floats:
        parts: dict[int, Floats] = {}

        def work(slab: _Slab) -> None:
            parts[slab.first] = np.zeros((slab.end - slab.first, columns))
            kernel(slab.first, slab.counts, slab.far, slab.weights, self._state, parts[slab.first])

        spread(work, self._slabs, progress, _STEP)
        total = np.zeros((len(self._state), columns))
        for slab in self._slabs:
            total[slab.first : slab.end] += parts.pop(slab.first)
        return total


def inner(a: Floats, b: Floats) -> float:
    """Not by BLAS, whose idle threads would spin on the cores that the next product needs."""
    return float(np.einsum("ij,ij->", a, b))
