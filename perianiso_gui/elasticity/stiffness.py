"""A checked stiffness, of a solid or of a plane, and the moduli that describe it."""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from perianiso_gui.arguments import explained_class
from perianiso_gui.elasticity import voigt
from perianiso_gui.errors import InputError, MeasureError
from perianiso_gui.types import Floats

# Squares and inverses of entries in this range of GPa stay far from overflow.
_SMALLEST, _LARGEST = 1e-30, 1e30
_ROUND_OFF = 1e-12
#: A tilt of fewer radians is the rounding of the angles or axes that were given.
_LEAST_TILT = 1e-6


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


@explained_class
@dataclass(frozen=True, init=False)
class Stiffness:
    """A finite, symmetric, positive definite matrix in GPa; order 11, 22, 33, 23, 31, 12.

    A 3×3, in the order 11, 22, 12, is two-dimensional. It holds in `plane` "stress" or "strain"
    only; without either, it is taken as it stands for whichever is asked.
    """

    rows: tuple[tuple[float, ...], ...]
    plane: str | None

    def __init__(self, gpa: ArrayLike, plane: str | None = None) -> None:
        object.__setattr__(self, "rows", tuple(map(tuple, _checked(gpa).tolist())))
        if plane is not None and (plane not in ("stress", "strain") or self.dimension == 3):
            raise _refuse(
                'Only a 3×3 has a plane, which is "stress" or "strain". Correct it or leave it out.'
            )
        object.__setattr__(self, "plane", plane)

    @property
    def dimension(self) -> int:
        return 3 if len(self.rows) == 6 else 2

    @property
    def matrix(self) -> Floats:
        return np.array(self.rows)

    @property
    def voigt_moduli(self) -> Moduli:
        axial, cross, shear = _block_sums(self.in_space())
        return Moduli((axial + 2 * cross) / 9, (axial - cross + 3 * shear) / 15)

    @property
    def reuss_moduli(self) -> Moduli:
        axial, cross, shear = _block_sums(np.linalg.inv(self.in_space()))
        return Moduli(1 / (axial + 2 * cross), 15 / (4 * axial - 4 * cross + 3 * shear))

    @property
    def hill_moduli(self) -> Moduli:
        upper, lower = self.voigt_moduli, self.reuss_moduli
        return Moduli((upper.bulk + lower.bulk) / 2, (upper.shear + lower.shear) / 2)

    @property
    def anisotropy_index(self) -> float | None:
        """The universal anisotropy index A^U; zero for an isotropic solid. A plane has none."""
        if self.dimension == 2:
            return None
        upper, lower = self.voigt_moduli, self.reuss_moduli
        return max(0.0, 5 * upper.shear / lower.shear + upper.bulk / lower.bulk - 6)

    def in_space(self) -> Floats:
        """The 6×6, which a two-dimensional material lacks."""
        if self.dimension == 2:
            flags = f"--plane {self.plane}" if self.plane else "--plane stress or --plane strain"
            raise self._lacks("3D", f"Choose a plane model ({flags})", "plane")
        return self.matrix

    def in_plane(self, plane: str) -> Floats:
        """The 3×3 stiffness in plane "stress" or plane "strain"; order 11, 22, 12."""
        if self.dimension == 2:
            if self.plane not in (None, plane):
                remedy = f"Choose plane {self.plane} (--plane {self.plane})"
                raise self._lacks(f"Plane {plane}", remedy, "plane")
            return self.matrix
        block = np.ix_(voigt.IN_PLANE, voigt.IN_PLANE)
        if plane == "strain":
            return self.matrix[block]
        reduced = np.linalg.inv(np.linalg.inv(self.matrix)[block])
        return np.asarray((reduced + reduced.T) / 2, dtype=float)

    def turned(self, turn: Floats) -> "Stiffness":
        """That of the same body after a rotation or reflection in space."""
        if self.dimension == 2:
            if np.abs(turn[2, :2]).max() > _LEAST_TILT:
                raise self._lacks("A tilt out of the plane", "Turn it about e3 only", "orientation")
            turn = turn[:2, :2]
        return Stiffness(voigt.rotated(self.matrix, turn), self.plane)

    def _lacks(self, use: str, remedy: str, field: str) -> InputError:
        held = f", for plane {self.plane}" if self.plane else ""
        missing = "C13, C23, C33, C44 and C55"
        if self.plane == "stress":
            missing = "nu23 for a ply of parallel fibres, or else E3, nu13, nu23, G13 and G23"
        return InputError(
            f"The constants are two-dimensional{held}. {use} needs those through the thickness "
            f"too, which are missing: {missing}. {remedy}, or add them.",
            field,
        )


def _block_sums(matrix: ArrayLike) -> tuple[float, float, float]:
    m = np.asarray(matrix)
    return float(m[:3, :3].trace()), float(m[0, 1] + m[0, 2] + m[1, 2]), float(m[3:, 3:].trace())


def _refuse(message: str) -> InputError:
    return MeasureError(message, "stiffness")


def _checked(gpa: ArrayLike) -> Floats:
    try:
        matrix: Floats = np.array(gpa, dtype=float)
    except (TypeError, ValueError, OverflowError):
        matrix = np.empty(0)
    if matrix.shape not in ((6, 6), (3, 3)):
        raise _refuse(
            "A stiffness matrix has six rows of six numbers, or three of three in a plane. "
            "Give them all."
        )
    name = partial(voigt.entry_name, len(matrix))
    if not np.isfinite(matrix).all():
        i, j = np.argwhere(~np.isfinite(matrix))[0]
        raise _refuse(f"{name(i, j)} is {matrix[i, j]}, which is not finite. Enter a number.")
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
            f"The matrix is not symmetric: {name(i, j)} is {matrix[i, j]:g} GPa but "
            f"{name(j, i)} is {matrix[j, i]:g} GPa. Make the two equal."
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
    diagonal, name = matrix.diagonal(), partial(voigt.entry_name, len(matrix))
    if diagonal.min() <= 0:
        i = diagonal.argmin()
        return f"Make {name(i, i)} greater than zero."
    coupling = np.abs(np.triu(matrix, 1)) / np.sqrt(np.outer(diagonal, diagonal))
    a, b = np.unravel_index(coupling.argmax(), coupling.shape)
    return f"Check {name(a, b)} first: it is large beside {name(a, a)} and {name(b, b)}."
