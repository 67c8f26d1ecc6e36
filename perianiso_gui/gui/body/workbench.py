"""All that the Body page holds: the view above its forms, and the result for the right column."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QWidget

from perianiso_gui.gui.body.block_table import AskMaterial, BlockTable
from perianiso_gui.gui.body.calibrator import BodyCalibrator
from perianiso_gui.gui.body.crack_form import CrackForm
from perianiso_gui.gui.body.exporter import BodyExporter
from perianiso_gui.gui.body.lammps_tab import LammpsTab
from perianiso_gui.gui.body.mesh_form import MeshForm
from perianiso_gui.gui.body.pull_box import AxisChoice
from perianiso_gui.gui.body.result_panel import BodyResultPanel
from perianiso_gui.gui.body.view import BodyViewPanel
from perianiso_gui.gui.parts.widgets import row, scrolling, tabs
from perianiso_gui.workspace.body_session import BodySession
from perianiso_gui.workspace.session import Session

#: The height of the tabs, in pixels.
_WITH_A_CURVE = 290


class Workbench(QSplitter):
    def __init__(self, session: Session, ask_material: AskMaterial, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Vertical, parent)
        self.state = state = BodySession(session)
        self.calibrator = BodyCalibrator(state, self)
        self.view = BodyViewPanel(state)
        self.mesh = MeshForm(state, self.calibrator)
        self.blocks = BlockTable(state, ask_material)
        self.cracks = CrackForm(state)
        self.lammps = LammpsTab(state)
        self.result = BodyResultPanel(state, self.calibrator)
        self.exporter = BodyExporter(state, self.view, self)
        self.tabs = tabs(
            (scrolling(self.mesh), "Mesh", "Where the particles come from, and the horizon"),
            (self.blocks, "&Blocks", "The material, angles, density and toughness of each"),
            (scrolling(self.cracks), "Crac&ks", "Cracks to begin with, and interfaces"),
            (self.lammps, "LAMMPS", "Write its deck, or pull it until it breaks"),
        )
        self.axis = AxisChoice(state)
        self.tabs.setCornerWidget(row(self.axis.label, self.axis))
        self.addWidget(self.view)
        self.addWidget(self.tabs)
        self.setStretchFactor(0, 1)
        self.setCollapsible(0, False)
        self.setSizes([440, 180])
        self.workers = (
            self.calibrator.opener,
            self.calibrator.worker,
            self.result.worker,
            self.result.pull.worker,
            self.exporter.worker,
            self.lammps.worker,
        )
        self.tabs.currentChanged.connect(self._tab_turned)
        self.lammps.finished.connect(self._make_room)

    def show_lammps(self) -> LammpsTab:
        self.tabs.setCurrentWidget(self.lammps)
        return self.lammps

    def set_active(self, active: bool) -> None:
        self.calibrator.set_active(active)
        self.state.view_changed.emit()  # the view is not drawn while it is out of sight

    def _tab_turned(self) -> None:
        self.lammps.set_active(self.tabs.currentWidget() is self.lammps)

    def _make_room(self) -> None:
        total, below = sum(self.sizes()), max(self.sizes()[1], _WITH_A_CURVE)
        self.setSizes([total - below, below])
