"""The study of Young's modulus: surfaces that turn under the mouse, beside its flat plots."""

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QGridLayout, QWidget

from perianiso_gui.analysis.studies.report import Report
from perianiso_gui.analysis.studies.youngs import YoungsMap
from perianiso_gui.elasticity.units import UnitSystem
from perianiso_gui.gui.parts.theme import current_theme
from perianiso_gui.gui.parts.viewport import Viewport
from perianiso_gui.gui.studies.plot_view import PlotView
from perianiso_gui.scene.camera import look_from
from perianiso_gui.scene.studies.youngs import draw_deviation, draw_flat_part
from perianiso_gui.scene.studies.youngs_scene import YoungsScene

_DEGREES_A_PIXEL = 0.5


class Turntable(Viewport):
    """Keeps e3 upright, so that two angles say all about the view."""

    #: With the azimuth and the elevation, in whole degrees.
    turned = Signal(float, float)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setCursor(Qt.CursorShape.OpenHandCursor)
        self._angles = (0.0, 0.0)
        self._held_at: QPointF | None = None

    def look_from(self, azimuth: float, elevation: float) -> None:
        self._angles = (azimuth, elevation)
        look_from(self.renderers[0].GetActiveCamera(), azimuth, elevation)
        self.redraw()

    def turn(self, sideways: float, upwards: float) -> None:
        azimuth, elevation = self._angles[0] + sideways, self._angles[1] + upwards
        self.look_from(azimuth % 360, min(max(elevation, -90), 90))
        self.turned.emit(*map(round, self._angles))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._held_at = event.position() if event.button() == Qt.MouseButton.LeftButton else None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._held_at is not None:
            moved, self._held_at = event.position() - self._held_at, event.position()
            self.turn(-_DEGREES_A_PIXEL * moved.x(), _DEGREES_A_PIXEL * moved.y())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._held_at = None

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # the surfaces always fill their room


class YoungsView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.viewport = Turntable(self)
        self.viewport.setToolTip("Drag, or press the arrow keys, to turn both surfaces")
        self.scene = YoungsScene(self.viewport.renderers[0])
        self.chart = PlotView(draw_deviation, least=(3.4, 2.8))
        self.cuts = PlotView(draw_flat_part, least=(9, 2.4))
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(0)
        self._grid.addWidget(self.viewport, 0, 0)
        self._grid.addWidget(self.chart, 0, 1)
        self._grid.addWidget(self.cuts, 1, 0, 1, 2)
        self._grid.setColumnStretch(0, 5)
        self._grid.setColumnStretch(1, 3)
        self._grid.setRowStretch(1, 2)
        self._show_surfaces(False)

    def display(self, report: Report, units: UnitSystem) -> None:
        assert isinstance(report, YoungsMap)
        solid = report.calibration.neighborhood.dimension == 3
        self._show_surfaces(solid)
        self.cuts.display(report, units)
        if solid:
            self.chart.display(report, units)
            self.scene.show(report, units, current_theme())
            self.viewport.look_from(*report.viewpoint)
        else:
            self.chart.shut_down()

    def shut_down(self) -> None:
        for plot in (self.chart, self.cuts):
            plot.shut_down()
        self.scene.close()
        self.viewport.close()

    def _show_surfaces(self, shown: bool) -> None:
        self._grid.setRowStretch(0, 3 if shown else 0)
        for view in (self.viewport, self.chart):
            view.setVisible(shown)
        self._grid.activate()  # so that the plots are drawn once, at their final size
