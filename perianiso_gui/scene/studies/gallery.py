"""A grid of 3D views with one camera and one cut, the same on screen and in a picture."""

from pathlib import Path
from typing import NamedTuple

import matplotlib
import numpy as np
import pyvista as pv
from vtkmodules.vtkRenderingCore import vtkCamera, vtkTextActor

from perianiso_gui.analysis.studies.gallery import Gallery
from perianiso_gui.calibration.result import Calibration
from perianiso_gui.elasticity.units import UnitSystem
from perianiso_gui.report.numbers import short
from perianiso_gui.scene import flat
from perianiso_gui.scene.bond_view import BondView
from perianiso_gui.scene.camera import face
from perianiso_gui.scene.coloring import color_table, colored_values
from perianiso_gui.scene.markers import Axes
from perianiso_gui.scene.studies.style import shortened
from perianiso_gui.scene.theme import Theme, rgb
from perianiso_gui.workspace.view_settings import CUTS, ViewSettings

# In logical pixels: the bands around the grid, and the caption below each view.
_HEADING, _NAMES, _KEY, _SIDE, _CAPTION = 52, 26, 72, 50, 38
_CELL = 150
_FONTS = [
    str(Path(matplotlib.get_data_path(), "fonts", "ttf", name))
    for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf")
]
_LETTER = 0.6  # the usual width of a letter, as a share of the font's size


class _Grid(NamedTuple):
    """Where the cells lie, in logical pixels from the lower left."""

    left: float
    top: float
    width: float
    height: float


def natural_size(gallery: Gallery) -> tuple[int, int]:
    """The logical size of a picture with a heading."""
    columns, rows = len(gallery.materials), len(gallery.variants)
    cell = max(_CELL, min(720 // columns, 720 // rows, 2 * _CELL))
    width = max(_SIDE + columns * cell + 10, 760)
    return width, _HEADING + _NAMES + rows * (cell + _CAPTION) + _KEY


class GalleryScene:
    """The plotter's own renderer holds the words; each view gets a renderer on top of it."""

    def __init__(self, plotter: pv.BasePlotter, theme: Theme, heading: bool = False) -> None:
        self._plotter, self._frame = plotter, plotter.renderer
        self._theme, self._heading = theme, _HEADING if heading else 0
        self._gallery: Gallery | None = None
        self._views: list[BondView] = []
        self._texts: list[vtkTextActor] = []
        self._used = 0
        #: What the words and views were last laid out for; None after any change of content.
        self._size: tuple[float, ...] | None = None
        self._axes, self._strip = Axes(self._frame), flat.Quads(self._frame, 256)
        self._strip.actor.VisibilityOff()
        self._frame.camera_set = True
        self._observer = self._frame.AddObserver("StartEvent", self._lay_out)
        self.set_theme(theme)
        face(self.camera, ViewSettings(), planar=False)

    @property
    def camera(self) -> vtkCamera:
        camera: vtkCamera = self._frame.GetActiveCamera()
        return camera

    @property
    def views(self) -> list[BondView]:
        return self._views[: len(self._gallery.calibrations) if self._gallery else 0]

    def set_theme(self, theme: Theme) -> None:
        self._theme, self._size = theme, None
        self._frame.SetBackground(rgb(theme.background))
        self._axes.set_theme(theme)
        for view in self._views:
            view.set_theme(theme)

    def show(self, gallery: Gallery, settings: ViewSettings, units: UnitSystem) -> None:
        self._gallery, self._settings, self._units, self._size = gallery, settings, units, None
        while len(self._views) < len(gallery.calibrations):
            self._views.append(self._new_view())
        for number, view in enumerate(self._views):
            view.renderer.SetDraw(number < len(gallery.calibrations))
        for view, calibration in zip(self.views, gallery.calibrations, strict=True):
            view.show(calibration, settings, units)
            # A view this small has no room for a key; the frame has one for all.
            for actor in view.renderer.GetViewProps():
                if actor.IsA("vtkActor2D"):
                    actor.VisibilityOff()
        self._strip.paint(color_table(settings.color_map))
        self._strip.actor.VisibilityOn()

    def face_cut(self) -> None:
        if self._gallery is not None:
            face(self.camera, self._settings, self._gallery.setup.lattice.plane is not None)
            self.camera.SetParallelScale(1.08)

    def case_at(self, x: int, y: int) -> int | None:
        """The number of the case at a pixel of the render window."""
        return next((n for n, v in enumerate(self.views) if v.renderer.IsInViewport(x, y)), None)

    def close(self) -> None:
        """Call before the plotter closes, which knows only its own renderer."""
        self._frame.RemoveObserver(self._observer)
        for view in self._views:
            view.renderer.RemoveAllObservers()
            if window := view.renderer.GetRenderWindow():
                window.RemoveRenderer(view.renderer)
        self._gallery, self._views = None, []

    def _new_view(self) -> BondView:
        renderer = pv.Renderer(self._plotter, border=False)
        view = BondView(renderer, self._theme)
        renderer.camera = self._frame.camera
        renderer.InteractiveOff()  # the frame takes every drag
        self._frame.GetRenderWindow().AddRenderer(renderer)
        return view

    def _lay_out(self, *_: object) -> None:
        pixel = self._frame.GetRenderWindow().GetDPI() / 72
        width, height = (side / pixel for side in self._frame.GetSize())
        self._axes.lay_out(self.camera, pixel)
        if self._gallery is None or self._size == (width, height, pixel):
            return
        self._size, self._pixel, self._used = (width, height, pixel), pixel, 0
        gallery = self._gallery
        columns, rows = len(gallery.materials), len(gallery.variants)
        across, down = width - _SIDE - 10, height - self._heading - _NAMES - _KEY
        side = max(min(across / columns, down / rows - _CAPTION), 10)
        cell_width, cell_height = min(across / columns, 1.5 * side), side + _CAPTION
        left = _SIDE + (across - columns * cell_width) / 2
        grid = _Grid(left, _KEY + (down + rows * cell_height) / 2, cell_width, cell_height)

        for number, (view, result) in enumerate(zip(self.views, gallery.calibrations, strict=True)):
            row, column = divmod(number, columns)
            x, y = grid.left + (column + 0.5) * grid.width, grid.top - row * grid.height - side
            box = np.array([x - side / 2, y, x + side / 2, y + side])
            view.renderer.SetViewport(*(box / (width, height, width, height)).clip(0, 1))
            self._write_caption(result, x, y, grid.width)
        self._write_names(gallery, grid, side)
        self._write_key(gallery, width)
        if self._heading:
            cut = CUTS[self._settings.cut].title
            conditions = f"{gallery.conditions(self._units)}. {cut}; the central particle is red."
            self._write(gallery.title, 12, height - 18, width, 17, flat.LEFT, bold=True)
            self._write(conditions, 12, height - 39, width, 12, flat.LEFT)
        for actor in self._texts[self._used :]:
            actor.VisibilityOff()

    def _write_caption(self, result: Calibration, x: float, y: float, room: float) -> None:
        scale = colored_values(result, self._settings.coloring, self._units)[1]
        size = 12 if room >= 125 else 10
        self._write(f"{short(scale.low, 3)} to {short(scale.high, 3)}", x, y - 7, np.inf, size)
        missed = result.status == "nearest"
        text = f"{'nearest' if missed else 'error'} {result.error_percent:.2f} %"
        actor = self._write(text, x, y - 22, np.inf, size, bold=missed)
        if missed:
            flat.paint(actor, self._theme.contrast)

    def _write_names(self, gallery: Gallery, grid: _Grid, side: float) -> None:
        for column, material in enumerate(gallery.materials):
            x = grid.left + (column + 0.5) * grid.width
            self._write(material.name, x, grid.top + 13, grid.width, bold=True)
        for row, variant in enumerate(gallery.variants):
            y = grid.top - row * grid.height - side / 2
            x = grid.left - (34 if variant.detail else 20)
            self._write(variant.name, x, y, grid.height, bold=True).SetOrientation(90)
            self._write(variant.detail, grid.left - 16, y, grid.height, 12).SetOrientation(90)

    def _write_key(self, gallery: Gallery, width: float) -> None:
        _, scale = colored_values(gallery.calibrations[0], self._settings.coloring, self._units)
        middle, half = (width + _SIDE) / 2, 130
        edges = np.column_stack([np.linspace(middle - half, middle + half, 257), np.full(257, 40)])
        low, high, up = edges[:-1], edges[1:], np.array([0, 12])
        self._strip.place(self._pixel * np.stack([low, high, high + up, low + up], axis=1))
        self._write("least", middle - half - 8, 46, np.inf, 12, flat.RIGHT)
        self._write("greatest", middle + half + 8, 46, np.inf, 12, flat.LEFT)
        self._write(f"{scale.title}, over the range given below each view", middle, 27, np.inf, 12)
        if any(result.status == "nearest" for result in gallery.calibrations):
            text = "nearest: the lattice or the bounds add to the unavoidable error"
            flat.paint(self._write(text, middle, 11, np.inf, 12), self._theme.contrast)

    def _write(
        self,
        text: str,
        x: float,
        y: float,
        room: float,
        size: int = 13,
        align: int = flat.CENTER,
        bold: bool = False,
    ) -> vtkTextActor:
        if self._used == len(self._texts):
            self._texts.append(flat.add_text(self._frame))
        actor, self._used = self._texts[self._used], self._used + 1
        text = shortened(text, int(min(room / (_LETTER * size), 999)))
        # VTK would hand text with two dollar signs or a bar to the parser of formulas.
        actor.SetInput(text.replace("$", "\\$").replace("|", "∣"))
        actor.SetPosition(x * self._pixel, y * self._pixel)
        actor.SetOrientation(0)
        actor.VisibilityOn()
        style = actor.GetTextProperty()
        style.SetFontSize(size)
        style.SetJustification(align)
        style.SetFontFile(_FONTS[bold])
        flat.paint(actor, self._theme.text)
        return actor
