"""What the exports that are source code have in common."""

import re

import numpy as np

from perianiso_gui.about import NAME, VERSION
from perianiso_gui.calibration.result import Calibration
from perianiso_gui.calibration.setup import Setup
from perianiso_gui.elasticity.units import Quantity, UnitSystem
from perianiso_gui.errors import InputError
from perianiso_gui.report.bond_columns import bond_column
from perianiso_gui.types import Floats


def require_grid(setup: Setup, what: str) -> None:
    if setup.lattice.bond_list is not None:
        raise InputError(
            f"{what} needs bonds on a grid, and these come from a list. Export them as CSV or "
            "VTK, or describe the grid by its shape, horizon and spacing."
        )


def origin(calibration: Calibration) -> str:
    """One line for a comment. The name keeps only characters that no language acts on."""
    name = re.sub(r"[^A-Za-z0-9 .,()+-]", "_", calibration.setup.material.name)[:60]
    return f"Material {name}, calibrated by {NAME} {VERSION}."


def explanation(calibration: Calibration, units: UnitSystem) -> list[str]:
    """The force law and the units, as lines of ASCII."""
    lattice, error = calibration.setup.lattice, calibration.error_percent
    thickness = units.from_base(Quantity.LENGTH, lattice.thickness)
    plane = f"Plane {lattice.plane}: k is 0, and volumes include the thickness, {thickness!r}."
    return [
        origin(calibration),
        f"The bonds miss its stiffness by {error:.4f} % (status: {calibration.status}).",
        *([plane] if lattice.plane else []),
        "",
        "The neighbor at the grid offset (i, j, k) is at xi = i cell[0] + j cell[1] + k cell[2].",
        "With the relative displacement eta, it pulls on the particle with the force per volume",
        "",
        "    f = omega * c * s * volume * (xi + eta) / |xi + eta|,",
        "    s = (|xi + eta| - |xi|) / |xi|,",
        "",
        "and density * acceleration is the sum of f over all neighbors. The micromodulus c does",
        "not include omega or the neighbor's volume: use all three as they are given here.",
        "",
        f"Units: length {units.length}, volume {units.symbol(Quantity.VOLUME)}, "
        f"c {units.symbol(Quantity.MICROMODULUS)}, stress {units.stress}; omega has none.",
        f"With time in {units.time}, density is in {units.density}.",
    ]


def cell_rows(calibration: Calibration, units: UnitSystem) -> list[str]:
    cell = calibration.neighborhood.cell
    assert cell is not None
    steps = units.from_base(Quantity.LENGTH, cell) + 0.0
    return [", ".join(map(repr, row)) for row in steps.tolist()]


def folded_table(calibration: Calibration, units: UnitSystem) -> Floats:
    """c, ω and ΔV of one bond of each opposite pair: the one whose first offset ≠ 0 is positive."""
    half = calibration.neighborhood.folded
    names = ("micromodulus", "omega", "volume")
    return np.column_stack([bond_column(calibration, name, units, half) for name in names])
