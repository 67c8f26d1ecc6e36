"""The Body page, which is built when it is first wanted, to keep start-up short."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QVBoxLayout, QWidget

from perianiso_gui.body.result import BodyCalibration
from perianiso_gui.elasticity.material import Material
from perianiso_gui.workspace.session import Session

if TYPE_CHECKING:
    from perianiso_gui.gui.body.workbench import Workbench


class BodyPage(QWidget):
    #: `bench` now exists.
    built = Signal()

    def __init__(self, session: Session, ask_material: Callable[[], Material | None]) -> None:
        super().__init__()
        self._session, self._ask_material = session, ask_material
        self._bench: Workbench | None = None
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)

    @property
    def bench(self) -> "Workbench":
        if self._bench is None:
            from perianiso_gui.gui.body.workbench import Workbench

            self._bench = Workbench(self._session, self._ask_material, self)
            self._layout.addWidget(self._bench)
            self._bench.show()
            self.built.emit()
        return self._bench

    def result(self) -> BodyCalibration | None:
        """The last that was on show, if the page has been opened."""
        solved = self._bench and self._bench.state.shown
        return solved.result if solved else None

    def set_active(self, active: bool) -> None:
        if active or self._bench is not None:
            self.bench.set_active(active)

    def unkept_run(self) -> str:
        """What would be lost with the project, in words; empty if nothing would."""
        return "" if self._bench is None else self._bench.lammps.unkept_run

    def unfinished_export(self) -> str:
        """What would be lost with the window, likewise."""
        bench = self._bench
        busy = bench is not None and (bench.exporter.worker.busy or bench.lammps.writing)
        return "An export of the body is still being written." * busy

    def shut_down(self) -> None:
        if self._bench is not None:
            self._bench.calibrator.set_active(False)
            self._bench.view.shut_down()
