"""The table of bonds as CSV."""

from perianiso_gui.arguments import explained
from perianiso_gui.calibration.result import Calibration
from perianiso_gui.elasticity.units import DEFAULT_UNITS, UnitSystem
from perianiso_gui.formats.atomic import whole_file
from perianiso_gui.formats.exports.coupling_csv import coupling_beside
from perianiso_gui.formats.exports.number_csv import write_numbers
from perianiso_gui.progress import Progress, silent
from perianiso_gui.report.bond_columns import bond_column, columns_of
from perianiso_gui.types import Floats, Ints, PathLike


@explained
def write_bond_csv(
    calibration: Calibration,
    path: PathLike,
    units: UnitSystem = DEFAULT_UNITS,
    progress: Progress = silent,
) -> None:
    """One row a bond, with floats that read back exactly.

    Under the match "exact", bonds.coupling.csv beside bonds.csv holds the rest of the model.
    """
    columns = columns_of(calibration)
    header = (f"{name} [{units.symbol(q)}]" if q else name for name, q in columns.items())

    def cells(rows: slice) -> list[Floats | Ints]:
        return [bond_column(calibration, name, units, rows) for name in columns]

    count = len(calibration.neighborhood)
    with coupling_beside(calibration, path, units), whole_file(path) as stream:
        write_numbers(stream, header, count, cells, progress, "Writing the bonds")
