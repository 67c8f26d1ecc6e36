"""The formats in which the bonds can be exported."""

from collections.abc import Callable
from typing import NamedTuple

from perianiso_gui.calibration.result import Calibration
from perianiso_gui.elasticity.units import UnitSystem
from perianiso_gui.formats.atomic import PathLike
from perianiso_gui.formats.exports.bond_csv import write_bond_csv
from perianiso_gui.formats.exports.c_header import write_c_header
from perianiso_gui.formats.exports.python_module import write_python_module
from perianiso_gui.formats.exports.vtk_points import write_vtk
from perianiso_gui.progress import Progress


class Export(NamedTuple):
    #: Also the name of its option on the command line.
    key: str
    title: str
    suffix: str
    writer: Callable[[Calibration, PathLike, UnitSystem, Progress], None]
    #: Whether it looks bonds up by their offset, which listed bonds do not have.
    needs_grid: bool = False


EXPORTS = {
    export.key: export
    for export in (
        Export("csv", "CSV table", ".csv", write_bond_csv),
        Export("vtk", "VTK points for ParaView", ".vtp", write_vtk),
        Export("c-header", "C header", ".h", write_c_header, needs_grid=True),
        Export("python-module", "Python module", ".py", write_python_module, needs_grid=True),
    )
}
