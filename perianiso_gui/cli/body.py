"""`perianiso body`: calibrate every particle of a mesh, report the fit and export."""

import argparse
import textwrap
from dataclasses import replace
from pathlib import Path
from typing import Any

from perianiso_gui.body.mechanics.pull import AXES, Pull, pull
from perianiso_gui.body.mechanics.time_step import time_step
from perianiso_gui.cli import body_lammps
from perianiso_gui.cli.block_options import with_blocks
from perianiso_gui.cli.body_options import add_body_options, body_project
from perianiso_gui.cli.console import format_moduli, note, print_json, shell_progress
from perianiso_gui.cli.outputs import check_outputs
from perianiso_gui.cli.picture_options import add_picture_options
from perianiso_gui.cli.verify import DISAGREES
from perianiso_gui.elasticity.units import UnitSystem
from perianiso_gui.errors import InputError
from perianiso_gui.formats.atomic import make_folder
from perianiso_gui.formats.exports.body.catalog import BODY_EXPORTS, BodyExport
from perianiso_gui.formats.exports.vtk_file import check_vtk_name
from perianiso_gui.report.body import (
    blocks_json,
    body_figures,
    body_json,
    pull_json,
    pull_table,
    time_step_text,
)
from perianiso_gui.report.numbers import short
from perianiso_gui.workspace.plan.mesh_file import MeshFile
from perianiso_gui.workspace.project import Project
from perianiso_gui.workspace.solved_body import BodyRequest, SolvedBody, plan_of
from perianiso_gui.workspace.view_settings import BODY_COLORINGS

_LISTED_BLOCKS = 20


def add_parser(subparsers: Any) -> None:
    purpose = "find a micromodulus for every pair of a mesh, surfaces and all"
    parser = subparsers.add_parser("body", help=purpose, description=purpose.capitalize())
    add_body_options(parser)
    group = parser.add_argument_group("output")
    add = group.add_argument
    add("--pull", choices=AXES, help="pull it between two grips, and give its apparent modulus")
    add("--json", action="store_true", help="print the result as one JSON object")
    for key, export in BODY_EXPORTS.items():
        add(f"--{key}", metavar=f"FILE{export.suffix}", help=f"write {export.holds}")
    add_picture_options(group, "body", BODY_COLORINGS, "stiffness")
    body_lammps.add_lammps_options(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    project = body_project(args)
    _check_flags(project, args)
    project, solved = _solve(project, args)
    result, units = solved.result, project.units
    densities = plan_of(project).densities(result.body, project.simulation.density)
    if args.lammps:
        make_folder(args.lammps)  # the other files may go there too
    with shell_progress() as progress:
        pulled = pull(result, args.pull, progress) if args.pull else None
        step = None if densities is None else time_step(result, densities, progress)
        if args.image:
            _draw(solved, project, args)
        for export, path in _requested(args):
            export.writer(result, path, units, progress)
    for export, path in _requested(args):
        if caution := export.caution(result, path):
            note(caution)
    body_lammps.write_deck(result, densities, project, args)
    check = body_lammps.verification(result, units, args)
    if args.json:
        keys = body_json(result, solved.verdict, units)
        keys |= {} if step is None else {"time_step_s": step}
        keys |= {} if check is None else body_lammps.verification_json(check)
        print_json(keys | ({} if pulled is None else {"pull": pull_json(pulled)}))
    else:
        print(_report(solved, step, pulled, units))
        if check is not None:
            print(f"\n{check.summary}")
    _warn(solved)
    return 0 if check is None or check.agrees else DISAGREES


def _solve(project: Project, args: argparse.Namespace) -> tuple[Project, SolvedBody]:
    plan = plan_of(project)
    with shell_progress() as progress:
        reading = plan.read(progress)
    for text in reading.notes:
        note(f"Note: {text}")
    if isinstance(plan.mesh, MeshFile) and (changed := plan.mesh.change_warning()):
        note(f"Warning: {changed}")
    project = replace(project, body=with_blocks(plan, reading.body, args))
    request = BodyRequest.of(project)
    files = [each for export, path in _requested(args) for each in export.paths(path)]
    check_outputs([args.image, *files], args.lammps)
    body_lammps.check_lammps_needs(project, reading.body, args)
    if not request.breaks and (args.interface_toughness or args.color_by == "stretch"):
        flag = "--interface-toughness" if args.interface_toughness else "--color-by stretch"
        raise InputError(f"{flag} needs a fracture energy. Add --fracture-energies.")
    with shell_progress() as progress:
        solved = SolvedBody.of(request, reading, progress)
    settled = {"thickness": args.thickness}
    for field, text in solved.doubts(project.units).items():
        if settled.get(field) is None:
            note(f"Warning: {text}")
    return project, solved


def _check_flags(project: Project, args: argparse.Namespace) -> None:
    """Refuse what can be refused before the mesh is read."""
    if args.image and Path(args.image).suffix.lower() not in ("", ".png"):
        raise InputError(f"Pictures are written as PNG. End the name {args.image} in .png.")
    if args.vtk:
        check_vtk_name(args.vtk)
    for export, _ in _requested(args):
        export.check(project.setup)
    if args.pull == "z" and project.setup.lattice.plane:
        raise InputError("A plane body cannot be pulled along z. Pull along x or y.")
    body_lammps.check_lammps_flags(args)


def _requested(args: argparse.Namespace) -> list[tuple[BodyExport, Path]]:
    return [(e, Path(path)) for key, e in BODY_EXPORTS.items() if (path := getattr(args, key))]


def _draw(solved: SolvedBody, project: Project, args: argparse.Namespace) -> None:
    from perianiso_gui.scene.body.picture import write_body_picture  # loads VTK

    view = replace(project.view, cut=args.cut or project.view.cut)
    view = replace(view, body_coloring=args.color_by or view.body_coloring)
    write_body_picture(solved.result, args.image, project.units, view, tuple(args.image_size))


def _report(solved: SolvedBody, step: float | None, pulled: Pull | None, units: UnitSystem) -> str:
    result = solved.result
    lines = [f"{solved.verdict.headline}.", textwrap.fill(solved.verdict.explanation, 80), ""]
    rows = [("Mesh", solved.reading.format), ("Match", result.setup.match)]
    rows += [(name, value) for name, value, _ in body_figures(result, units) if value]
    rows.append(("Time step", "needs --density" if step is None else time_step_text(step, units)))
    blocks = blocks_json(result)
    for block in blocks[:_LISTED_BLOCKS]:
        angles = ", ".join(short(angle) for angle in block["orientation_deg"])
        name = f" ({block['name']})" if block["name"] else ""
        text = f"{block['particles']:,} particles of {block['material']} at ({angles})°{name}"
        rows.append((f"Block {block['id']}", text))
    if len(blocks) > _LISTED_BLOCKS:
        rows.append(("", f"and {len(blocks) - _LISTED_BLOCKS:,} more blocks"))
    lines += [f"{name:<22}{value}" for name, value in rows]
    if pulled is not None:
        caption, moduli, limits = pull_table(pulled, units)
        lines += ["", caption, *format_moduli(moduli), textwrap.fill(limits, 80)]
    return "\n".join(lines)


def _warn(solved: SolvedBody) -> None:
    """Last and on standard error, so that neither the figures nor a pipe can bury it."""
    for text in solved.verdict.warnings:
        note(f"WARNING: {text}")
    if horizon := solved.verdict.working_horizon:
        note(f"Remedy: --horizon {horizon:g}")
    if solved.verdict.young_warning:
        note("Remedy: --match young, or --match exact")
