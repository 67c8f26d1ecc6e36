"""What every solver is given: a few linear equations and two bounds."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from perianiso_gui.types import Floats, Mask

#: A direction of stiffness this much weaker than the strongest is out of the bonds' reach.
_RANK_TOLERANCE = 1e-11
#: Up to this spread of its eigenvalues, the Gram matrix keeps enough digits to replace an SVD.
_GRAM_CONDITION = 1e4
#: Nearer to a bound than this share of c_max, a bond is on it.
_ON_BOUND = 1e-11


def clip(values: Floats, lower: float | Floats, upper: float | Floats) -> Floats:
    """np.clip, without the overhead that would outweigh the work on a thousand bonds."""
    clipped: Floats = np.maximum(values, lower)
    if isinstance(upper, np.ndarray) or upper < np.inf:
        np.minimum(clipped, upper, out=clipped)
    return clipped


def singular_axes(matrix: Floats) -> tuple[Floats, Floats]:
    """The left singular vectors of a matrix with few rows, and a singular value for each."""
    axes, values, _ = np.linalg.svd(np.asarray(np.linalg.qr(matrix.T, "r"), dtype=float).T)
    return axes, np.concatenate([values, np.zeros(len(matrix) - len(values))])


class Orthonormal(NamedTuple):
    """The equations that can be met, as `rows @ c = target` with orthonormal rows."""

    rows: Floats
    target: Floats


@dataclass(frozen=True, eq=False)
class Problem:
    """Bring `matrix @ c` nearest to `moments` within the bounds, by the c of least norm."""

    matrix: Floats
    moments: Floats
    lower: float
    upper: float
    #: A c within the bounds that gives the moments, if one is known.
    witness: Floats | None = None

    @cached_property
    def column_norms(self) -> Floats:
        norms: Floats = np.sqrt(np.einsum("ij,ij->j", self.matrix, self.matrix))
        return norms

    @cached_property
    def orthonormal(self) -> Orthonormal:
        squares, axes = np.linalg.eigh(self.matrix @ self.matrix.T)
        if squares[0] * _GRAM_CONDITION > squares[-1]:
            whitening = (axes / np.sqrt(squares)).T
        else:
            axes, values = singular_axes(self.matrix)
            kept = values > _RANK_TOLERANCE * values[0]
            whitening = axes.T[kept] / values[kept, None]
        rows = whitening @ self.matrix
        # Whitening magnifies rounding, which must not push a reachable target out of reach.
        return Orthonormal(
            rows, whitening @ self.moments if self.witness is None else rows @ self.witness
        )

    def least_norm_fit(self) -> Floats:
        """pinv: of all least-squares fits, bounds aside, the one of least norm."""
        rows, target = self.orthonormal
        fit = target @ rows
        refined: Floats = fit + (target - rows @ fit) @ rows
        return refined

    def null_space(self) -> Floats:
        """Orthonormal columns that change the micromoduli but not the stiffness."""
        rows = self.orthonormal.rows
        return np.asarray(np.linalg.qr(rows.T, mode="complete").Q[:, len(rows) :], dtype=float)

    def restricted(self, loose: Mask, c: Floats) -> "Problem":
        """The problem in some bonds alone: to give what they give under `c`."""
        matrix = self.matrix if loose.all() else self.matrix.compress(loose, axis=1)
        return Problem(matrix, matrix @ c[loose], self.lower, self.upper, c[loose])

    def admits(self, c: Floats) -> bool:
        """Whether c keeps the bounds, rounding aside."""
        least, most = c.min(), c.max()
        slack = _ON_BOUND * max(most, -least)
        return bool(self.lower - slack <= least and most <= self.upper + slack)

    def residual(self, c: Floats) -> Floats:
        return self.moments - self.matrix @ c

    def clipped(self, c: Floats) -> Floats:
        """Enforce the bounds exactly, so that a bond without stiffness has c = 0 and not 1e-17."""
        c = clip(c, self.lower, self.upper)
        slack = _ON_BOUND * np.abs(c).max()
        for bound in filter(math.isfinite, (self.lower, self.upper)):
            near = ((c != bound) & (np.abs(c - bound) <= slack)).nonzero()[0]
            if len(near):
                # Under a steep influence function even a tiny c can carry load.
                load = np.abs(c[near] - bound) * np.linalg.norm(self.matrix[:, near], axis=0)
                c[near[load <= 1e-12]] = bound
        return c
