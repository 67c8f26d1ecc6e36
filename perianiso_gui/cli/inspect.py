"""perianiso inspect: what was read, its symmetry and its moduli."""

import argparse
from typing import Any

from perianiso_gui.cli.console import format_matrix, print_json
from perianiso_gui.cli.material_options import add_material_options, material_from
from perianiso_gui.elasticity import voigt
from perianiso_gui.elasticity.symmetry import symmetry_of


def add_parser(subparsers: Any) -> None:
    summary = "show what was read, its symmetry and its moduli"
    parser = subparsers.add_parser("inspect", help=summary, description=summary.capitalize())
    add_material_options(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    material = material_from(args)
    stiffness = material.oriented
    moduli = {
        "voigt": stiffness.voigt_moduli,
        "reuss": stiffness.reuss_moduli,
        "hill": stiffness.hill_moduli,
    }
    cauchy_error = voigt.percent_off(voigt.cauchy_part(stiffness.matrix), stiffness.matrix)
    if args.json:
        print_json(
            {
                "name": material.name,
                "stiffness_gpa": stiffness.matrix.tolist(),
                "symmetry": symmetry_of(stiffness),
                "anisotropy_index": stiffness.anisotropy_index,
                "cauchy_error_percent": cauchy_error,
                "moduli_gpa": {name: pair._asdict() for name, pair in moduli.items()},
            }
        )
        return 0
    print(f"{material.name}: {symmetry_of(stiffness)}")
    print(f"\nStiffness [GPa]\n{format_matrix(stiffness.matrix)}\n")
    for name, (bulk, shear) in moduli.items():
        print(f"{name.capitalize():6} bulk {bulk:.5g} GPa, shear {shear:.5g} GPa")
    print(f"Anisotropy index A^U: {stiffness.anisotropy_index:.4f}")
    print(f"Error that Cauchy's relations force: {cauchy_error:.4f} %")
    return 0
