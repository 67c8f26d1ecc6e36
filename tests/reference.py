"""Expected values, and sums written straight from the paper, apart from the code under test."""

import csv
import json
from pathlib import Path

import numpy as np

#: The file names its own sources.
REFERENCE = json.loads(Path(__file__).with_name("reference.json").read_text(encoding="utf-8"))
MATERIALS = REFERENCE["materials"]


def bond_sum(xi, omega, volume, c):
    """C = ½ Σ ω c ζ⊗ζ ΔV/|ξ|³, as a 6×6."""
    x, y, z = np.transpose(xi)
    zeta = np.array([x * x, y * y, z * z, y * z, x * z, x * y])
    return 0.5 * (zeta * omega * c * volume / np.linalg.norm(xi, axis=1) ** 3) @ zeta.T


def stiffness_from_csv(path):
    """The stiffness that an exported bond table stands for, in that table's unit of stress."""
    with Path(path).open(newline="") as stream:
        table = np.array(list(csv.reader(stream))[1:], dtype=float)
    return bond_sum(table[:, 4:7], table[:, 8], table[:, 9], table[:, 10])


def error_percent(achieved, target):
    """The relative error over all 81 components."""
    w = np.sqrt([1, 1, 1, 2, 2, 2])
    weights = np.outer(w, w)
    return 100 * np.linalg.norm((achieved - target) * weights) / np.linalg.norm(target * weights)
