"""What a new user comes to do, by mouse and keyboard, with decimal commas."""

import numpy as np
import pytest
from PIL import Image
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QColor, QKeySequence, QPalette
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QLabel,
    QLineEdit,
    QSlider,
    QTabBar,
)

from perianiso_gui.about import CITATION
from perianiso_gui.gui.manual import Manual
from perianiso_gui.gui.parts.widgets import Fold
from perianiso_gui.gui.simulation.lammps_dialog import LammpsDialog
from tests.gui.driving import (
    LEFT,
    choose_file,
    in_dialogs,
    name_file,
    paste,
    pick,
    pixels,
    press,
    settle,
    type_into,
)
from tests.reference import MATERIALS, error_percent, stiffness_from_csv

Key = Qt.Key


def test_the_papers_figure_of_kio3(window, tmp_path):
    press(window, Key.Key_4)

    def choose_size(dialog):
        for side, text in zip(dialog.sides, ("1500", "600"), strict=True):
            side.selectAll()
            QTest.keyClicks(side, text)
        dialog.accept()

    in_dialogs(choose_size, name_file(tmp_path / "kio3"))
    QTest.mouseClick(window.picture_button, LEFT)
    with Image.open(tmp_path / "kio3.png") as image:
        assert image.size == (1500, 600)
        whole, *cuts = np.array_split(np.ptp(np.asarray(image), axis=2) > 30, 3, axis=1)
    assert all(whole.mean() > cut.mean() > 0.2 for cut in cuts)


def test_a_matrix_from_a_spreadsheet_to_a_csv_in_si_units(qtbot, window, tmp_path):
    target = np.array(MATERIALS["pyroceram"]["stiffness_gpa"])
    paste(window, [[str(value).replace(".", ",") for value in row] for row in target])
    pick(window.units, "SI")
    type_into(window.lattice.spacing, "0,0005")
    choose_file(tmp_path / "bonds.csv")
    window.exporter.ask()  # before the calibration has finished
    qtbot.waitUntil((tmp_path / "bonds.csv").exists)
    settle(qtbot, window)
    assert window.result.verdict.headline.text() == "Exact match"
    assert np.loadtxt(tmp_path / "bonds.csv", delimiter=",", skiprows=1)[:, 7].min() == 0.0005
    assert "micromodulus [Pa/m^4]" in (tmp_path / "bonds.csv").read_text()
    assert error_percent(stiffness_from_csv(tmp_path / "bonds.csv"), 1e9 * target) < 1e-8


def test_a_ply_at_30_degrees_in_plane_stress(qtbot, window):
    def enter_ply(dialog):
        pick(dialog.form, "Engineering: a ply")
        for name, text in {"E1": "181", "E2": "10,3", "G12": "7,17", "nu12": "0,28"}.items():
            type_into(dialog.fields[name], text, enter=False)
        dialog.accept()

    in_dialogs(enter_ply)
    QTest.mouseClick(window.material.buttons[1], LEFT)
    type_into(window.material.orientation.angles[0], "30")
    pick(window.lattice.more.plane, "Plane stress")
    result = settle(qtbot, window)

    # Laminate theory, in closed form.
    q11, q22, q12 = np.array([181, 10.3, 0.28 * 10.3]) / (1 - 0.28**2 * 10.3 / 181)
    c, s = np.cos(np.pi / 6), np.sin(np.pi / 6)
    turned = q11 * c**4 + 2 * (q12 + 2 * 7.17) * (s * c) ** 2 + q22 * s**4
    assert result.status == "matched"
    assert result.achieved[0, 0] == pytest.approx(turned)
    assert window.result.tables["Target"].rowCount() == 3
    assert window.view.scene.camera.GetViewPlaneNormal() == pytest.approx((0, 0, 1))


@pytest.mark.parametrize(
    ("material", "warning", "remedy", "error"),
    [
        ("CoTeO4", "Not matched", "horizon 3.5", "4.9880 %"),
        ("Te2W", "unstable", "lower bound", "5.0958 %"),
    ],
)
def test_a_warning_and_its_fix(qtbot, window, material, warning, remedy, error):
    pick(window.material.choice, material)
    type_into(window.lattice.horizon, "3")
    settle(qtbot, window)
    verdict = window.result.verdict
    assert warning in verdict.headline.text()
    assert remedy in verdict.remedy_buttons[0].text()
    QTest.mouseClick(verdict.remedy_buttons[0], LEFT)
    settle(qtbot, window)
    assert window.result.values["Error"].text() == error
    assert verdict.headline.text() == "Young's modulus is off"
    QTest.mouseClick(verdict.remedy_buttons[-1], LEFT)
    settle(qtbot, window)
    assert (verdict.headline.level, verdict.remedy_buttons) == ("good", [])


def test_a_lammps_deck(qtbot, window, tmp_path):
    type_into(window.lattice.horizon, "2,5")
    settle(qtbot, window)
    press(window, Key.Key_L)
    dialog = window.findChild(LammpsDialog)
    type_into(dialog.form.density, "3890")
    type_into(dialog.form.fracture_energy, "1,5")
    qtbot.waitUntil(dialog.write_button.isEnabled, timeout=60_000)
    dialog.write(tmp_path)
    settle(qtbot, window)
    assert "bond_style bpm/spring" in (tmp_path / "plate.bonds").read_text()
    assert (tmp_path / "in.elastic").exists()
    dialog.reject()


def test_help_opens_the_manual_and_gives_the_citation(window):
    press(window, Key.Key_F1, Qt.KeyboardModifier.NoModifier)
    manual = window.findChild(Manual)
    assert manual.page.toPlainText().startswith("First calibration")
    rows = range(manual.topics.count())
    groups = [manual.topics.item(row).text() for row in rows if row not in manual.files]
    assert groups[:4] == ["Tutorials", "How-to guides", "Reference", "Method"]
    for row in manual.files:
        manual.topics.setCurrentRow(row)
        assert len(manual.page.toPlainText()) > 500
    assert len(manual.files) >= 20
    manual.page.anchorClicked.emit(QUrl("how-to/lammps.md"))
    manual.page.anchorClicked.emit(QUrl("../method/body.md#accuracy"))
    assert manual.topics.currentItem().text().strip() == "A whole body"
    assert manual.page.verticalScrollBar().value() > 0
    manual.close()
    window.menuBar().actions()[-1].menu().actions()[-1].trigger()
    box = QApplication.activeModalWidget()
    assert CITATION in box.informativeText()
    box.close()


def test_the_view_follows_a_change_to_a_dark_theme(qtbot, window):
    assert pixels(window)[2, 2].min() > 240
    light = QApplication.palette()
    QApplication.setPalette(QPalette(QColor("#303030")))
    try:
        qtbot.waitUntil(lambda: bool(pixels(window)[2, 2].max() < 60))
        for fold in window.findChildren(Fold):
            assert fold.header.palette().buttonText().color().lightness() > 200
    finally:
        QApplication.setPalette(light)


@pytest.mark.parametrize("page", ["neighborhood", "simulation"])
def test_each_underlined_letter_leads_to_its_field(window, page):
    window.pages.setCurrentWidget(getattr(window, page))
    window.solver.limits.set_open(True)
    labels = [label for label in window.findChildren(QLabel) if label.isVisible()]
    labels = [label for label in labels if label.buddy() and "&" in label.text()]
    assert len(labels) > 10
    for label in labels:
        press(window, QKeySequence.mnemonic(label.text())[0].key(), Qt.KeyboardModifier.AltModifier)
        assert label.buddy().hasFocus(), label.text()


def test_each_page_and_tab_has_a_letter_of_its_own(qtbot, window):
    for tabs, order in ((window.pages, (2, 1, 0)), (window.tabs, (2, 1, 0))):
        for index in order:
            key = QKeySequence.mnemonic(tabs.tabText(index))[0].key()
            press(window, key, Qt.KeyboardModifier.AltModifier)
            assert tabs.currentIndex() == index
            qtbot.wait(20)


def test_every_drop_down_has_a_label(window):
    labelled = [label.buddy() for label in window.findChildren(QLabel) if label.isVisible()]
    choices = [choice for choice in window.findChildren(QComboBox) if choice.isVisible()]
    assert set(window.view.controls.choices.values()) <= set(choices) <= set(labelled)


def test_every_control_has_a_tooltip(window):
    kinds = (QAbstractButton, QComboBox, QLineEdit, QSlider)
    controls = [c for kind in kinds for c in window.centralWidget().findChildren(kind)]
    own = [c for c in controls if not isinstance(c.parent(), QAbstractItemView | QTabBar)]
    assert len(own) > 50
    assert [control for control in own if not control.toolTip()] == []
