"""Exports from the window. Only a result that is up to date is ever written."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from perianiso_gui.calibration.result import Calibration
from perianiso_gui.calibration.setup import Setup
from perianiso_gui.elasticity.units import UnitSystem
from perianiso_gui.formats.exports.catalog import EXPORTS
from perianiso_gui.gui.parts.exporting import Exporting
from perianiso_gui.gui.parts.fields import finish_typing
from perianiso_gui.gui.result.view_panel import ViewPanel
from perianiso_gui.progress import Progress
from perianiso_gui.scene import picture
from perianiso_gui.scene.theme import LIGHT, Theme
from perianiso_gui.workspace.session import Session

Writer = Callable[[Calibration, Path, UnitSystem, Progress], None]
Caution = Callable[[Calibration, Path], str]


class Exporter(Exporting):
    def __init__(self, session: Session, view: ViewPanel, window: QWidget) -> None:
        super().__init__(window)
        self._session, self._view = session, view
        #: A dialog that was asked for in mid-solve, and the setup that it waits for.
        self._waiting: tuple[Callable[[], None], Setup] | None = None
        session.result_changed.connect(self._resume)

    def ask(self, key: str = "csv") -> None:
        export = EXPORTS[key]
        if self._ready(partial(self.ask, key)) and (
            path := self._ask_path(export.title, export.suffix)
        ):
            self.write(export.writer, path, export.caution)

    def ask_picture(self) -> None:
        if self._ready(self.ask_picture):
            self._ask_picture(self._view.viewport)

    def write(self, writer: Writer, path: Path, caution: Caution | None = None) -> None:
        if calibration := self._result():
            job = partial(writer, calibration, path, self._session.units)
            self._start(job, path, caution(calibration, path) if caution else "")

    def write_picture(self, path: Path, size: tuple[int, int], theme: Theme = LIGHT) -> None:
        if calibration := self._result():
            look = self._session.units, self._session.view, size, theme, self._view.scene.pose()
            self._draw(partial(picture.write_picture, calibration, path, *look), path)

    def _ready(self, retry: Callable[[], None]) -> bool:
        """Whether there is a result to export. If one is on its way, `retry` follows it."""
        finish_typing()
        if self._session.current is None and self._session.problem is None:
            self._waiting = retry, self._session.setup
            self.reported.emit("The export follows once the calibration has finished.", "neutral")
            return False
        return self._result() is not None

    def _resume(self) -> None:
        if self._waiting is None:
            return
        session, (retry, setup) = self._session, self._waiting
        if session.setup != setup or session.problem is not None:
            self._waiting = None
            self._cancelled()
        elif session.current is not None:
            self._waiting = None
            self.reported.emit("", "neutral")
            QTimer.singleShot(0, self, retry)

    def _result(self) -> Calibration | None:
        finish_typing()
        if self._session.current is None:
            self._out_of_date(self._session.units.explain(self._session.problem))
        return self._session.current

    def _name(self) -> str:
        return self._session.setup.material.name
