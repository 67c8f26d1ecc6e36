"""The flag that gives the density."""

import argparse
from contextlib import suppress
from typing import Any

from perianiso_gui.cli.console import note
from perianiso_gui.elasticity.density import density_doubt
from perianiso_gui.formats.text.densities import parse_density
from perianiso_gui.formats.text.numerals import AmbiguousNumber


def add_density_option(group: Any) -> None:
    group.add_argument(
        "--density",
        metavar="RHO",
        help="in kg/m^3 in any unit system, or with its unit as in 2.7g/cm^3; gives the time step",
    )


def density_from(args: argparse.Namespace) -> float | None:
    """In kg/m³."""
    return None if args.density is None else density_in(args.density)


def density_in(text: str) -> float:
    with suppress(ValueError):
        return float(text)  # every spelling that Python has, such as 2_700
    try:
        return parse_density(text)
    except AmbiguousNumber:
        # Scripts have 7,850g/cm^3, which only a decimal comma makes a solid.
        if density_doubt(density := parse_density(text, ",")):
            raise
    note(f"Warning: The comma in {text} was read as a decimal comma: {density:g} kg/m^3.")
    return density


def warn_of_density(density: float | None, flag: str = "--density") -> None:
    if doubt := density_doubt(density):
        remedy = f" If that is meant, give {flag} {doubt.likely:g}." if doubt.likely else ""
        note(f"Warning: {doubt.text}{remedy}")
