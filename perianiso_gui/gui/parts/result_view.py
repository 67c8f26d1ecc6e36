"""The base of widgets that show a result but need not keep up with a drag."""

import sys

from PySide6.QtCore import QEvent, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from perianiso_gui.calibration.result import Calibration
from perianiso_gui.gui.parts.theme import current_theme
from perianiso_gui.workspace.session import Session

_PAUSE_MS = 120


class ResultView(QWidget):
    """Displays only while visible, and in a drag only once it pauses: the 3D view comes first."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self._shown: object = None
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self.refresh)
        session.result_changed.connect(self._follow)
        session.project_changed.connect(self._follow)

    def display(self, calibration: Calibration) -> None:
        raise NotImplementedError

    def refresh(self) -> None:
        calibration = self.session.calibration
        state = (calibration, self.session.units, current_theme())
        if calibration is not None and state != self._shown and self.isVisible():
            self._shown = state
            self.display(calibration)

    def _follow(self) -> None:
        if self.session.live:
            self._pause.start()
        else:
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        try:
            self.refresh()
        except Exception as error:  # PySide6 can crash on an error that leaves a Qt virtual
            sys.excepthook(type(error), error, error.__traceback__)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._pause.start()
