"""A study as a picture and as CSV."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from perianiso_gui.analysis.studies.gallery import Gallery
from perianiso_gui.analysis.studies.report import Cell, Report, Table
from perianiso_gui.elasticity.units import UnitSystem
from perianiso_gui.errors import InputError
from perianiso_gui.formats.atomic import whole_file
from perianiso_gui.formats.exports.table_csv import write_table_csv
from perianiso_gui.progress import Progress, silent
from perianiso_gui.scene.theme import LIGHT
from perianiso_gui.types import PathLike
from perianiso_gui.workspace.view_settings import ViewSettings

if TYPE_CHECKING:
    from vtkmodules.vtkRenderingCore import vtkCamera

#: A cut shows the short bonds as well as the long ones.
GALLERY_VIEW = ViewSettings(cut="e2")
_DPI = 200


def picture_formats(gallery: bool) -> tuple[str, ...]:
    return ("png",) if gallery else ("png", "pdf", "svg")


def picture_format(path: PathLike, gallery: bool) -> str:
    formats, suffix = picture_formats(gallery), Path(path).suffix.lower()[1:] or "png"
    if suffix not in formats:
        endings = " or ".join(f".{name}" for name in formats)
        raise InputError(f"This picture cannot be a .{suffix} file. End its name in {endings}.")
    return suffix


def write_table(
    table: Table, path: PathLike, units: UnitSystem, progress: Progress = silent
) -> None:
    def rows() -> Iterator[list[Cell]]:
        for done, row in enumerate(table.values(units)):
            if done % 5_000 == 0:
                progress(done / len(table.rows), "Writing the table")
            yield row

    write_table_csv(path, table.header(units), rows())


def write_study_picture(
    report: Report,
    path: PathLike,
    units: UnitSystem,
    view: ViewSettings = GALLERY_VIEW,
    camera: "vtkCamera | None" = None,
    progress: Progress = silent,
) -> None:
    """On white, for print. `view` and `camera` concern a gallery."""
    kind = picture_format(path, isinstance(report, Gallery))
    progress(None, "Drawing the picture")
    if isinstance(report, Gallery):
        _write_gallery(report, path, units, view, camera)
        return
    from perianiso_gui.scene.studies.figures import page

    figure = page(report, units)
    with whole_file(path) as stream:
        figure.savefig(stream, format=kind, dpi=_DPI)
        progress(None, "Drawing the picture")  # a last chance to cancel before the file appears


def _write_gallery(
    gallery: Gallery,
    path: PathLike,
    units: UnitSystem,
    view: ViewSettings,
    camera: "vtkCamera | None",
) -> None:
    from perianiso_gui.scene.picture import off_screen, snapshot, write_png
    from perianiso_gui.scene.studies.gallery import GalleryScene, natural_size

    # Four device pixels to a logical one, then halved, which smooths the spheres' edges.
    width, height = natural_size(gallery)
    with off_screen((4 * width, 4 * height), pixel=4) as plotter:
        scene = GalleryScene(plotter, LIGHT, heading=True)
        scene.show(gallery, view, units)
        scene.face_cut()
        if camera is not None:
            scene.camera.DeepCopy(camera)
        image = snapshot(plotter)
        scene.close()
    write_png(image.reduce(2), path)
