"""The window: where the panels are, and nothing of what they do."""

from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QByteArray, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import (
    QMainWindow,
    QSplitter,
    QTabWidget,
    QWidget,
)
from shiboken6 import Shiboken

from perianiso_gui.calibration.setup import Setup
from perianiso_gui.elasticity.presets import preset
from perianiso_gui.elasticity.units import UNIT_SYSTEMS
from perianiso_gui.gui import actions
from perianiso_gui.gui.calibrator import Calibrator
from perianiso_gui.gui.document import Document
from perianiso_gui.gui.lattice.panel import LatticePanel
from perianiso_gui.gui.lattice.solver_panel import SolverPanel
from perianiso_gui.gui.material.panel import MaterialPanel
from perianiso_gui.gui.material.sources import MaterialSources
from perianiso_gui.gui.menus import Menus
from perianiso_gui.gui.parts import files
from perianiso_gui.gui.parts.fields import Choice
from perianiso_gui.gui.parts.task_bar import TaskBar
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
from perianiso_gui.gui.result.bond_table import BondTable
from perianiso_gui.gui.result.exporter import Exporter
from perianiso_gui.gui.result.panel import ResultPanel
from perianiso_gui.gui.result.plot_tab import PlotTab
from perianiso_gui.gui.result.view_panel import ViewPanel
from perianiso_gui.gui.simulation.panel import SimulationPanel
from perianiso_gui.scene.distribution import draw_distribution
from perianiso_gui.workspace.project import Project
from perianiso_gui.workspace.project_file import is_project
from perianiso_gui.workspace.session import Event, Session

Event.alive = staticmethod(Shiboken.isValid)


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        self.session = session = Session(Project(Setup(preset("kio3"))))
        self.calibrator = Calibrator(session, self)
        self.material = MaterialPanel(session)
        self.sources = MaterialSources(self.material)
        self.lattice = LatticePanel(session)
        self.solver = SolverPanel(session)
        self.view = ViewPanel(session)
        self.bonds = BondTable(session)
        self.result = ResultPanel(session)
        self.exporter = Exporter(session, self.view, self)
        self.document = Document(session, self.view.scene, self)
        self.simulation = SimulationPanel(session, self)
        self.tabs = _tabs(
            (self.bonds, "&Bonds", "Every bond and its micromodulus"),
            (PlotTab(session, draw_distribution), "Distributio&n", "A histogram of c"),
            (PlotTab(session, _draw_moduli), "M&oduli", "Young's modulus by direction"),
        )
        self.neighborhood = QSplitter(Qt.Orientation.Vertical)
        self.pages = _tabs(
            (self.neighborhood, "Nei&ghborhood", "The bonds of one particle"),
            (self.simulation, "Simula&tion", "Stability, time step, fracture and LAMMPS"),
        )
        self.units = Choice(
            {system: system.title for system in UNIT_SYSTEMS.values()},
            "The units of the window and of every export. Values are converted.",
        )
        self.message = Notice()
        self.export_button = button(
            "Export CSV…", "Write the table of bonds (Ctrl+E)", self.exporter.ask
        )
        self.picture_button = button(
            "Export picture…", "Write the 3D view as a PNG (Ctrl+P)", self.exporter.ask_picture
        )
        self.status = plain_label(wrap=False)
        self._lay_out()
        self.menus = self._make_menus()

        self.calibrator.solved.connect(self._solved)
        self.exporter.reported.connect(self.message.say)
        self.document.reported.connect(self.message.say)
        self.units.edited.connect(self._units_chosen)
        session.result_changed.connect(self._follow_result)
        session.project_changed.connect(self._follow_project)
        session.result_changed.connect(self.menus.refresh)
        session.project_changed.connect(self.menus.refresh)
        self._follow_result()
        self.calibrator.recalibrate()

    def cancel(self) -> None:
        for worker in (*self._workers, self.simulation.worker):
            worker.cancel()

    def open(self, path: Path) -> None:
        if is_project(path):
            self.document.open(path)
        else:
            self.sources.open(path)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(event.mimeData().hasUrls() or event.mimeData().hasText())

    def dropEvent(self, event: QDropEvent) -> None:
        urls = event.mimeData().urls()
        if len(urls) > 1 or not all(url.isLocalFile() for url in urls):
            self.message.say("Drop one local file. For many, use perianiso batch.", "error")
        # Later, so that the program that it came from need not wait for a dialog.
        elif urls:
            QTimer.singleShot(0, partial(self.open, Path(urls[0].toLocalFile())))
        else:
            QTimer.singleShot(0, partial(self.sources.preview_text, event.mimeData().text()))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.isVisible():
            return
        if not self.document.may_drop():
            event.ignore()
            return
        self.document.close()
        stored = files.settings()
        stored.setValue("geometry", self.saveGeometry())
        for name, splitter in self._splitters.items():
            stored.setValue(name, splitter.saveState())
        for worker in self.findChildren(Worker):
            worker.drop()
        self.view.shut_down()

    def _make_menus(self) -> Menus:
        session, document, recalibrate = self.session, self.document, self.calibrator.recalibrate
        opening, typing, keeping = self.material.buttons
        menus = [
            actions.file_menu(self, document, self.exporter, self.simulation, self.open, opening),
            actions.edit_menu(session, self.sources, recalibrate, self.cancel, typing, keeping),
            actions.view_menu(self.view, self._show_view),
            actions.study_menu(self, session),
            actions.help_menu(self),
        ]
        return Menus(self.menuBar(), menus)

    def _show_view(self) -> None:
        self.pages.setCurrentWidget(self.neighborhood)

    def _lay_out(self) -> None:
        middle = self.neighborhood
        middle.addWidget(self.view)
        middle.addWidget(self.tabs)
        middle.setStretchFactor(0, 1)
        middle.setCollapsible(0, False)
        middle.setSizes([425, 195])
        right = column(
            scrolling(self.result), self.message, row(self.export_button, self.picture_button)
        )
        units = QWidget()
        form(units).addRow("&Units", self.units)
        columns = QSplitter(childrenCollapsible=False)
        columns.setContentsMargins(6, 4, 6, 0)
        columns.setHandleWidth(8)
        left = scrolling(column(units, self.material, self.lattice, self.solver, stretch=True))
        for side in (left, right):
            side.setMinimumWidth(280)
        columns.addWidget(left)
        columns.addWidget(self.pages)
        columns.addWidget(right)
        columns.setStretchFactor(1, 1)
        columns.setSizes([335, 660, 325])
        self.setCentralWidget(columns)
        self.statusBar().addWidget(self.status)
        self._workers = (self.calibrator.worker, self.result.verdict.worker, self.exporter.worker)
        for worker in self._workers:
            self.statusBar().addPermanentWidget(TaskBar(worker))
        self.statusBar().setFixedHeight(self.fontMetrics().height() + 10)

        self._splitters = {"columns": columns, "middle": middle}
        self.resize(1350, 700)
        stored = files.settings()
        restorers = {name: splitter.restoreState for name, splitter in self._splitters.items()}
        for name, restore in {"geometry": self.restoreGeometry, **restorers}.items():
            if isinstance(state := stored.value(name), QByteArray):
                restore(state)

    def _follow_result(self) -> None:
        if not self.session.live:
            for widget in (self.export_button, self.picture_button, self.bonds.table):
                widget.setEnabled(self.session.current is not None)

    def _follow_project(self) -> None:
        self.message.say("")
        self.units.set_value(self.session.units)

    def _units_chosen(self) -> None:
        self.session.edit(units=self.units.value())

    def _solved(self, seconds: float) -> None:
        if (result := self.session.calibration) is not None:
            took = f"{1000 * seconds:.0f} ms" if seconds < 1 else f"{seconds:.1f} s"
            self.status.setText(f" {len(result.neighborhood):,} bonds by {result.solver} in {took}")


def _tabs(*entries: tuple[QWidget, str, str]) -> QTabWidget:
    """From the widget, the title and the tooltip of each."""
    tabs = QTabWidget(documentMode=True)
    for widget, title, tooltip in entries:
        tabs.setTabToolTip(tabs.addTab(widget, title), tooltip)
    return tabs


def _draw_moduli(*what: Any) -> None:
    from perianiso_gui.scene.studies.polar_cuts import draw_polar_cuts  # kept out of the start-up

    draw_polar_cuts(*what)
