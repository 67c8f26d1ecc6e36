from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from perianiso_gui import Lattice, Setup, preset, unit_system
from perianiso_gui.analysis.studies.catalog import STUDIES
from perianiso_gui.gui.document import Answer
from perianiso_gui.gui.parts import files
from perianiso_gui.gui.parts.viewport import Viewport
from perianiso_gui.gui.parts.worker import stop_all
from perianiso_gui.gui.studies.opening import open_study
from perianiso_gui.gui.studies.window import StudyWindow
from perianiso_gui.workspace.library import save_to_library
from tests.gui.driving import LEFT, drag, frame_of, opened, pick, settle, type_into


def box_of(study, number):
    """Left, top, right and bottom of one view of a gallery, in the viewport's pixels."""
    left, bottom, right, top = study.gallery.scene.views[number].renderer.GetViewport()
    width, height = study.gallery.viewport.size().toTuple()
    return np.array([left * width, (1 - top) * height, right * width, (1 - bottom) * height], int)


def cells(study):
    pixels = frame_of(study.gallery.viewport)
    boxes = [box_of(study, n) for n in range(len(study.gallery.scene.views))]
    return [pixels[top:bottom, left:right] for left, top, right, bottom in boxes]


def test_the_menu_opens_each_study_once(qtbot, window):
    menu = window.menus.titled["Study"]
    assert len(menu.actions()) == len(STUDIES)
    for _ in range(2):
        menu.actions()[0].trigger()
    settle(qtbot, window)
    (study,) = window.findChildren(StudyWindow)
    assert not study.isModal()
    assert study.table.item(0, 5).text().strip() == "3.1873"  # KIO3, as the paper prints it


def test_a_gallery_turns_and_cuts_as_one_and_a_click_loads_the_case(qtbot, window, tmp_path):
    study, main_view = opened(qtbot, window, "gallery-horizon"), window.session.view
    viewport, before = study.gallery.viewport, cells(study)
    assert study.width() <= 1366 and study.height() <= 768
    assert len(before) == 24
    assert all(len(cell) > 100 and (np.ptp(cell, axis=2) > 40).mean() > 0.2 for cell in before)

    left, top, right, bottom = box_of(study, 1).tolist()
    middle = QPoint((left + right) // 2, (top + bottom) // 2)
    drag(viewport, middle, middle + QPoint(90, 30))
    assert all((old != new).mean() > 0.1 for old, new in zip(before, cells(study), strict=True))
    assert window.session.setup.material == preset("kio3")
    QTest.mouseClick(study.gallery.controls.cut_buttons["whole"], LEFT)
    assert [len(view.shown) for view in study.gallery.scene.views[::8]] == [122, 514, 1418]

    QTest.mouseClick(viewport, LEFT, pos=middle)
    assert window.session.setup == Setup(preset("coteo4"), Lattice(horizon=3))
    assert settle(qtbot, window).status == "nearest"
    assert window.session.view == main_view

    type_into(study.options.fields["horizons"], "2,5")
    settle(qtbot, window)
    study.write_picture(tmp_path / "gallery.png")
    assert (np.ptp(np.asarray(Image.open(tmp_path / "gallery.png"), int), axis=2) > 40).mean() > 0.1
    assert [len(view.shown) for view in study.gallery.scene.views] == [80] * 8
    assert all((np.ptp(cell, axis=2) > 40).mean() > 0.2 for cell in cells(study))


def test_a_gallery_takes_own_materials_and_the_current_expression(qtbot, window):
    own = replace(preset("si"), name="<b>$mine$</b>")
    save_to_library(replace(preset("mon"), name="kept"))
    window.session.propose(Setup(own, Lattice(horizon=2, influence="1/r^2")))
    study = opened(qtbot, window, "gallery-influence")
    for name, row in (("materials", 8), ("materials", 9), ("influences", 4)):
        field = study.options.fields[name]
        field.setCurrentRow(row)
        QTest.keyClick(field, Qt.Key.Key_Space)
    settle(qtbot, window)
    assert [row[:2] for row in study.report.table().rows[-2:]] == [
        (own.name, "1/r^2"),
        ("kept", "1/r^2"),
    ]
    study.table.setCurrentCell(1, 0)
    QTest.keyClick(study.table, Qt.Key.Key_Return)
    assert window.session.setup == Setup(preset("coteo4"), Lattice(horizon=2, influence="constant"))


def test_a_paper_case_is_picked_and_exported(qtbot, window, tmp_path, monkeypatch):
    monkeypatch.setattr(files, "ask_save_path", lambda parent, title, name, kind: tmp_path / name)
    study = opened(qtbot, window, "symmetry")
    pick(study.source, "Paper: Ta2C")
    settle(qtbot, window)
    assert "0.3246" in study.findings.text()
    assert study.plot.image.size() == study.plot.size()
    for button in (study.csv_button, study.picture_button):
        QTest.mouseClick(button, LEFT)
        settle(qtbot, window)
    table = pd.read_csv(tmp_path / "symmetry.csv")
    turned = table[table["symmetry"] == "within rounding"]["difference [% of c_max]"]
    assert (len(turned), round(turned.abs().max(), 4)) == (342, 0.3246)
    assert Image.open(tmp_path / "symmetry.png").width > 2000


def test_a_bad_entry_is_explained_beside_its_field_and_blocks_exports(qtbot, window):
    study = opened(qtbot, window, "summary")
    study.options.fields["materials"].set_value([])
    QTest.mouseClick(study.run_button, LEFT)
    settle(qtbot, window)
    assert "from 1 to 40" in study.options.notices["materials"].text()
    assert "Out of date" in study.message.text()
    assert study.table.rowCount() == 8 and not study.csv_button.isEnabled()


def test_units_follow_the_main_window(qtbot, window):
    study = opened(qtbot, window, "isotropic")
    window.session.edit(units=unit_system("si"))
    assert study.options.fields["bound"].text() == "2.3e8"
    assert "2.435e+08 Pa/m⁴" in study.findings.text()


def test_a_changed_setup_is_announced_and_then_studied(qtbot, window):
    study = opened(qtbot, window, "youngs")
    window.session.propose(Setup(preset("coteo4"), Lattice(horizon=3)))
    assert "has changed" in study.message.text() and "KIO3" in study.heading.text()
    QTest.mouseClick(study.run_button, LEFT)
    settle(qtbot, window)
    assert "CoTeO4" in study.heading.text() and "Nearest fit" in study.warnings.text()


def test_escape_cancels(qtbot, window):
    study = open_study("horizon", window.session, window)
    study.activateWindow()
    qtbot.waitUntil(study.isActiveWindow)
    type_into(study.options.fields["last"], "60")
    assert study.worker.busy
    QTest.keyClick(study.options.fields["last"], Qt.Key.Key_Escape)
    assert not study.worker.busy and not study.csv_button.isEnabled()
    assert stop_all(seconds=30)


@pytest.mark.parametrize("with_main_window", [False, True])
def test_closing_in_mid_run_leaves_nothing_behind(qtbot, window, with_main_window):
    window.session.propose(Setup(preset("kio3"), Lattice(horizon=15)))
    studies = [open_study(key, window.session, window) for key in ("gallery-shape", "horizon")]
    assert studies[0].worker.busy
    window.document.ask_to_save = lambda: Answer.Discard
    for closed in [window] if with_main_window else studies:
        closed.close()
    qtbot.waitUntil(lambda: not window.findChildren(StudyWindow))
    assert window.findChildren(Viewport) == [window.view.viewport]
    assert stop_all(seconds=30)
    window.session.edit(units=unit_system("si"))  # no listener of theirs is left to fail
