"""The MATERIAL argument and the options that say how to read it."""

import argparse
from pathlib import Path

from perianiso_gui.cli.console import note
from perianiso_gui.elasticity.material import Material
from perianiso_gui.elasticity.presets import preset, presets
from perianiso_gui.elasticity.units import STRESS_UNITS
from perianiso_gui.errors import InputError
from perianiso_gui.formats.material_file import read_material


def add_material_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "material", metavar="MATERIAL", help=f"a file, or a preset: {', '.join(presets())}"
    )
    parser.add_argument(
        "--input-unit",
        metavar="UNIT",
        choices=STRESS_UNITS,
        help=f"unit of the numbers in the file: {', '.join(STRESS_UNITS)} (default: GPa)",
    )


def material_from(args: argparse.Namespace) -> Material:
    """The preset or file that MATERIAL names; what was assumed goes to standard error."""
    if args.material.lower() in presets():
        if args.input_unit not in (None, "GPa"):
            raise InputError("The presets are in GPa. Leave out --input-unit.")
        return preset(args.material)
    if not Path(args.material).exists():
        raise InputError(
            f"There is no file or preset {args.material!r}. "
            f"Give the path of a file, or one of: {', '.join(presets())}."
        )
    material = read_material(args.material, unit=args.input_unit)
    note(
        f"Read {args.material} as a Voigt stiffness in {args.input_unit or 'GPa'}, "
        "in the order 11 22 33 23 13 12."
    )
    return material
