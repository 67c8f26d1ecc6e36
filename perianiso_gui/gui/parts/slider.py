"""A slider whose drag the session treats as one live edit."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QSlider

from perianiso_gui.workspace.session import Session


class LiveSlider(QSlider):
    moved = Signal(float)

    def __init__(self, session: Session, low: float, high: float, step: float, tooltip: str):
        super().__init__(Qt.Orientation.Horizontal)
        self._session, self._step = session, step
        self.setToolTip(tooltip)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.set_span(low, high)
        self.valueChanged.connect(self._changed)
        self.sliderPressed.connect(self._pressed)
        self.sliderReleased.connect(self._released)

    def set_span(self, low: float, high: float) -> None:
        self.blockSignals(True)
        self.setRange(round(low / self._step), round(high / self._step))
        self.blockSignals(False)

    def show_value(self, value: float) -> None:
        if not self.isSliderDown():
            self.blockSignals(True)
            self.setValue(round(min(max(value / self._step, self.minimum()), self.maximum())))
            self.blockSignals(False)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling a panel must not change what passes under the pointer

    def _changed(self, position: int) -> None:
        self.moved.emit(round(position * self._step, 9))

    def _pressed(self) -> None:
        self._session.set_live(True)

    def _released(self) -> None:
        self._session.set_live(False)
