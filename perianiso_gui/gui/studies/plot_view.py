"""A study's plot, drawn in the background: a dozen axes take matplotlib seconds."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QColor, QImage, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from perianiso_gui.analysis.studies.report import Report
from perianiso_gui.elasticity.units import UnitSystem
from perianiso_gui.gui.parts.theme import current_theme
from perianiso_gui.gui.parts.worker import Worker
from perianiso_gui.progress import Progress
from perianiso_gui.scene.studies.figures import draw_report
from perianiso_gui.scene.theme import Theme, new_figure

_DPI = 96
_RESIZE_PAUSE_MS = 150
_SMALLEST_DPI = 45

Draw = Callable[[Figure, Any, UnitSystem, Theme], None]


class PlotView(QWidget):
    """`least` is in inches. A smaller view shows the same layout scaled down."""

    def __init__(self, draw: Draw = draw_report, least: tuple[float, float] = (9, 6)) -> None:
        super().__init__()
        self._render = partial(_render, draw, least)
        self.setMinimumSize(*(round(_SMALLEST_DPI * inches) for inches in least))
        self.setAccessibleName("Plot")
        self.worker = Worker(self)
        self.image: QImage | None = None
        self._shown: tuple[Report, UnitSystem] | None = None
        self._pause = QTimer(self, singleShot=True, interval=_RESIZE_PAUSE_MS)
        self._pause.timeout.connect(self._draw)

    def display(self, report: Report, units: UnitSystem) -> None:
        # The old plot must not stand under the new title.
        self._shown, self.image = (report, units), None
        self.update()
        self._draw()

    def shut_down(self) -> None:
        self._shown = None
        self.worker.drop()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._shown is not None:
            self._pause.start()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = current_theme()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.background))
            if self.image is not None:
                painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
                painter.drawImage(self.rect(), self.image)
            elif self._shown is not None:
                painter.setPen(QColor(theme.text))
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, "Drawing…")

    def _draw(self) -> None:
        if self._shown is not None:
            ratio = self.devicePixelRatioF()
            job = partial(self._render, *self._shown, current_theme(), self.size(), ratio)
            self.worker.submit(job, self._drawn, lambda _: None)

    def _drawn(self, image: QImage) -> None:
        self.image = image
        self.update()


def _render(
    draw: Draw,
    least: tuple[float, float],
    report: Report,
    units: UnitSystem,
    theme: Theme,
    size: QSize,
    ratio: float,
    progress: Progress,
) -> QImage:
    dpi = min(_DPI, size.width() / least[0], size.height() / least[1])
    figure = new_figure(theme, (size.width() / dpi, size.height() / dpi))
    figure.set_dpi(dpi * ratio)
    draw(figure, report, units, theme)
    progress(None, "Drawing")
    canvas = FigureCanvasAgg(figure)
    canvas.draw()  # type: ignore[no-untyped-call]
    pixels = np.asarray(canvas.buffer_rgba())  # type: ignore[no-untyped-call]
    height, width, _ = pixels.shape
    return QImage(pixels.data, width, height, QImage.Format.Format_RGBA8888).copy()
