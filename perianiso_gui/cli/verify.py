"""`perianiso verify`: have LAMMPS measure the stiffness of the calibrated bonds."""

import argparse
from typing import Any

from perianiso_gui.calibration.calibrate import calibrate
from perianiso_gui.cli.console import format_matrix, note, print_json, shell_progress
from perianiso_gui.cli.setup_options import add_setup_options, project_from
from perianiso_gui.elasticity.units import Quantity
from perianiso_gui.report.sizes import size_rows, sizes_json

DISAGREES = 1


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "verify",
        help="have LAMMPS measure the stiffness of the bonds",
        description="Calibrate, strain a periodic block in LAMMPS, and set the stiffness that it "
        f"measures beside the achieved one. The exit status is {DISAGREES} if they disagree.",
    )
    add_setup_options(parser)
    add_ranks_option(parser)
    parser.add_argument("--json", action="store_true", help="print the result as one JSON object")
    parser.set_defaults(run=run)


def add_ranks_option(parser: Any) -> None:
    parser.add_argument("--ranks", type=int, default=1, metavar="N", help="MPI ranks (default: 1)")


def run(args: argparse.Namespace) -> int:
    from perianiso_gui.lammps.lattice.verification import verification_deck, verify

    project = project_from(args)
    units = project.units
    with shell_progress() as progress:
        calibration = calibrate(project.setup, progress)
        deck = verification_deck(calibration, units)
        note(deck.describe()[0])
        check = verify(deck, args.ranks, progress)
    if args.json:
        print_json(
            {
                "agrees": check.agrees,
                "relative_difference": check.difference,
                "measured_gpa": check.measured.tolist(),
                "achieved_gpa": check.achieved.tolist(),
                "lammps_version": check.version,
                "ranks": check.ranks,
                "match": calibration.setup.match,
                **sizes_json(calibration),
            }
        )
    else:
        print(check.summary)
        print(f"The achieved stiffness is {calibration.error_percent:.4f} % off the material's.")
        for name, value in size_rows(calibration, units).items():
            if value:
                print(f"{name}: {value}")
        for title, matrix in (
            (f"Measured by LAMMPS {check.version}", check.measured),
            ("Achieved", check.achieved),
        ):
            print(f"\n{title} [{units.label(Quantity.STRESS)}]")
            print(format_matrix(units.from_base(Quantity.STRESS, matrix)))
    return 0 if check.agrees else DISAGREES
