"""Rotations, in degrees and by the right-hand rule."""

import math
from collections.abc import Sequence

import numpy as np

from perianiso_gui.errors import InputError
from perianiso_gui.types import Floats, Triple


def three_angles(angles: Sequence[float], field: str) -> Triple:
    if len(angles) != 3 or not all(map(math.isfinite, angles)):
        raise InputError(f"The {field} needs three finite angles. Enter them in degrees.", field)
    return float(angles[0]), float(angles[1]), float(angles[2])


def about(axis: int, degrees: float) -> Floats:
    """Turn about e1, e2 or e3 (0, 1 or 2); quarter turns are exact."""
    radians = math.radians(degrees % 360)
    cos, sin = math.cos(radians), math.sin(radians)
    if degrees % 90 == 0:
        cos, sin = round(cos), round(sin)
    i, j = (axis + 1) % 3, (axis + 2) % 3
    matrix = np.eye(3)
    matrix[i, i], matrix[i, j], matrix[j, i], matrix[j, j] = cos, -sin, sin, cos
    return matrix


def from_xyz(angles: Triple) -> Floats:
    """Rx·Ry·Rz, the rotation of a lattice."""
    return about(0, angles[0]) @ about(1, angles[1]) @ about(2, angles[2])


def from_bunge(angles: Triple) -> Floats:
    """Rz(φ1)·Rx(Φ)·Rz(φ2): its columns are the crystal's axes in the sample's frame."""
    return about(2, angles[0]) @ about(0, angles[1]) @ about(2, angles[2])
