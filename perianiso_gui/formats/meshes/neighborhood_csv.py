"""A neighborhood as a table of bond vectors and volumes."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from perianiso_gui.elasticity.units import DEFAULT_UNITS, Quantity, UnitSystem
from perianiso_gui.errors import InputError
from perianiso_gui.formats.atomic import PathLike
from perianiso_gui.formats.text.characters import plain, quoted
from perianiso_gui.formats.text.encodings import read_text
from perianiso_gui.formats.text.grid import Grid, Row, grid_of, starts_comment, value_of
from perianiso_gui.formats.text.numerals import number_in
from perianiso_gui.lattice.bond_list import BondList
from perianiso_gui.lattice.neighborhood import MAX_BONDS
from perianiso_gui.progress import Progress, silent
from perianiso_gui.types import Floats

#: Room for an exported table of the most bonds.
MAX_BYTES = 400_000_000
_LINES_AT_ONCE = 20_000

#: The headings of each column, in lower case and without spaces or underscores.
_HEADINGS = {
    "x": ("xix", "xi1", "x", "dx"),
    "y": ("xiy", "xi2", "y", "dy"),
    "z": ("xiz", "xi3", "z", "dz"),
    "volume": ("volume", "vol", "v", "dv"),
}
#: Units of length as powers of ten of a metre.
_LENGTHS = {"m": 0, "cm": -2, "mm": -3, "um": -6, "nm": -9}
_HEADING = re.compile(r"([^\[(]*)(?:[\[(]([^\])]*)[\])])?")
_LAYOUT = "Give four columns, in the order x, y, z, volume or under those headings."


class _Column(NamedTuple):
    name: str
    place: int
    #: Its unit of length as a power of ten of a metre, if the heading states one.
    exponent: int | None = None


def read_neighborhood_csv(
    path: PathLike, units: UnitSystem = DEFAULT_UNITS, progress: Progress = silent
) -> BondList:
    """One bond a row. Numbers are in `units`, unless the headings state theirs: `x [mm]`."""
    try:
        table = _table(read_text(path, MAX_BYTES), units, progress)
        return BondList(table[:, :3], table[:, 3], Path(path).name)
    except InputError as error:
        named = Path(path).name in str(error)
        raise InputError(
            str(error) if named else f"{Path(path).name}: {error}", "bond_list"
        ) from error


def _table(text: str, units: UnitSystem, progress: Progress) -> Floats:
    # Twice the limit leaves room for a blank line after each row.
    if text.count("\n") > 2 * MAX_BONDS + _LINES_AT_ONCE:
        raise InputError(f"The limit is {MAX_BONDS:,} bonds. List fewer.")
    lines = text.rstrip().split("\n")
    size = math.ceil(len(lines) / math.ceil(len(lines) / _LINES_AT_ONCE))
    blocks: list[Floats] = []
    for start in range(0, len(lines), size):
        progress(start / len(lines), "Reading the bonds")
        grid = grid_of(list(enumerate(lines[start : start + size], start + 1)))
        rows = grid.rows
        if not blocks:
            columns, width, rows = _layout(rows)
        rows = [row for row in rows if not starts_comment(row.cells[0])]
        blocks.append(_numbers(grid, rows, columns, width))
    numbers, table = np.concatenate(blocks), np.zeros((sum(map(len, blocks)), 4))
    for values, column, exponent in zip(
        numbers.T, columns, _exponents(columns, units), strict=True
    ):
        power = exponent * (3 if column.name == "volume" else 1)
        table[:, list(_HEADINGS).index(column.name)] = values / 10.0**-power
    return table


def _layout(rows: Sequence[Row]) -> tuple[list[_Column], int, Sequence[Row]]:
    """The columns to read, how many there are in all, and the rows of bonds."""
    for number, row in enumerate(rows):
        headings = _headings(row)
        columns = _named_columns(headings)
        if {"x", "y", "volume"} <= {column.name for column in columns}:
            # Without z the bonds are plane, unless z may be there under another heading.
            if len(columns) == 3 and sum(map(bool, headings)) > 3:
                raise InputError(f"Line {row.line} has no heading z. {_LAYOUT}")
            return columns, len(headings), rows[number + 1 :]
        places = [place for place, cell in enumerate(row.cells) if cell]
        if starts_comment(row.cells[0]) or len(places) < 2:
            continue
        count = sum(number_in(cell) is not None for cell in row.cells)
        if len(places) == 4 and count >= 2:
            unnamed = [_Column(*column) for column in zip(_HEADINGS, places, strict=True)]
            return unnamed, places[-1] + 1, rows[number:]
        if count >= 3:
            raise InputError(f"Line {row.line} has {len(places)} values. {_LAYOUT}")
        if len(columns) >= 2 or len(places) == 4:
            raise InputError(f"The headings {quoted(row.text)} are not known. {_LAYOUT}")
    raise InputError(f"No bonds were found. {_LAYOUT}")


def _headings(row: Row) -> list[str]:
    """The cells, without a comment sign, and with units that spaces cut off joined on again."""
    headings: list[str] = []
    for cell in row.cells[row.cells[0] == "#" :]:
        if headings and cell.startswith(("[", "(")):
            headings[-1] += cell
        else:
            headings.append(cell)
    return headings


def _named_columns(headings: Sequence[str]) -> list[_Column]:
    found: dict[str, list[tuple[int, str | None]]] = {}
    for place, heading in enumerate(headings):
        if match := _HEADING.fullmatch(plain(heading)):
            key = re.sub(r"[\s_#]", "", match[1].lower()).replace("ξ", "xi").replace("δ", "d")
            found.setdefault(key, []).append((place, match[2]))
    columns = []
    for name, keys in _HEADINGS.items():
        candidates = [candidate for key in keys for candidate in found.get(key, [])]
        if len(candidates) > 1:
            both = " and ".join(quoted(headings[place]) for place, _ in candidates[:2])
            raise InputError(f"Both {both} may be the bond's {name}. Rename or remove one.")
        columns += [_Column(name, place, _exponent(name, unit)) for place, unit in candidates]
    return columns


def _exponent(name: str, unit: str | None) -> int | None:
    if unit is None:
        return None
    cubed = "^3" if name == "volume" else ""
    known = {length + cubed: exponent for length, exponent in _LENGTHS.items()}
    spelled = re.sub(r"(\^|\*\*)?3", "^3", unit.replace(" ", "").lower().replace("μ", "u"))
    if spelled not in known:
        raise InputError(
            f"The unit {quoted(unit)} of {name} is not known. Use one of: {', '.join(known)}."
        )
    return known[spelled]


def _exponents(columns: Sequence[_Column], units: UnitSystem) -> list[int]:
    default = units.exponent(Quantity.LENGTH)
    stated = {column.exponent for column in columns}
    if None in stated and stated - {None, default}:
        raise InputError("Some headings state a unit and some do not. State it in all of them.")
    return [default if column.exponent is None else column.exponent for column in columns]


def _numbers(grid: Grid, rows: Sequence[Row], columns: Sequence[_Column], width: int) -> Floats:
    last = max(column.place for column in columns)
    for row in rows:
        if len(row.cells) <= last or any(row.cells[width:]):
            raise InputError(
                f"Line {row.line} has {len(row.cells)} cells where {width} are expected. "
                "Give every bond the same columns."
            )
    cells = [row.cells[column.place] for row in rows for column in columns]
    mark, _ = grid.decimal_mark(cells)
    if mark == ".":
        with suppress(ValueError):  # plain numbers, the usual case, are read ten times faster
            values = np.array([float(cell) for cell in cells])
            if np.isfinite(values).all():
                return values.reshape(-1, len(columns))
    values = np.array([value_of(cell, mark) for cell in cells], dtype=float)
    for bad in np.flatnonzero(~np.isfinite(values))[:1]:
        row, column = rows[bad // len(columns)], columns[bad % len(columns)]
        raise InputError(
            f"In line {row.line}, the {column.name} {quoted(cells[bad])} is not a finite number. "
            "Correct it or remove the line."
        )
    return values.reshape(-1, len(columns))
