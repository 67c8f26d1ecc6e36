"""The coupling as CSV, in a file beside the table of bonds."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from perianiso_gui.calibration.result import Calibration
from perianiso_gui.elasticity import voigt
from perianiso_gui.elasticity.units import UnitSystem
from perianiso_gui.errors import InputError
from perianiso_gui.formats.atomic import whole_file
from perianiso_gui.formats.exports.number_csv import beside, is_stream
from perianiso_gui.formats.inputs import spare
from perianiso_gui.report.coupling import coupling_in, coupling_unit
from perianiso_gui.types import PathLike

_START = "coupling,sigma_11 ["


def coupling_path(table: PathLike) -> Path:
    """bonds.coupling.csv for bonds.csv."""
    return beside(table, "coupling")


@contextmanager
def coupling_beside(calibration: Calibration, table: PathLike, units: UnitSystem) -> Iterator[None]:
    """Around the writing of a table: its coupling appears with it, or else neither does."""
    path = coupling_path(table)
    if calibration.coupling is None:
        yield
        _remove_outdated(path)
        return
    if is_stream(table):
        raise InputError(
            f"The match exact writes its coupling beside the bonds, and {table} is no file. "
            "Give the name of a file."
        )
    with whole_file(path) as stream:
        stream.write(_text(calibration, units).encode("ascii"))
        stream.flush()  # a full disk shows now, while the old table is still there
        yield


def _text(calibration: Calibration, units: UnitSystem) -> str:
    matrix = coupling_in(calibration, units)
    names = [f"{i + 1}{j + 1}" for i, j in voigt.INDEX_PAIRS[len(matrix)]]
    lines = [["coupling", *(f"sigma_{name} [{coupling_unit(units)}]" for name in names)]]
    lines += [[f"e_{n}", *map(repr, row)] for n, row in zip(names, matrix.tolist(), strict=True)]
    return "".join(",".join(line) + "\n" for line in lines)


def _remove_outdated(path: Path) -> None:
    """The coupling of a table that has just been replaced would be taken for the new table's."""
    with suppress(OSError, InputError):
        spare(path)
        if path.is_file():
            with path.open("rb") as stream:
                ours = stream.read(len(_START)) == _START.encode()
            if ours:
                path.unlink()
