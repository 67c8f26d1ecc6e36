"""The particles of a body as VTK points, to look at in ParaView."""

from functools import partial

from perianiso_gui.body.result import BodyCalibration
from perianiso_gui.elasticity.units import Quantity, UnitSystem
from perianiso_gui.formats.exports.vtk_file import Array, Points, write_points
from perianiso_gui.progress import Progress
from perianiso_gui.report.coupling import coupling_in, coupling_unit
from perianiso_gui.report.particle_columns import over_bonds, particle_column, particle_titles
from perianiso_gui.types import PathLike


def write_body_vtk(
    result: BodyCalibration, path: PathLike, units: UnitSystem, progress: Progress
) -> None:
    over_bonds(result, progress)
    titles = particle_titles(result, units)
    names = dict.fromkeys(["mean_micromodulus", *(n for n in titles if n not in ("x", "y", "z"))])
    arrays = {titles[n]: Array(partial(particle_column, result, n, units)) for n in names}
    if result.coupling is not None:
        coupling = Array(partial(coupling_in, result, units), result.coupling[0].size)
        arrays[f"coupling [{coupling_unit(units)}]"] = coupling
    places = units.from_base(Quantity.LENGTH, result.points)
    about = f"Particles of a body, in {units.length}"
    write_points(Points(about, f"x [{units.length}]", places, arrays), path, progress)
