"""Long tables of numbers as CSV, with floats that read back exactly."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import BinaryIO

from perianiso_gui.progress import Progress, chunks
from perianiso_gui.types import Floats, Ints, PathLike


def write_numbers(
    stream: BinaryIO,
    header: Iterable[str],
    count: int,
    columns: Callable[[slice], Iterable[Floats | Ints]],
    progress: Progress,
    step: str,
) -> None:
    """`columns` gives some of the `count` rows."""
    stream.write((",".join(header) + "\n").encode("ascii"))
    for rows in chunks(count, progress, step):
        cells = (map(repr, column.tolist()) for column in columns(rows))
        lines = map(",".join, zip(*cells, strict=True))
        stream.write(("\n".join(lines) + "\n").encode("ascii"))


def beside(table: PathLike, part: str) -> Path:
    """NAME.part.csv for NAME.csv."""
    path = Path(table)
    stem = path.stem if path.suffix.lower() == ".csv" else path.name
    return path.parent / f"{stem}.{part}.csv"


def is_stream(table: PathLike) -> bool:
    """A pipe or a device, beside which nothing can be written."""
    path = Path(table)
    return path.exists() and not (path.is_file() or path.is_dir())
