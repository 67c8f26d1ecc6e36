"""The material beside the model, in engineers' terms."""

from typing import NamedTuple

from perianiso_gui.analysis.moduli import engineering_constants
from perianiso_gui.analysis.youngs_modulus import is_isotropic, worst_deviation
from perianiso_gui.calibration.result import Calibration
from perianiso_gui.elasticity.engineering import is_modulus
from perianiso_gui.elasticity.units import Quantity, UnitSystem
from perianiso_gui.report.numbers import direction, engineering, formatted
from perianiso_gui.types import Floats

HEADINGS = ("Material", "Model", "Off by")
_ISOTROPIC = ("E1", "nu12", "G12", "K")


class Modulus(NamedTuple):
    name: str
    #: Under `HEADINGS`.
    cells: tuple[str, str, str]
    meaning: str


def moduli_caption(calibration: Calibration, units: UnitSystem) -> str:
    held = {None: "", "stress": ", in the plane", "strain": ", in the plane with e3 held"}
    return f"Moduli in {units.label(Quantity.STRESS)}{held[calibration.setup.lattice.plane]}"


def moduli(calibration: Calibration, units: UnitSystem) -> list[Modulus]:
    """One set if material and model are isotropic; else along the axes, and E where it is worst."""
    material, model = map(engineering_constants, (calibration.target, calibration.achieved))
    worst = worst_deviation(calibration)
    if worst.uniform and is_isotropic(calibration):
        return [_row(key.rstrip("12"), material[key], model[key], units) for key in _ISOTROPIC]
    rows = [_row(key, material[key], model[key], units) for key in material]
    if not worst.uniform:
        cells = _row("E", worst.target_gpa, worst.achieved_gpa, units).cells
        along = direction(worst.direction[: calibration.neighborhood.dimension])
        meaning = f"Young's modulus along {along}, where the model misses it most"
        rows.insert(calibration.neighborhood.dimension, Modulus("E worst", cells, meaning))
    return rows


def moduli_json(stiffness: Floats) -> dict[str, float]:
    constants = engineering_constants(stiffness)
    return {key + "_gpa" * is_modulus(key): value for key, value in constants.items()}


def _row(key: str, material: float, model: float, units: UnitSystem) -> Modulus:
    if is_modulus(key):
        shown = [engineering(units.from_base(Quantity.STRESS, x), 4) for x in (material, model)]
        off = f"{100 * (model / material - 1):+z.1f} %"
    else:
        # A ratio can be zero, or change its sign.
        shown = [formatted(round(x, 4), "zg") for x in (material, model)]
        off = formatted(model - material, "+z.3f")
    return Modulus(key.replace("nu", "ν"), (shown[0], shown[1], off), _meaning(key))


def _meaning(key: str) -> str:
    axes = [f"e{digit}" for digit in key if digit.isdigit()]
    if key[0] == "E":
        return "Young's modulus" + (f" along {axes[0]}" if axes else "")
    if key[0] == "G":
        return "The shear modulus" + (f" between {axes[0]} and {axes[1]}" if axes else "")
    if key == "K":
        return "The bulk modulus: pressure over the loss of volume, or of area in a plane"
    return "Poisson's ratio" + (f": along {axes[1]}, under a load along {axes[0]}" if axes else "")
