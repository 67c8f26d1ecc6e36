"""Will it work? Stability, time step, waves and fracture, under the 3D view."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QStackedWidget,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from perianiso_gui.analysis.simulation import SimulationFigures, simulation_figures
from perianiso_gui.analysis.stability import Stability, scan_stability
from perianiso_gui.errors import InputError
from perianiso_gui.gui.parts.fields import finish_typing
from perianiso_gui.gui.parts.task_bar import TaskBar
from perianiso_gui.gui.parts.theme import current_theme
from perianiso_gui.gui.parts.widgets import (
    Notice,
    button,
    column,
    form,
    plain_label,
    row,
    scrolling,
)
from perianiso_gui.gui.parts.worker import Worker
from perianiso_gui.gui.simulation.form import SimulationForm
from perianiso_gui.gui.simulation.lammps_dialog import LammpsDialog
from perianiso_gui.gui.simulation.verify_dialog import VerifyDialog
from perianiso_gui.progress import Progress
from perianiso_gui.report.simulation import simulation_rows
from perianiso_gui.scene.dispersion_plot import draw_dispersion
from perianiso_gui.scene.fracture_plot import draw_fracture
from perianiso_gui.workspace.session import Session

if TYPE_CHECKING:
    from perianiso_gui.gui.parts.plot_canvas import PlotCanvas

FIGURES, DISPERSION, FRACTURE = range(3)
_PAGES = (
    ("Figures", "Stability, time step, wave speeds and critical stretch"),
    ("Dispersion", "Frequency against wavenumber, beside the material's own wave speeds"),
    ("Fracture", "The fracture energy of other crack planes, at the same critical stretch"),
)
_NEEDS_DENSITY = "Enter a density for the time step and the waves."
_NEEDS_ENERGY = "Enter a fracture energy for the critical stretch."


class SimulationPanel(QWidget):
    """Computes only while it is visible, and never during a drag. Stale figures are removed."""

    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._session = session
        self.worker = Worker(self)
        self.stability: Stability | None = None
        self.figures: SimulationFigures | None = None
        self.canvas: PlotCanvas | None = None
        # What the figures, or the work in hand, are for; and what is on show.
        self._asked: object = None
        self._shown: object = None
        self._message = ""

        self.form = SimulationForm(session)
        self.deck_button = button("LAMMPS deck…", "Write data files and scripts", self.open_deck)
        self.verify_button = button(
            "Verify…", "Have LAMMPS measure the stiffness", self.open_verify
        )
        self.pages = QTabBar(expanding=False, drawBase=False, documentMode=True)
        for title, tooltip in _PAGES:
            self.pages.setTabToolTip(self.pages.addTab(title), tooltip)
        self.notice, self.hint = Notice(), plain_label()
        self.again_button = button("Compute", "Start the cancelled work again", self._again)
        self._lay_out()

        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._display)
        self.pages.currentChanged.connect(self._display)
        self.form.refusal_changed.connect(self._follow)
        self.worker.cancelled.connect(self._cancelled)
        session.project_changed.connect(self._follow)
        session.result_changed.connect(self._follow)

    def open_deck(self) -> None:
        self._open(LammpsDialog)

    def open_verify(self) -> None:
        self._open(VerifyDialog)

    def rows(self) -> dict[str, str]:
        """The figures on show, by name."""
        return dict(simulation_rows(self.figures, self._session.units)) if self.figures else {}

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def hideEvent(self, event: QHideEvent) -> None:
        if self.worker.busy:
            self.worker.drop()
            self._asked = None

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.isVisible():
            self._soon.start()

    def _open(self, kind: type[LammpsDialog | VerifyDialog]) -> None:
        finish_typing()
        dialog: QDialog = kind(self._session, self.window())
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.open()

    def _lay_out(self) -> None:
        self._table = QWidget()
        self._rows = form(self._table)
        self._rows.setVerticalSpacing(1)
        self._stack = QStackedWidget()
        texts = (self.notice, self._table, self.hint, self.again_button)
        self._stack.addWidget(scrolling(column(*texts, stretch=True, spacing=4)))
        right = QVBoxLayout()
        right.setSpacing(2)
        for widget in (self.pages, self._stack, TaskBar(self.worker)):
            right.addWidget(widget)
        buttons = row(self.deck_button, self.verify_button)
        left = scrolling(column(self.form, buttons, stretch=True, spacing=4))
        left.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 33)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(2, 4, 2, 0)
        layout.addWidget(left)
        layout.addLayout(right, 1)
        self.again_button.hide()

    def _follow(self) -> None:
        if not self.isVisible():
            return
        session, calibration = self._session, self._session.current
        ready = calibration is not None and not session.live and self.form.refusal is None
        asked = (calibration, session.simulation) if ready else None
        if asked is None and session.live and self._asked == (calibration, session.simulation):
            return  # it is the cut plane that is dragged
        if asked is None or asked != self._asked:
            self._asked, self.stability, self.figures = asked, None, None
            self.again_button.hide()
            self.form.explain(self.form.refusal)
            if ready:
                self._compute()
            else:
                self.worker.drop()
                self._message = (
                    "Correct the entry on the left."
                    if self.form.refusal
                    else "Waiting for a calibration that is up to date."
                )
        self._display()

    def _compute(self) -> None:
        calibration, inputs = self._session.current, self._session.simulation
        assert calibration is not None

        def job(progress: Progress) -> tuple[Stability, SimulationFigures]:
            stability = scan_stability(calibration, progress)
            return stability, simulation_figures(calibration, inputs, progress)

        self._message = "Computing…"
        self.worker.submit(job, self._computed, self._failed)

    def _computed(self, outcome: tuple[Stability, SimulationFigures]) -> None:
        (self.stability, self.figures), self._message = outcome, ""
        self._display()

    def _failed(self, error: InputError) -> None:
        self._message = "Correct the entry on the left." if self.form.explain(error) else str(error)
        self._display()

    def _cancelled(self) -> None:
        self._message = "Cancelled."
        self.again_button.show()
        self._display()

    def _again(self) -> None:
        self._asked = None
        self._follow()

    def _display(self) -> None:
        page, figures, units = self.pages.currentIndex(), self.figures, self._session.units
        state = (page, figures, self._message, units, current_theme())
        if state == self._shown:
            return
        self._shown = state
        if figures and figures.dispersion and page == DISPERSION:
            draw_dispersion(self._canvas().figure, figures.dispersion, units, current_theme())
        elif figures and figures.fracture and page == FRACTURE:
            draw_fracture(self._canvas().figure, figures.fracture, current_theme())
        else:
            self._display_text(page)

    def _display_text(self, page: int) -> None:
        self._stack.setCurrentIndex(0)
        while self._rows.rowCount():
            self._rows.removeRow(0)
        for name, value in self.rows().items() if page == FIGURES else ():
            self._rows.addRow(name, label := plain_label(value))
            label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        found, hints = self.stability, []
        if found and page == FIGURES:
            level = "warning" if not found.stable else "good" if found.scanned else "neutral"
            self.notice.say(found.summary, level)
        else:
            self.notice.say(self._message, "neutral")
        if self.figures and not self.figures.time_step and page != FRACTURE:
            hints.append(_NEEDS_DENSITY)
        if self.figures and not self.figures.fracture and page != DISPERSION:
            hints.append(_NEEDS_ENERGY)
        self.hint.setText("\n".join(hints))
        self.hint.setVisible(bool(hints))

    def _canvas(self) -> "PlotCanvas":
        """Cleared, on show, and due to be redrawn."""
        if self.canvas is None:
            from perianiso_gui.gui.parts.plot_canvas import PlotCanvas  # kept out of the start-up

            self.canvas = PlotCanvas()
            self.canvas.setMinimumSize(200, 110)
            self._stack.addWidget(self.canvas)
        self._stack.setCurrentWidget(self.canvas)
        self.canvas.clear()
        self.canvas.draw_idle()  # type: ignore[no-untyped-call]
        return self.canvas
