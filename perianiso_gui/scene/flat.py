"""Text and shapes that lie flat on a 3D view, placed in pixels."""

from pathlib import Path

import matplotlib
import numpy as np
import pyvista as pv
from numpy.typing import ArrayLike
from vtkmodules.vtkCommonCore import VTK_FONT_FILE
from vtkmodules.vtkRenderingCore import (
    vtkActor2D,
    vtkBillboardTextActor3D,
    vtkPolyDataMapper2D,
    vtkRenderer,
    vtkTextActor,
)

from perianiso_gui.scene.coloring import Colors
from perianiso_gui.scene.theme import rgb

# VTK's own font lacks Greek letters and superscripts.
_FONT = str(Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf"))
LEFT, CENTER, RIGHT = range(3)


def add_text(renderer: vtkRenderer, text: str = "", align: int = LEFT) -> vtkTextActor:
    actor = vtkTextActor()
    actor.SetInput(text)
    style = actor.GetTextProperty()
    style.SetFontFamily(VTK_FONT_FILE)
    style.SetFontFile(_FONT)
    style.SetFontSize(13)
    style.SetJustification(align)
    style.SetVerticalJustificationToCentered()
    renderer.AddViewProp(actor)
    return actor


def paint(text: vtkTextActor | vtkBillboardTextActor3D, color: str) -> None:
    text.GetTextProperty().SetColor(rgb(color))


class Quads:
    """A fixed number of flat-colored quadrilaterals."""

    def __init__(self, renderer: vtkRenderer, count: int) -> None:
        faces = np.arange(4 * count).reshape(count, 4).tolist()
        self._data = pv.PolyData.from_regular_faces(np.zeros((4 * count, 3)), faces)
        mapper = vtkPolyDataMapper2D()
        mapper.SetInputData(self._data)
        mapper.SetColorModeToDirectScalars()
        self.actor = vtkActor2D()
        self.actor.SetMapper(mapper)
        renderer.AddViewProp(self.actor)

    def place(self, corners: ArrayLike) -> None:
        """`corners` has the shape (count, 4, 2)."""
        self._data.points[:, :2] = np.reshape(corners, (-1, 2))

    def paint(self, colors: Colors) -> None:
        self._data.point_data["color"] = np.repeat(colors, 4, axis=0)


def as_bytes(*colors: str) -> Colors:
    return np.array([[*bytes.fromhex(color[1:]), 255] for color in colors], dtype=np.uint8)
