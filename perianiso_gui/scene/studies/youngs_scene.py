"""The surfaces of Young's modulus in a 3D view, side by side, seen from one direction."""

import numpy as np
import pyvista as pv
from vtkmodules.vtkRenderingCore import (
    vtkActor,
    vtkBillboardTextActor3D,
    vtkPolyDataMapper,
)

from perianiso_gui.analysis.studies.youngs import YoungsMap, globe
from perianiso_gui.elasticity.units import UnitSystem
from perianiso_gui.scene import flat
from perianiso_gui.scene.camera import light_from_camera
from perianiso_gui.scene.color_bar import ColorBar
from perianiso_gui.scene.coloring import Colors, colors_of
from perianiso_gui.scene.studies.youngs import AXIS_END, AXIS_LABEL, COLOR_MAP, corners, surfaces
from perianiso_gui.scene.theme import Theme, rgb
from perianiso_gui.types import Floats

_STEPS = 90
#: Half the width of the room of one surface, whose largest radius is 1.
_ROOM = 1.45
# In logical pixels: the room of a line of text, and of the color bar if upright or flat.
_LINE, _BAR_WIDTH, _BAR_HEIGHT = 24, 76, 64


class _Surface:
    """One surface, with its axes and its title."""

    def __init__(self, renderer: pv.Renderer) -> None:
        self._mapper = vtkPolyDataMapper()
        self._mapper.SetColorModeToDirectScalars()
        self.skin, self._axes = vtkActor(), vtkActor()
        self.skin.SetMapper(self._mapper)
        # Mostly ambient light, so that shading shifts a color little from the color bar's.
        self.skin.GetProperty().SetAmbient(0.6)
        self.skin.GetProperty().SetDiffuse(0.4)
        lines = vtkPolyDataMapper()
        ends = np.stack([np.zeros((3, 3)), AXIS_END * np.eye(3)], axis=1).reshape(6, 3)
        lines.SetInputData(pv.line_segments_from_points(ends))
        self._axes.SetMapper(lines)
        self._axes.GetProperty().LightingOff()
        self.title = flat.add_text(renderer, align=flat.CENTER)
        # Unlike flat text, these go behind the surface when their axis points away.
        self._labels = [vtkBillboardTextActor3D() for _ in range(3)]
        for number, label in enumerate(self._labels, 1):
            label.SetInput(f"e{number}")
            label.GetTextProperty().ShallowCopy(self.title.GetTextProperty())
        for actor in (self.skin, self._axes, *self._labels):
            renderer.AddViewProp(actor)

    def show(self, title: str, points: Floats, colors: Colors, theme: Theme) -> None:
        """`points` and `colors` are laid out as `globe` gives its directions."""
        numbers = np.arange(points.size // 3).reshape(points.shape[:2])
        mesh = pv.PolyData.from_regular_faces(points.reshape(-1, 3), corners(numbers))
        mesh.point_data["color"] = colors.reshape(-1, 4)
        self._mapper.SetInputData(mesh)
        self.title.SetInput(title)
        self._axes.GetProperty().SetColor(*rgb(theme.text))
        flat.paint(self.title, theme.text)
        for label in self._labels:
            flat.paint(label, theme.text)
            # On a ground of its own, it is legible in front of any color.
            label.GetTextProperty().SetBackgroundColor(*rgb(theme.background))
            label.GetTextProperty().SetBackgroundOpacity(0.7)

    def move(self, center: Floats, pixel: float) -> None:
        for actor in (self.skin, self._axes):
            actor.SetPosition(*center)
        self._axes.GetProperty().SetLineWidth(pixel)
        for label, axis in zip(self._labels, np.eye(3), strict=True):
            label.SetPosition(*(center + AXIS_LABEL * axis))


class YoungsScene:
    def __init__(self, renderer: pv.Renderer) -> None:
        self._renderer = renderer
        self.camera = renderer.GetActiveCamera()
        self.surfaces = [_Surface(renderer), _Surface(renderer)]
        self._color_bar = ColorBar(renderer)
        self._hint = flat.add_text(renderer, "Drag to turn", flat.CENTER)
        self._hint.GetTextProperty().SetFontSize(11)
        light_from_camera(renderer)
        self._observer = renderer.AddObserver("StartEvent", self._lay_out)

    def show(self, survey: YoungsMap, units: UnitSystem, theme: Theme) -> None:
        directions = globe(_STEPS)
        moduli, scale = surfaces(survey, directions, units)
        for surface, (title, modulus) in zip(self.surfaces, moduli.items(), strict=True):
            points = directions * (modulus / scale.high)[..., None]
            surface.show(title, points, colors_of(modulus, scale, COLOR_MAP), theme)
        self._renderer.SetBackground(rgb(theme.background))
        self._color_bar.show(scale, COLOR_MAP)
        self._color_bar.set_theme(theme)
        flat.paint(self._hint, theme.text)

    def close(self) -> None:
        self._renderer.RemoveObserver(self._observer)

    def _lay_out(self, *_: object) -> None:
        """Each surface turns about its own center, which therefore moves with the camera."""
        pixel = self._renderer.GetRenderWindow().GetDPI() / 72
        width, height = self._renderer.GetSize()
        upright = self._color_bar.lay_out(width, height, pixel)
        across = width - upright * _BAR_WIDTH * pixel
        bottom, top = (_LINE + (not upright) * _BAR_HEIGHT) * pixel, height - _LINE * pixel
        unit = max(min(across / 2, top - bottom), 1) / (2 * _ROOM)  # pixels in a radius
        self.camera.SetParallelScale(max(height, 1) / 2 / unit)
        self.camera.SetClippingRange(self.camera.GetDistance() - 3, self.camera.GetDistance() + 3)
        up = np.array(self.camera.GetViewUp())
        right = np.cross(up, self.camera.GetViewPlaneNormal())
        y = (bottom + top) / 2
        for surface, x in zip(self.surfaces, (across / 4, 3 * across / 4), strict=True):
            surface.move(((x - width / 2) * right + (y - height / 2) * up) / unit, pixel)
            surface.title.SetPosition(x, y + _ROOM * unit + _LINE * pixel / 2)
        self._hint.SetPosition(across / 2, y - _ROOM * unit - _LINE * pixel / 2)
