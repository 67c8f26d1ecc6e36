"""Young's modulus by direction, and where the model misses it most."""

from collections.abc import Callable
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from perianiso_gui.analysis.derived import derived
from perianiso_gui.calibration.result import Calibration
from perianiso_gui.elasticity import voigt
from perianiso_gui.elasticity.symmetry import form_of
from perianiso_gui.progress import Progress
from perianiso_gui.types import Floats, Triple

# A mode softer than this share of the stiffest has no stiffness.
_NO_STIFFNESS = 1e-13
# A stress with less than this share of itself in such modes has only the rounding of their shapes.
_UNTOUCHED = 1e-6
_GRID = 24
_STARTS = 6
_MAX_STEPS = 20
_DIFFERENCE = 1e-4  # radians
_STRIDES = np.array([0, 1, 2, 1 / 2, 1 / 8, 1 / 32, 1 / 256])[:, None]
_SETTLED = 1e-8  # a gain in the log of the ratio
# A deviation is uniform if it varies by less than this share of itself, or than round-off.
_SAME = 1e-3
_ROUND_OFF_PERCENT = 2e-4


class Deviation(NamedTuple):
    """Achieved against target Young's modulus along one direction."""

    #: Negative where the bonds are too soft.
    percent: float
    direction: Triple
    target_gpa: float
    achieved_gpa: float
    #: The deviation is the same in every direction, so `direction` is only an example.
    uniform: bool


class YoungsModulus:
    """E(n) = 1 / (n⊗n : S : n⊗n) of a 6×6 stiffness, or of a 3×3 in the plane of e1 and e2.

    E is zero wherever a pull would load a mode whose stiffness is zero or negative.
    """

    def __init__(self, stiffness: Floats) -> None:
        self._i, self._j = np.array(voigt.INDEX_PAIRS[len(stiffness)]).T
        weights = np.where(self._i == self._j, 1.0, np.sqrt(2))
        values, modes = np.linalg.eigh(voigt.to_kelvin(stiffness))
        self._stiffest = max(float(values[-1]), 1e-200)
        limp = values <= _NO_STIFFNESS * self._stiffest
        self.singular = bool(limp.any())
        self._limp, self._limp_modes = limp, weights[:, None] * modes[:, limp]
        relative = np.where(limp, _NO_STIFFNESS**1.5, values / self._stiffest)
        self._root = weights[:, None] * modes / np.sqrt(relative)
        self._strains = (modes / weights[:, None]).T

    def __call__(self, directions: Floats) -> Floats:
        """In GPa, for unit vectors along the last axis."""
        modulus = self._stiffest / self.compliance(directions)
        return np.where(modulus > _NO_STIFFNESS * self._stiffest, modulus, 0.0)

    def compliance(self, directions: Floats) -> Floats:
        """1/E up to a constant factor; finite even where E is zero."""
        loads = (directions[..., self._i] * directions[..., self._j]) @ self._root
        compliance: Floats = np.einsum("...k,...k->...", loads, loads)
        return compliance

    def work(self, stress: Floats, other: Floats) -> Floats:
        """stress : S : other in 1/GPa, for Voigt stresses along the last axis.

        NaN where either loads a mode without stiffness, whose strain nothing fixes.
        """
        first, second = (s @ self._root[:, ~self._limp] for s in (stress, other))
        loose = np.maximum(
            *(np.linalg.norm(s @ self._limp_modes, axis=-1) for s in (stress, other))
        )
        return np.where(loose > _UNTOUCHED, np.nan, (first * second).sum(axis=-1) / self._stiffest)

    def stiff_axes(self) -> Floats:
        """The principal axes of the stiffest modes, where a fibre puts a narrow peak of E."""
        strains = np.zeros((2, 3, 3))
        strains[:, self._i, self._j] = strains[:, self._j, self._i] = self._strains[-2:]
        return np.asarray(np.linalg.eigh(strains)[1].transpose(0, 2, 1).reshape(-1, 3), float)


def worst_deviation(calibration: Calibration) -> Deviation:
    """The direction in which the model's Young's modulus is furthest from the material's."""
    return derived(calibration, _search)


def _search(calibration: Calibration, _progress: Progress) -> Deviation:
    target, achieved = YoungsModulus(calibration.target), YoungsModulus(calibration.achieved)
    dimension = calibration.neighborhood.dimension

    def log_ratio(n: Floats) -> Floats:
        return np.log(target.compliance(n) / achieved.compliance(n))

    def percent_along(n: Floats) -> Floats:
        return 100 * (achieved(n) / target(n) - 1)

    grid = _grid(dimension)
    on_grid = log_ratio(grid)
    axes = achieved.stiff_axes() if dimension == 3 else np.empty((0, 3))
    soft = np.vstack([_peaks(grid, -on_grid), target.stiff_axes()[: len(axes)]])
    # Nothing is worse than no stiffness at all.
    stiff = soft[:0] if achieved.singular else np.vstack([_peaks(grid, on_grid), axes])
    signs = np.repeat([-1.0, 1.0], [len(soft), len(stiff)])[:, None]
    found = _climb(lambda n: signs * log_ratio(n), np.vstack([soft, stiff]), dimension)
    percent = percent_along(found)
    worst = int(np.abs(percent).argmax())
    n = found[worst]
    x, y, z = (n * np.sign(n[np.abs(n).argmax()]) + 0.0).tolist()
    spread = np.abs(percent_along(grid) - percent[worst]).max()
    uniform = bool(spread <= max(_SAME * abs(percent[worst]), _ROUND_OFF_PERCENT)) or (
        # What varies then is only the rounding of the material's constants.
        calibration.status == "matched" and is_isotropic(calibration)
    )
    return Deviation(
        float(percent[worst]), (x, y, z), float(target(n)), float(achieved(n)), uniform
    )


def rough_deviation(target: Floats, achieved: Floats) -> float:
    """The worst deviation in per cent, among directions that are a few degrees apart."""
    grid = _grid(3 if len(target) == 6 else 2)
    percent = 100 * (YoungsModulus(achieved)(grid) / YoungsModulus(target)(grid) - 1).ravel()
    return float(percent[np.abs(percent).argmax()])


def is_isotropic(calibration: Calibration) -> bool:
    """Within rounding; for a plane model, in its plane."""
    form = form_of(calibration.setup.material.oriented.matrix).title
    in_plane = form in ("transversely isotropic about e3", "trigonal about e3", "2D isotropic")
    return form == "isotropic" or (in_plane and calibration.neighborhood.dimension == 2)


def _unit(vectors: Floats) -> Floats:
    unit: Floats = vectors / np.sqrt(np.einsum("...k,...k->...", vectors, vectors))[..., None]
    return unit


@cache
def _grid(dimension: int) -> Floats:
    """Directions as (face, row, column, 3): half a cube's faces, or half a circle."""
    if dimension == 2:
        angle = np.linspace(0, np.pi, 1440, endpoint=False)
        return np.stack([np.cos(angle), np.sin(angle), 0 * angle], axis=-1)[None, None]
    u, v = np.meshgrid(*2 * [np.tan(np.linspace(-np.pi / 4, np.pi / 4, _GRID + 1))])
    face = _unit(np.stack([np.ones_like(u), u, v], axis=-1))
    return np.stack([np.roll(face, axis, axis=-1) for axis in range(3)])


def _peaks(grid: Floats, height: Floats) -> Floats:
    """The highest few of the grid's local maxima."""
    _, rows, columns = height.shape
    padded = np.full((len(height), rows + 2, columns + 2), -np.inf)
    padded[:, 1:-1, 1:-1] = height
    around = [padded[:, i : i + rows, j : j + columns] for i, j in product(range(3), repeat=2)]
    peak = height >= np.max(around, axis=0)
    highest: Floats = grid[peak][np.argsort(-height[peak], kind="stable")[:_STARTS]]
    return highest


def _climb(height: Callable[[Floats], Floats], starts: Floats, dimension: int) -> Floats:
    """Newton's method from every start at once, with differences and a line search."""
    stencil = _DIFFERENCE * np.array(list(product((-1.0, 0.0, 1.0), repeat=2)))
    # Any axis that is far from a start gives it tangents; a plane has only one.
    pole = np.eye(3)[np.abs(starts).argmin(axis=1) if dimension == 3 else [2]]
    first = _unit(np.cross(starts, pole))
    tangents = np.stack([first, np.cross(starts, first) * (dimension == 3)], axis=1)
    best, each = starts, np.arange(len(starts))
    for _ in range(_MAX_STEPS):
        f = height(_unit(best[:, None] + stencil @ tangents))
        slope = (f[:, [7, 5]] - f[:, [1, 3]]) / (2 * _DIFFERENCE)
        hessian = np.empty((len(best), 2, 2))
        hessian[:, [0, 1], [0, 1]] = f[:, [7, 5]] + f[:, [1, 3]] - 2 * f[:, [4]]
        hessian[:, 0, 1] = hessian[:, 1, 0] = (f[:, 8] + f[:, 0] - f[:, 6] - f[:, 2]) / 4
        curvature, axes = np.linalg.eigh(hessian / _DIFFERENCE**2)
        # Dividing by the size of the curvature goes uphill from a saddle too.
        along = np.clip(slope[:, None] @ axes / (np.abs(curvature[:, None]) + 1e-5), -0.2, 0.2)
        trials = _unit(best[:, None] + _STRIDES * (along @ axes.transpose(0, 2, 1) @ tangents))
        heights = height(trials)
        best = trials[each, heights.argmax(axis=1)]
        if np.max(heights - heights[:, :1]) < _SETTLED:
            break
    return best
