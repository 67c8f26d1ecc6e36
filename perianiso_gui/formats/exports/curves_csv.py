"""The dispersion curves, and the fracture energy by direction, as CSV."""

import numpy as np

from perianiso_gui.analysis.dispersion import Dispersion
from perianiso_gui.analysis.fracture import CUTS, Fracture
from perianiso_gui.elasticity.units import Quantity, UnitSystem
from perianiso_gui.formats.exports.table_csv import write_table_csv
from perianiso_gui.types import PathLike


def write_dispersion_csv(waves: Dispersion, path: PathLike, units: UnitSystem) -> None:
    """For each branch, the bonds' angular frequency and the material's."""
    per_length, per_time = units.to_base(Quantity.LENGTH, 1.0), units.to_base(Quantity.TIME, 1.0)
    material = np.outer(waves.wavenumbers, waves.material_speeds)
    header = [f"wavenumber [rad/{units.length}]"] + [
        f"{name}_{branch + 1} [rad/{units.time}]"
        for name in ("bonds", "material")
        for branch in range(len(waves.material_speeds))
    ]
    columns = [waves.wavenumbers * per_length, waves.frequencies * per_time, material * per_time]
    write_table_csv(path, header, np.column_stack(columns).tolist())


def write_fracture_csv(cracks: Fracture, path: PathLike, units: UnitSystem) -> None:
    """The fracture energy as the crack's normal turns from one axis towards the next."""
    unit = units.symbol(Quantity.FRACTURE_ENERGY)
    names = [f"e{a + 1}_to_e{b + 1} [{unit}]" for a, b in CUTS[: len(cracks.energies)]]
    energies = units.from_base(Quantity.FRACTURE_ENERGY, cracks.energies)
    table = np.column_stack([np.degrees(cracks.angles).round(9), energies.T])
    write_table_csv(path, ["angle [deg]", *names], table.tolist())
