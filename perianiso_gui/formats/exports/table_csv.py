"""Tables of names and figures as CSV."""

import csv
import io
from collections.abc import Iterable, Sequence

from perianiso_gui.formats.atomic import write_text
from perianiso_gui.types import PathLike

Cell = str | int | float | None


def write_table_csv(path: PathLike, header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> None:
    text = io.StringIO()
    writer = csv.writer(text)
    for row in (header, *rows):
        writer.writerow([_inert(cell) if isinstance(cell, str) else cell for cell in row])
    # Without the byte-order mark, Excel reads anything beyond ASCII in the local code page.
    write_text(path, ("" if text.getvalue().isascii() else "\ufeff") + text.getvalue())


def _inert(text: str) -> str:
    """Keep a spreadsheet from running a name as a formula."""
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) else text
