"""`perianiso calibrate`: find the micromoduli, report the fit and export."""

import argparse
import textwrap
from dataclasses import replace
from typing import Any

from perianiso_gui.calibration.calibrate import calibrate
from perianiso_gui.calibration.result import Calibration
from perianiso_gui.calibration.verdict import verdict
from perianiso_gui.cli.console import format_matrix, print_json, shell_progress
from perianiso_gui.cli.setup_options import add_setup_options, project_from
from perianiso_gui.elasticity.units import Quantity, UnitSystem
from perianiso_gui.formats.bond_csv import write_bond_csv
from perianiso_gui.formats.report import figures, matrices
from perianiso_gui.formats.summary import summary
from perianiso_gui.formats.view_settings import CUTS


def add_parser(subparsers: Any) -> None:
    purpose = "find a micromodulus for every bond"
    parser = subparsers.add_parser("calibrate", help=purpose, description=purpose.capitalize())
    add_setup_options(parser)
    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print the result as one JSON object")
    add("--csv", metavar="FILE", help="write the table of bonds")
    add("--image", metavar="FILE.png", help="draw the neighborhood")
    add("--cut", choices=[cut for cut in CUTS if cut != "free"], help="the view that is drawn")
    add(
        "--image-size",
        type=int,
        nargs=2,
        default=(1600, 1200),
        metavar=("WIDTH", "HEIGHT"),
        help="in pixels (default: 1600 1200)",
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    project = project_from(args)
    with shell_progress() as progress:
        calibration = calibrate(project.setup, progress)
        if args.image:
            from perianiso_gui.scene.picture import write_picture  # loads VTK

            view = replace(project.view, cut=args.cut or project.view.cut)
            write_picture(calibration, args.image, project.units, view, tuple(args.image_size))
        if args.csv:
            write_bond_csv(calibration, args.csv, project.units, progress)
    if args.json:
        print_json(summary(calibration, project.units))
    else:
        print(_report(calibration, project.units))
    return 0


def _report(calibration: Calibration, units: UnitSystem) -> str:
    judgement = verdict(calibration)
    lines = [f"{judgement.headline}.", textwrap.fill(judgement.explanation, 80), ""]
    lines += [f"{figure.name:<22}{figure.value}" for figure in figures(calibration, units)]
    tables = matrices(calibration, units)
    for title, matrix in tables.items():
        heading = f"\n{title} [{units.label(Quantity.STRESS)}]"
        lines += [heading, format_matrix(matrix, tables["Target"].max())]
    return "\n".join(lines)
