"""LAMMPS measures the stiffness of the bonds, and it is shown beside the achieved one."""

import os

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QDialog, QGridLayout, QHBoxLayout, QSpinBox, QVBoxLayout, QWidget

from perianiso_gui.calibration.result import Calibration
from perianiso_gui.elasticity.units import Quantity
from perianiso_gui.errors import InputError
from perianiso_gui.gui.parts.matrix_table import MatrixTable
from perianiso_gui.gui.parts.task_bar import TaskBar
from perianiso_gui.gui.parts.widgets import Notice, button, plain_label
from perianiso_gui.gui.parts.worker import Worker
from perianiso_gui.lammps.lattice.verification import Verification, verification_deck, verify
from perianiso_gui.workspace.session import Session


class VerifyDialog(QDialog):
    """Starts when it opens. A measurement goes once its calibration is out of date."""

    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Verify with LAMMPS")
        self._session = session
        self._calibration: Calibration | None = None
        self._wanted = False
        self.verification: Verification | None = None
        self.worker = Worker(self)
        self.notice = Notice("neutral")
        self.measured = MatrixTable("From the stress in a strained periodic block; Ctrl+C copies")
        self.achieved = MatrixTable("From the sum over the bonds, with any coupling; Ctrl+C copies")
        self._titles = [plain_label(bold=True), plain_label(bold=True)]
        self.ranks = QSpinBox(minimum=1, maximum=max(2, os.cpu_count() or 1))
        self.ranks.setToolTip("How many processes share the block, under mpirun")
        self.run_button = button("&Run again", "Measure the stiffness in LAMMPS", self.start)
        self._lay_out()
        self.worker.busy_changed.connect(self.run_button.setDisabled)
        self.worker.cancelled.connect(self._cancelled)
        session.result_changed.connect(self._follow)
        session.project_changed.connect(self._display)

    def start(self) -> None:
        """Run now, or as soon as the calibration is up to date."""
        self._calibration = calibration = self._session.current
        self.verification, self._wanted = None, calibration is None
        self._display()
        if calibration is None:
            reason = (
                self._session.units.explain(self._session.problem) or "Waiting for the calibration."
            )
            self.notice.say(f"The result is out of date. {reason}", "warning")
            return
        units, ranks = self._session.units, self.ranks.value()
        self.notice.say("LAMMPS is straining a periodic block of these bonds.", "neutral")
        self.worker.submit(
            lambda progress: verify(verification_deck(calibration, units), ranks, progress),
            self._verified,
            self._failed,
        )

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if not event.spontaneous():
            self.start()

    def done(self, result: int) -> None:
        self._wanted = False
        self.worker.drop()
        super().done(result)

    def _lay_out(self) -> None:
        tables = QGridLayout()
        for column, table in enumerate((self.measured, self.achieved)):
            tables.addWidget(self._titles[column], 0, column)
            tables.addWidget(table, 1, column)
        label = plain_label("&MPI ranks", wrap=False)
        label.setBuddy(self.ranks)
        buttons = QHBoxLayout()
        for widget in (label, self.ranks, self.run_button):
            buttons.addWidget(widget)
        buttons.addStretch()
        buttons.addWidget(TaskBar(self.worker))
        buttons.addWidget(button("Close", "Stop LAMMPS and close (Esc)", self.reject))
        layout = QVBoxLayout(self)
        layout.addWidget(self.notice)
        layout.addLayout(tables)
        layout.addStretch()
        layout.addLayout(buttons)
        self.resize(860, 280)

    def _follow(self) -> None:
        if self._wanted:
            self.start()
        elif self._calibration is not None and self._session.current is not self._calibration:
            self.worker.drop()
            self._calibration = self.verification = None
            self.notice.say("The setup has changed. Run again to check the new result.", "warning")
            self._display()

    def _verified(self, check: Verification) -> None:
        self.verification = check
        self.notice.say(check.summary, "good" if check.agrees else "error")
        self._display()

    def _failed(self, error: InputError) -> None:
        self.notice.say(str(error), "error")

    def _cancelled(self) -> None:
        self.notice.say("Cancelled.", "neutral")

    def _display(self) -> None:
        check, units = self.verification, self._session.units
        measured = f"Measured by LAMMPS {check.version}" if check else ""
        for title, table, name, matrix in (
            (self._titles[0], self.measured, measured, check.measured if check else None),
            (self._titles[1], self.achieved, "Achieved", check.achieved if check else None),
        ):
            title.setVisible(matrix is not None)
            table.setVisible(matrix is not None)
            if matrix is not None:
                title.setText(f"{name} [{units.label(Quantity.STRESS)}]")
                table.show_matrix(units.from_base(Quantity.STRESS, matrix))
