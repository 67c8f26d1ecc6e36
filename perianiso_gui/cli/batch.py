"""perianiso batch: many materials on one lattice."""

import argparse
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from perianiso_gui.analysis.verdict import YOUNG_PERCENT, verdict
from perianiso_gui.calibration.calibrate import calibrate
from perianiso_gui.calibration.setup import Setup
from perianiso_gui.cli.console import note, shell_progress
from perianiso_gui.cli.material_options import (
    add_orientation_options,
    add_reading_options,
    conventions_from,
    oriented,
    stored_material,
)
from perianiso_gui.cli.setup_options import add_lattice_options, setup_for, units_from
from perianiso_gui.elasticity.conventions import Conventions
from perianiso_gui.elasticity.material import Material
from perianiso_gui.elasticity.presets import preset
from perianiso_gui.elasticity.units import UnitSystem
from perianiso_gui.errors import InputError
from perianiso_gui.formats.atomic import make_folder
from perianiso_gui.formats.exports.batch_csv import write_batch_summary
from perianiso_gui.formats.exports.bond_csv import write_bond_csv
from perianiso_gui.formats.file_names import safe_stem
from perianiso_gui.formats.inputs import spare
from perianiso_gui.formats.materials.file import entries_in_file
from perianiso_gui.formats.materials.reading import Entry, interpret
from perianiso_gui.progress import Progress
from perianiso_gui.report.batch import Outcome

_SUMMARY = "summary.csv"
_WARNINGS_SHOWN = 20


def add_parser(subparsers: Any) -> None:
    summary = "calibrate many materials on one lattice"
    parser = subparsers.add_parser("batch", help=summary, description=summary.capitalize())
    parser.add_argument(
        "materials",
        nargs="+",
        metavar="MATERIAL",
        help="files, tables with a material in each row, presets or names in your library",
    )
    parser.add_argument("--out", required=True, metavar="DIR", help=f"folder for {_SUMMARY}")
    parser.add_argument(
        "--bond-tables", action="store_true", help="also write each material's bonds as CSV"
    )
    add_reading_options(parser)
    add_orientation_options(parser)
    add_lattice_options(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    # What is wrong with the flags is refused once, and not for every material.
    setup = setup_for(oriented(preset("pyroceram"), args), args)
    setup.lattice.neighborhood()
    batch = _Batch(args, setup, conventions_from(args), units_from(args), Path(args.out))
    target = batch.folder / _SUMMARY
    make_folder(batch.folder)
    outcomes = []
    with shell_progress() as progress:
        jobs = [job for name in args.materials for job in _jobs(name, progress)]
        # The number keeps names apart that differ only in case or punctuation.
        digits = len(str(len(jobs)))
        tables = [f"{n:0{digits}}_{safe_stem(job.name)}.csv" for n, job in enumerate(jobs, 1)]
        for name in (_SUMMARY, *(tables if args.bond_tables else ())):
            spare(batch.folder / name)
        for done, (job, table) in enumerate(zip(jobs, tables, strict=True)):
            progress(done / len(jobs), f"Calibrating {len(jobs):,} materials")
            outcomes.append(batch.outcome(job, table))
    write_batch_summary(target, outcomes, batch.units)
    _report(outcomes, batch.assumptions, target)
    _advise_on_match(outcomes, setup.match, args.bond_tables)
    if not any(outcome.figures for outcome in outcomes):
        raise InputError("No material could be calibrated. See the messages above.")
    return 0


def _jobs(name: str, progress: Progress) -> Iterator[Material | Entry | Outcome]:
    try:
        material = stored_material(name)
        yield from [material] if material else entries_in_file(name, progress)
    except InputError as error:
        yield Outcome(name, name, messages=(str(error),))


@dataclass
class _Batch:
    args: argparse.Namespace
    setup: Setup
    chosen: Conventions
    units: UnitSystem
    folder: Path
    assumptions: Counter[str] = field(default_factory=Counter)

    def outcome(self, job: Material | Entry | Outcome, table: str) -> Outcome:
        if isinstance(job, Outcome):
            return job
        outcome = Outcome(job.name, job.source if isinstance(job, Material) else job.where)
        try:
            if isinstance(job, Entry):
                reading = interpret(job, self.chosen, file_first=True)
                self.assumptions[f"{job.file}: {reading.assumptions}"] += 1
                outcome = replace(outcome, messages=reading.notes, warnings=reading.warnings)
                job = reading.material
            calibration = calibrate(
                replace(self.setup, material=oriented(job, self.args)), live=True
            )
        except InputError as error:
            return replace(outcome, messages=(self.units.explain(error),))
        if calibration.status == "nearest":
            outcome = replace(
                outcome, warnings=(*outcome.warnings, verdict(calibration).explanation)
            )
        if self.args.bond_tables:
            outcome = replace(outcome, bond_table=table)
            write_bond_csv(calibration, self.folder / table, self.units)
        return outcome.with_figures(calibration, self.units)


def _advise_on_match(outcomes: list[Outcome], match: str, bond_tables: bool) -> None:
    deviations = (float(o.figures["young_deviation_percent"]) for o in outcomes if o.figures)
    if match == "stiffness" and (off := sum(abs(d) > YOUNG_PERCENT for d in deviations)):
        note(
            f"Warning: Young's modulus is over {YOUNG_PERCENT:g} % off for {off:,} of these "
            "materials. --match young and --match exact cure that."
        )
    if match == "exact" and bond_tables:
        note("The bonds are half of each model: a .coupling.csv beside each table has the rest.")


def _report(outcomes: list[Outcome], assumptions: Counter[str], target: Path) -> None:
    for text, count in assumptions.items():
        note(text + (f" ({count:,} materials)" if count > 1 else ""))
    warnings = [f"Warning: {o.name} ({o.source}): {text}" for o in outcomes for text in o.warnings]
    for text in warnings[:_WARNINGS_SHOWN]:
        note(text)
    if len(warnings) > _WARNINGS_SHOWN:
        note(f"{len(warnings) - _WARNINGS_SHOWN:,} more warnings are in {target}.")
    for outcome in outcomes:
        if not outcome.figures:
            note(f"Refused {outcome.name}: {outcome.messages[0]}")
    counts = Counter(outcome.status for outcome in outcomes)
    tally = ", ".join(
        f"{counts[status]:,} {status}" for status in ("matched", "nearest", "refused")
    )
    print(f"{tally}: see {target}")
