"""A unit system as a deck has it."""

from perianiso_gui.elasticity.units import Quantity, UnitSystem


def unit_style(units: UnitSystem) -> str:
    """LAMMPS has a name for some systems. In lj it converts nothing, which suits all others."""
    return units.key if units.key in ("si", "cgs", "micro") else "lj"


def force_scale(units: UnitSystem) -> float:
    """How many of the system's units of force make one GPa·m²."""
    return units.from_base(Quantity.STRESS, 1.0) * units.from_base(Quantity.LENGTH, 1.0) ** 2


def force_unit(units: UnitSystem) -> str:
    power = units.exponents[0] + 2 * units.exponents[1]
    return {9: "GN", 0: "N", -5: "dyn", -9: "nN"}.get(power, f"1e{power} N")
