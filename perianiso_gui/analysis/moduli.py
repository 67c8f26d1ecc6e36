"""A stiffness in engineers' terms: the moduli that tests along the model's axes would measure.

Too few bonds can leave a strain without stiffness. A modulus whose load that strain would follow
is zero. A Poisson's ratio that involves it has no value, and is NaN.
"""

from typing import NamedTuple

import numpy as np

from perianiso_gui.analysis.youngs_modulus import YoungsModulus
from perianiso_gui.elasticity import voigt
from perianiso_gui.types import Floats


def engineering_constants(stiffness: Floats) -> dict[str, float]:
    """E1, …, nu12, …, G12, … and K, in GPa. A 3×3 gives those within its plane.

    ν_ij is the contraction along j under a load along i.
    """
    solid, loads = YoungsModulus(stiffness), np.eye(len(stiffness))
    pairs = [tuple(sorted(pair)) for pair in voigt.INDEX_PAIRS[len(stiffness)]]
    axes = [i for i, j in pairs if i == j]
    shears = sorted(pair for pair in pairs if pair[0] != pair[1])
    constants = {f"E{i + 1}": _modulus(solid, loads[i]) for i in axes}
    for i, j in shears:
        constants[f"nu{i + 1}{j + 1}"] = _poisson(solid, loads[i], loads[j])
    for i, j in shears:
        constants[f"G{i + 1}{j + 1}"] = _modulus(solid, loads[pairs.index((i, j))])
    constants["K"] = _modulus(solid, loads[axes].sum(axis=0))
    return {key: float(value) for key, value in constants.items()}


def bulk_modulus(stiffness: Floats) -> float:
    """Pressure over the loss of volume that it causes; of area, in a plane."""
    return engineering_constants(stiffness)["K"]


class PlaneModuli(NamedTuple):
    """For a load along each direction, and the direction across it in the same plane."""

    young: Floats
    poisson: Floats
    shear: Floats


def moduli_in_plane(stiffness: Floats, plane: tuple[int, int], angles: Floats) -> PlaneModuli:
    """In GPa, at angles in radians from the plane's first axis towards its second."""
    solid = YoungsModulus(stiffness)
    i, j = np.array(voigt.INDEX_PAIRS[len(stiffness)]).T
    turn = np.column_stack([np.cos(angles), np.sin(angles)])
    first, second = np.eye(3)[list(plane)]
    n, m = turn @ np.array([first, second]), turn @ np.array([second, -first])
    along, across = n[:, i] * n[:, j], m[:, i] * m[:, j]
    shear = n[:, i] * m[:, j] + m[:, i] * n[:, j]
    return PlaneModuli(
        _modulus(solid, along), _poisson(solid, along, across), _modulus(solid, shear)
    )


def _modulus(solid: YoungsModulus, load: Floats) -> Floats:
    compliance = solid.work(load, load)
    return np.divide(1, compliance, out=np.zeros_like(compliance), where=compliance > 0)


def _poisson(solid: YoungsModulus, along: Floats, across: Floats) -> Floats:
    return np.asarray(-solid.work(along, across) / solid.work(along, along) + 0.0)
