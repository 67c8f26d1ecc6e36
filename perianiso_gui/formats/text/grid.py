"""Text cut into rows of cells, whichever separator and decimal mark it uses."""

import csv
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from perianiso_gui.errors import InputError
from perianiso_gui.formats.text.characters import plain, quoted
from perianiso_gui.formats.text.numerals import AMBIGUOUS, decimal_mark_of, number_in

#: A piece of text with the number of the line that it came from.
Line = tuple[int, str]

_SAMPLE_LINES, _SAMPLE_LENGTH = 300, 2000
_SPREADSHEET_ERROR = re.compile(r"#\S+[!?]|#N/?\w|#{3,}")


class Row(NamedTuple):
    line: int
    cells: Sequence[str]

    @property
    def text(self) -> str:
        return " ".join(cell for cell in self.cells if cell)


@dataclass(frozen=True)
class Grid:
    """The rows that are not blank."""

    rows: Sequence[Row]
    separator: str = "\t"
    #: What a row is called in messages.
    row_word: str = "line"

    def place(self, row: Row) -> str:
        return f"{self.row_word} {row.line}"

    def decimal_mark(self, cells: Sequence[str]) -> tuple[str, tuple[str, ...]]:
        """The decimal mark of cells that belong together, and any warning about it."""
        if mark := decimal_mark_of(cells):
            return mark, ()
        match = next(filter(None, (AMBIGUOUS.fullmatch(plain(cell)) for cell in cells)), None)
        if match is None or (match[1] == "." and self.separator != ";"):
            return ".", ()
        if self.separator == ";":
            doubt = f"{match[0]} was read with a decimal point. Check that it is not thousands."
            return match[1], (doubt,) if match[1] == "." else ()
        raise InputError(
            f"The comma in {quoted(match[0])} may mark decimals or thousands, and no other number "
            "settles which. Write the numbers without thousands marks, or with a decimal point."
        )


def value_of(cell: str, decimal_mark: str) -> float | None:
    """A cell's number; the mark of its neighbors decides only what the cell leaves open."""
    return number_in(cell, decimal_mark if AMBIGUOUS.fullmatch(plain(cell)) else None)


def starts_comment(cell: str) -> bool:
    """A # sign; not that of a spreadsheet's error, such as #REF!."""
    return cell.startswith("#") and not _SPREADSHEET_ERROR.fullmatch(cell)


def numbered(text: str) -> list[Line]:
    return list(enumerate(text.split("\n"), 1))


def grid_of(lines: Sequence[Line], separator: str = "") -> Grid:
    lines = [line for line in lines if line[1].strip()]
    separator = separator or _separator([text for _, text in lines])
    rows = (Row(number, [c.strip() for c in cells]) for number, cells in _cut(lines, separator))
    return Grid([row for row in rows if any(row.cells)], separator)


def _cut(lines: Sequence[Line], separator: str) -> Iterable[tuple[int, list[str]]]:
    if separator == " ":
        return [(number, _words(text)) for number, text in lines]
    reader = csv.reader(
        (text + "\n" for _, text in lines), delimiter=separator, skipinitialspace=True, strict=True
    )
    rows, start = [], 0
    try:
        for cells in reader:
            rows.append((lines[start][0], cells))
            start = reader.line_num
    except csv.Error:  # a stray quotation mark must not swallow the rows below it
        return [(number, _cells(text, separator)) for number, text in lines]
    return rows


def _cells(text: str, separator: str) -> list[str]:
    try:
        return next(csv.reader([text], delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        return text.split(separator)


def _words(text: str) -> list[str]:
    # Fixed-width output lets a minus sign touch the number before it.
    text = re.sub(r"(?<=\d)(?=-\d+\.\d)", " ", text)
    text = re.sub(r" ?(±|\+/-) ?", "±", text)
    return [a or b for a, b in re.findall(r'"([^"]{1,200})"|(\S+)', text)]


def _separator(lines: Sequence[str]) -> str:
    with_digits = (line[:_SAMPLE_LENGTH] for line in lines if re.search(r"\d", line))
    sample = [line for line, _ in zip(with_digits, range(_SAMPLE_LINES), strict=False)]
    if all(number_in(line) is not None for line in sample):
        return "\t"  # one column, whose commas are decimal marks

    def score(separator: str) -> int:
        """How many numbers it sets side by side."""
        total = 0
        for line in sample:
            cells = _words(line) if separator == " " else _cells(line, separator)
            numbers = sum(_starts_as_number(cell) for cell in cells)
            total += numbers if numbers > 1 else 0
        return total

    scores = {separator: score(separator) for separator in "\t;|, "}
    best = max(scores.values())
    # Commas and spaces also occur inside numbers, so they score beside any true separator.
    for separator in "\t;|":
        if 3 * scores[separator] > best:
            return separator
    return "," if scores[","] >= max(scores[" "], 1) else " "


def _starts_as_number(cell: str) -> bool:
    """Whether a cell is one number, perhaps with an uncertainty or a unit."""
    return number_in(re.split(r"±|\(| (?=[A-Za-z])", cell.strip(), maxsplit=1)[0]) is not None
