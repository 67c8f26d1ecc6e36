"""The flags that describe a setup, shared by the subcommands."""

import argparse
from dataclasses import replace
from typing import Any

from perianiso_gui.calibration.setup import SOLVERS, Setup
from perianiso_gui.cli.material_options import add_material_options, material_from
from perianiso_gui.elasticity.material import Material
from perianiso_gui.elasticity.units import DEFAULT_UNITS, UNIT_SYSTEMS, Quantity, UnitSystem
from perianiso_gui.errors import InputError
from perianiso_gui.formats.project import Project
from perianiso_gui.lattice.influence import INFLUENCES
from perianiso_gui.lattice.lattice import Lattice
from perianiso_gui.lattice.shapes import SHAPES


def add_setup_options(parser: argparse.ArgumentParser) -> None:
    add_material_options(parser)
    add_lattice_options(parser)


def add_lattice_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("lattice").add_argument
    add("--shape", choices=SHAPES, help="shape of the neighborhood (default: sphere)")
    add("--horizon", type=float, metavar="M", help="of a sphere or cube, in spacings (default: 6)")
    add(
        "--semi-axes",
        type=float,
        nargs=3,
        metavar=("A", "B", "C"),
        help="of a cuboid or ellipsoid, in spacings (default: 4 5 6)",
    )
    add("--spacing", type=float, metavar="DX", help="of the grid (default: 1 m)")
    add("--influence", metavar="FUNCTION", help=f"{', '.join(INFLUENCES)} (default: inverse)")
    add(
        "--rotate",
        type=float,
        nargs=3,
        metavar=("AX", "AY", "AZ"),
        help="turn the lattice by Rx Ry Rz, in degrees; the material stays",
    )
    add = parser.add_argument_group("solver").add_argument
    add("--lower", type=float, metavar="C", help="least micromodulus (default: 0; -inf for none)")
    add("--upper", type=float, metavar="C", help="greatest micromodulus (default: none)")
    add("--solver", choices=SOLVERS, help="method for the bounds (default: auto)")
    parser.add_argument(
        "--unit-system",
        type=str.lower,
        choices=UNIT_SYSTEMS,
        help="units of lengths, bounds, results and exports (default: gpa-m)",
    )


def units_from(args: argparse.Namespace, default: UnitSystem = DEFAULT_UNITS) -> UnitSystem:
    return UNIT_SYSTEMS[args.unit_system] if args.unit_system else default


def project_from(args: argparse.Namespace) -> Project:
    return Project(setup_for(material_from(args), args), units_from(args))


def setup_for(material: Material, args: argparse.Namespace) -> Setup:
    return _with_flags(Setup(material), args, units_from(args))


def _with_flags(setup: Setup, args: argparse.Namespace, units: UnitSystem) -> Setup:
    bounds = {
        name: units.to_base(Quantity.MICROMODULUS, value)
        for name, value in _given(lower=args.lower, upper=args.upper).items()
    }
    return replace(
        setup,
        lattice=_lattice(setup.lattice, args, units),
        bounds=replace(setup.bounds, **bounds),
        solver=args.solver or setup.solver,
    )


def _lattice(lattice: Lattice, args: argparse.Namespace, units: UnitSystem) -> Lattice:
    changes = _given(
        shape=args.shape,
        horizon=args.horizon,
        semi_axes=args.semi_axes,
        influence=args.influence,
        rotation=args.rotate,
    )
    if args.spacing is not None:
        changes["spacing"] = units.to_base(Quantity.LENGTH, args.spacing)
    lattice = replace(lattice, **changes)
    if SHAPES[lattice.shape].three_axes and args.horizon is not None:
        raise InputError(f"--horizon does not size the shape {lattice.shape}. Use --semi-axes.")
    if not SHAPES[lattice.shape].three_axes and args.semi_axes is not None:
        raise InputError("--semi-axes needs --shape cuboid or --shape ellipsoid.")
    return lattice


def _given(**flags: Any) -> dict[str, Any]:
    return {name: value for name, value in flags.items() if value is not None}
