"""The figures of a simulation as JSON, as lines of text and as tables."""

import numpy as np

from perianiso_gui.analysis.dispersion import Dispersion
from perianiso_gui.analysis.fracture import CUTS, Fracture
from perianiso_gui.analysis.simulation import SimulationFigures
from perianiso_gui.elasticity.units import Quantity, UnitSystem
from perianiso_gui.formats.atomic import PathLike
from perianiso_gui.formats.numbers import direction, short
from perianiso_gui.formats.table_csv import write_table_csv


def simulation_json(figures: SimulationFigures) -> dict[str, object]:
    """Each key names its unit, which no choice of unit system changes."""
    keys: dict[str, object] = {}
    if step := figures.time_step:
        keys["time_step_s"] = step.critical
        keys["silling_askari_time_step_s"] = step.silling_askari
    if waves := figures.dispersion:
        keys["target_wave_speeds_m_s"] = waves.material_speeds.tolist()
        keys["achieved_wave_speeds_m_s"] = waves.bond_speeds.tolist()
    if cracks := figures.fracture:
        keys["critical_stretch"] = cracks.critical_stretch
        keys["fracture_energy_min_j_m2"] = cracks.weakest.energy
        keys["fracture_energy_max_j_m2"] = cracks.toughest.energy
    return keys


def simulation_rows(figures: SimulationFigures, units: UnitSystem) -> list[tuple[str, str]]:
    """A name and a value for each figure. Fracture energies keep the unit they are entered in."""

    def shown(quantity: Quantity, *values: float) -> str:
        numbers = ", ".join(short(units.from_base(quantity, float(value)), 5) for value in values)
        return f"{numbers} {units.label(quantity)}"

    rows = []
    if step := figures.time_step:
        if step.critical is None:
            exact = "not known for listed bonds; use the least bound of all your particles"
        else:
            ratio = step.critical / step.silling_askari
            exact = f"{shown(Quantity.TIME, step.critical)} ({ratio:.3g} × the bound)"
        rows.append(("Critical time step", exact))
        rows.append(("Silling–Askari bound", shown(Quantity.TIME, step.silling_askari)))
    if waves := figures.dispersion:
        rows.append(("Material wave speeds", shown(Quantity.SPEED, *waves.material_speeds)))
        rows.append(("Bond wave speeds", shown(Quantity.SPEED, *waves.bond_speeds)))
    if cracks := figures.fracture:
        rows.append(("Critical stretch", short(cracks.critical_stretch, 5)))
        for name, plane in (("Weakest plane", cracks.weakest), ("Toughest plane", cracks.toughest)):
            rows.append((name, f"{short(plane.energy, 4)} J/m², normal {direction(plane.normal)}"))
    for name, quantity, value in (
        ("Density", Quantity.DENSITY, figures.inputs.density),
        ("Fracture energy", Quantity.FRACTURE_ENERGY, figures.inputs.fracture_energy),
    ):
        if value is not None and units.exponent(quantity):
            unit = units.label(quantity)
            joint = ", in units of " if unit[0].isdigit() else " "
            rows.append((name, f"{short(units.from_base(quantity, value))}{joint}{unit}"))
    return rows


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
