from PySide6.QtWidgets import QLabel

from perianiso_gui import Lattice, Material, Setup, calibrate, preset
from perianiso_gui.gui.result.panel import ResultPanel
from perianiso_gui.workspace.project import Project
from perianiso_gui.workspace.session import Session
from tests.lattices import isotropic


def test_the_row_of_the_worst_direction_comes_and_goes(qtbot):
    steel, crystal = (
        calibrate(Setup(material, Lattice(horizon=3)))
        for material in (Material("steel", isotropic(200, 0.3)), preset("kio3"))
    )
    session = Session(Project(steel.setup))
    qtbot.addWidget(panel := ResultPanel(session))
    panel.show()
    for result in (steel, crystal, steel):
        session.propose(result.setup)
        session.accept(result)
        qtbot.waitUntil(lambda: not panel.verdict.worker.busy)
        qtbot.wait(10)
        shown = [label.text().strip() for label in panel.findChildren(QLabel) if label.isVisible()]
        assert ("along" in shown) == (result is crystal)
    assert "+12.18 %" in shown  # λ = μ = (115.38 + 2·76.92)/3 gives E = 224.36 GPa
