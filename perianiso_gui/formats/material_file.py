"""A material from a plain 6×6 text file, and blocks of cells from a spreadsheet."""

import re
from pathlib import Path

import numpy as np

from perianiso_gui.elasticity.material import Material
from perianiso_gui.elasticity.stiffness import Stiffness
from perianiso_gui.elasticity.units import STRESS_UNITS
from perianiso_gui.errors import InputError, choose
from perianiso_gui.formats.atomic import PathLike
from perianiso_gui.formats.text import decimal_mark_of, number_in, quoted, read_text

MAX_BYTES = 1_000_000


def read_material(path: PathLike, *, unit: str | None = None) -> Material:
    """Read six rows of six numbers in Voigt order, in GPa unless `unit` names another."""
    gpa = choose(STRESS_UNITS, unit or "GPa", "unit")
    rows = parse_pasted_block(read_text(path, MAX_BYTES))
    return Material(Path(path).stem, Stiffness(np.array(rows) * gpa), Path(path).name)


def parse_pasted_block(text: str) -> list[list[float]]:
    """The numbers of a rectangular block of cells, row by row."""
    lines = {
        number: _cells(content)
        for number, line in enumerate(text.splitlines(), 1)
        if (content := line.partition("#")[0].strip())
    }
    mark = decimal_mark_of(cell for cells in lines.values() for cell in cells)
    rows: list[list[float]] = []
    for number, cells in lines.items():
        values = [number_in(cell, mark) for cell in cells]
        if None in values:
            column = values.index(None)
            raise InputError(
                f"Line {number}, column {column + 1}: {quoted(cells[column])} is not a number. "
                "Give numbers only."
            )
        if rows and len(values) != len(rows[0]):
            raise InputError(
                f"Line {number} has {len(values)} numbers but the first has {len(rows[0])}. "
                "Give the same count in each."
            )
        rows.append([value for value in values if value is not None])
    if not rows:
        raise InputError("There are no numbers. Give six rows of six.")
    return rows


def _cells(line: str) -> list[str]:
    for separator in "\t;":
        if separator in line:
            return line.split(separator)
    if re.search(r",\s", line) or (line.count(",") > 1 and " " not in line):
        return line.split(",")
    return line.split()
