"""A plot of the result under the 3D view."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QVBoxLayout

from perianiso_gui.calibration.result import Calibration
from perianiso_gui.elasticity.units import UnitSystem
from perianiso_gui.gui.parts.result_view import ResultView
from perianiso_gui.gui.parts.theme import current_theme
from perianiso_gui.scene.theme import Theme
from perianiso_gui.workspace.session import Session

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from perianiso_gui.gui.parts.plot_canvas import PlotCanvas

Draw = Callable[["Figure", Calibration, UnitSystem, Theme], None]


class PlotTab(ResultView):
    def __init__(self, session: Session, draw: Draw) -> None:
        super().__init__(session)
        self._draw = draw
        self.canvas: PlotCanvas | None = None
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)

    def display(self, calibration: Calibration) -> None:
        if self.canvas is None:
            from perianiso_gui.gui.parts.plot_canvas import PlotCanvas  # kept out of the start-up

            self.canvas = PlotCanvas()
            self._layout.addWidget(self.canvas)
        self.canvas.clear()
        self._draw(self.canvas.figure, calibration, self.session.units, current_theme())
        self.canvas.draw_idle()  # type: ignore[no-untyped-call]
