"""A checked 6×6 stiffness and the moduli that describe it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from perianiso_gui.elasticity import voigt
from perianiso_gui.errors import InputError
from perianiso_gui.types import Floats

# Squares and inverses of entries in this range of GPa stay far from overflow.
_SMALLEST, _LARGEST = 1e-30, 1e30
_ROUND_OFF = 1e-12


class Moduli(NamedTuple):
    """Bulk and shear modulus of a random polycrystal, in GPa."""

    bulk: float
    shear: float

    @property
    def young(self) -> float:
        return 9 * self.bulk * self.shear / (3 * self.bulk + self.shear)

    @property
    def poisson(self) -> float:
        return self.young / (2 * self.shear) - 1


@dataclass(frozen=True, init=False)
class Stiffness:
    """A finite, symmetric, positive definite matrix in GPa; order 11, 22, 33, 23, 31, 12."""

    rows: tuple[tuple[float, ...], ...]

    def __init__(self, gpa: ArrayLike) -> None:
        object.__setattr__(self, "rows", tuple(map(tuple, _checked(gpa).tolist())))

    @property
    def matrix(self) -> Floats:
        return np.array(self.rows)

    @property
    def voigt_moduli(self) -> Moduli:
        axial, cross, shear = _block_sums(self.matrix)
        return Moduli((axial + 2 * cross) / 9, (axial - cross + 3 * shear) / 15)

    @property
    def reuss_moduli(self) -> Moduli:
        axial, cross, shear = _block_sums(np.linalg.inv(self.matrix))
        return Moduli(1 / (axial + 2 * cross), 15 / (4 * axial - 4 * cross + 3 * shear))

    @property
    def hill_moduli(self) -> Moduli:
        upper, lower = self.voigt_moduli, self.reuss_moduli
        return Moduli((upper.bulk + lower.bulk) / 2, (upper.shear + lower.shear) / 2)

    @property
    def anisotropy_index(self) -> float:
        """The universal anisotropy index A^U; zero for an isotropic solid."""
        upper, lower = self.voigt_moduli, self.reuss_moduli
        return max(0.0, 5 * upper.shear / lower.shear + upper.bulk / lower.bulk - 6)

    def in_plane(self, plane: str) -> Floats:
        """The 3×3 stiffness in plane "stress" or plane "strain"; order 11, 22, 12."""
        block = np.ix_(voigt.IN_PLANE, voigt.IN_PLANE)
        if plane == "strain":
            return self.matrix[block]
        reduced = np.linalg.inv(np.linalg.inv(self.matrix)[block])
        return np.asarray((reduced + reduced.T) / 2, dtype=float)


def _block_sums(matrix: ArrayLike) -> tuple[float, float, float]:
    m = np.asarray(matrix)
    return float(m[:3, :3].trace()), float(m[0, 1] + m[0, 2] + m[1, 2]), float(m[3:, 3:].trace())


def _refuse(message: str) -> InputError:
    return InputError(message, "stiffness")


def _checked(gpa: ArrayLike) -> Floats:
    try:
        matrix: Floats = np.array(gpa, dtype=float)
    except (TypeError, ValueError, OverflowError):
        matrix = np.empty(0)
    if matrix.shape != (6, 6):
        raise _refuse("A stiffness matrix has six rows of six numbers. Give all 36.")
    if not np.isfinite(matrix).all():
        i, j = np.argwhere(~np.isfinite(matrix))[0]
        raise _refuse(f"C{i + 1}{j + 1} is {matrix[i, j]}, which is not finite. Enter a number.")
    largest = np.abs(matrix).max()
    if largest and not _SMALLEST <= largest <= _LARGEST:
        raise _refuse(
            f"The largest entry is {largest:g} GPa, outside {_SMALLEST:g} to {_LARGEST:g} GPa. "
            "Check the unit."
        )
    gap = np.abs(matrix - matrix.T)
    if gap.max() > _ROUND_OFF * largest:
        i, j = np.unravel_index(gap.argmax(), gap.shape)
        raise _refuse(
            f"The matrix is not symmetric: C{i + 1}{j + 1} is {matrix[i, j]:g} GPa but "
            f"C{j + 1}{i + 1} is {matrix[j, i]:g} GPa. Make the two equal."
        )
    matrix = (matrix + matrix.T) / 2
    eigenvalues = np.linalg.eigvalsh(voigt.to_kelvin(matrix))
    if eigenvalues[0] <= _ROUND_OFF * eigenvalues[-1]:
        raise _refuse(
            "The matrix is not positive definite, so some strain would cost no energy. "
            + _likely_culprit(matrix)
        )
    return matrix


def _likely_culprit(matrix: Floats) -> str:
    diagonal = matrix.diagonal()
    if diagonal.min() <= 0:
        i = diagonal.argmin() + 1
        return f"Make C{i}{i} greater than zero."
    coupling = np.abs(np.triu(matrix, 1)) / np.sqrt(np.outer(diagonal, diagonal))
    a, b = (int(index) + 1 for index in np.unravel_index(coupling.argmax(), coupling.shape))
    return f"Check C{a}{b} first: it is large beside C{a}{a} and C{b}{b}."
