"""Undo, projects, the library, and what is left after a crash."""

import json
import subprocess
import sys

import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import perianiso_gui as pa
from perianiso_gui.gui import calibrator
from perianiso_gui.gui.document import Answer
from perianiso_gui.gui.parts import files
from perianiso_gui.gui.start.unexpected import UnexpectedErrors
from perianiso_gui.workspace.project_file import read_project
from tests.gui.driving import (
    LEFT,
    choose_file,
    drag,
    in_dialogs,
    name_file,
    paste,
    pick,
    pixels,
    press,
    settle,
    type_into,
)
from tests.reference import MATERIALS

Key = Qt.Key


def click(answer):
    return lambda box: QTest.mouseClick(box.button(answer), LEFT)


def use(qtbot):
    def answer(dialog):
        qtbot.waitUntil(lambda: not dialog._worker.busy)
        dialog.accept()

    return answer


def test_undo_and_redo_cover_every_kind_of_edit(qtbot, window):
    edits = [
        lambda: pick(window.material.choice, "Si"),
        lambda: window.material.matrix.enter(0, 0, "220"),
        lambda: type_into(window.material.orientation.angles[0], "30"),
        lambda: type_into(window.lattice.horizon, "4"),
        lambda: pick(window.lattice.influence, "Expression"),
        lambda: pick(window.units, "MPa"),
        lambda: pick(window.view.controls.choices["color_map"], "magma"),
        lambda: type_into(window.solver.lower_bound, "1e-12"),
    ]
    states = [window.session.project]
    for edit in edits:
        edit()
        assert window.session.project != states[-1]
        states.append(window.session.project)
    for state in reversed(states[:-1]):
        press(window, Key.Key_Z)
        assert window.session.project == state
    assert (window.lattice.horizon.text(), window.solver.lower_bound.text()) == ("6", "0")
    assert round(settle(qtbot, window).error_percent, 4) == 3.1873
    for state in states[1:]:
        press(window, Key.Key_Y)
        assert window.session.project == state


def test_a_drag_is_live_and_one_step_to_undo(qtbot, window):
    pick(window.material.choice, "CoTeO4")
    settle(qtbot, window)
    slider = window.lattice.horizon_slider
    handle = QPoint(7 + round((slider.width() - 14) / 3), slider.height() // 2)
    QTest.mousePress(slider, LEFT, pos=handle)
    for step in (5, 10, 15):
        QTest.mouseMove(slider, handle - QPoint(step, 0))
        assert settle(qtbot, window).solver == "newton"
    QTest.mouseRelease(slider, LEFT, pos=handle - QPoint(15, 0))
    assert settle(qtbot, window).solver == "quadprog"
    assert window.session.setup.lattice.horizon < 5.5
    press(window, Key.Key_Z)
    assert window.session.setup.lattice.horizon == 6
    assert window.session.setup.material.name == "CoTeO4"


def test_switching_units_converts_and_changes_no_result(qtbot, window):
    type_into(window.lattice.spacing, "0.002")
    type_into(window.solver.lower_bound, "1e9")
    result = settle(qtbot, window)
    pick(window.units, "MPa")
    assert (window.lattice.spacing.text(), window.solver.lower_bound.text()) == ("2", "1")
    assert window.material.matrix.item(0, 0).text() == "43000"
    assert window.result.values["c max"].text().endswith("MPa/mm⁴")
    assert settle(qtbot, window) is result
    type_into(window.lattice.spacing, "3")
    assert window.session.setup.lattice.spacing == 0.003


def test_a_project_reopens_to_the_same_result_and_view(qtbot, window, tmp_path):
    path = tmp_path / "work.perianiso"
    pick(window.material.choice, "Ta2C")
    type_into(window.lattice.horizon, "4")
    window.view.choose_cut("e3")
    drag(window.view.viewport, QPoint(60, 60), QPoint(120, 90))
    result, picture = settle(qtbot, window), pixels(window)
    assert window.isWindowModified()
    choose_file(path)
    press(window, Key.Key_S)
    assert not window.isWindowModified()

    press(window, Key.Key_N)
    assert settle(qtbot, window).setup.material.name == "KIO3"
    assert files.recent_files() == [path]
    window.menus.titled["File"].aboutToShow.emit()
    window.menus.titled["Open recent"].actions()[0].trigger()
    assert np.array_equal(settle(qtbot, window).micromoduli, result.micromoduli)
    assert (np.abs(pixels(window) - picture) > 8).mean() < 1e-3


def test_unsaved_work_is_not_dropped_unasked(window, tmp_path):
    type_into(window.lattice.horizon, "4")
    in_dialogs(click(Answer.Cancel))
    assert not window.close()
    in_dialogs(click(Answer.Save), name_file(tmp_path / "kept.perianiso"))
    assert window.close()
    assert read_project(tmp_path / "kept.perianiso").setup.lattice.horizon == 4
    assert not window.document.recovery.orphans()


def test_a_newer_project_leaves_the_work_alone(window, tmp_path):
    type_into(window.lattice.horizon, "4")
    path = tmp_path / "future.perianiso"
    path.write_text(json.dumps({"format": "perianiso-project", "version": 99}))
    window.open(path)
    assert "version 99" in window.message.text()
    assert window.session.setup.lattice.horizon == 4


CRASH = """
import os, signal
from PySide6.QtCore import QTimer
from perianiso_gui.gui.start.application import application, open_window
from tests.gui.driving import type_into

window = open_window()
type_into(window.lattice.horizon, "4.25")
QTimer.singleShot(2500, lambda: os.kill(os.getpid(), signal.SIGKILL))
application().exec()
"""


def test_work_is_recovered_after_a_crash(qtbot, window, pytestconfig):
    subprocess.run([sys.executable, "-c", CRASH], cwd=pytestconfig.rootpath, timeout=120)
    window.document.recover()
    assert settle(qtbot, window).setup.lattice.horizon == 4.25
    assert window.isWindowModified()
    assert not window.document.recovery.orphans()


def test_an_unexpected_error_shows_details_and_keeps_the_work(
    qtbot, window, monkeypatch, private_home
):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    errors = UnexpectedErrors(window, window.document.keep_copy)
    with monkeypatch.context() as broken:
        broken.setattr(calibrator, "calibrate", lambda *args, **options: 1 / 0)
        type_into(window.lattice.horizon, "4")
        qtbot.waitUntil(lambda: errors.dialog is not None)
    QTest.mouseClick(errors.dialog.copy_button, LEFT)
    assert "ZeroDivisionError" in QApplication.clipboard().text()
    (copy,) = (private_home / "recovery").glob("*.perianiso")
    assert read_project(copy).setup.lattice.horizon == 4
    errors.dialog.accept()
    press(window, Key.Key_F5, Qt.KeyboardModifier.NoModifier)
    assert len(settle(qtbot, window).neighborhood) == 256


def test_a_dropped_file_is_previewed_and_can_join_the_library(qtbot, window, tmp_path):
    np.savetxt(tmp_path / "nitride.txt", MATERIALS["mon"]["stiffness_gpa"])
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(tmp_path / "nitride.txt")])
    how = (Qt.DropAction.CopyAction, data, LEFT, Qt.KeyboardModifier.NoModifier)
    in_dialogs(use(qtbot))
    QApplication.sendEvent(window, QDragEnterEvent(QPointF(600, 300), *how))
    QApplication.sendEvent(window, QDropEvent(QPointF(600, 300), *how))
    qtbot.waitUntil(lambda: window.session.setup.material.name == "nitride", timeout=30_000)

    in_dialogs(lambda dialog: dialog.accept())
    press(window, Key.Key_D)
    pick(window.material.choice, "KIO3")
    pick(window.material.choice, "nitride, library")
    assert round(settle(qtbot, window).error_percent, 4) == 1.5335
    in_dialogs(click(Answer.Yes))
    window.sources.remove_from_library()
    assert window.material.choice.currentText() == "nitride"


def test_a_paste_in_the_wrong_unit_does_not_pass_silently(qtbot, window):
    seen = []
    in_dialogs(lambda dialog: (seen.append(dialog.windowTitle()), dialog.reject()))
    paste(window, 1e9 * np.array(MATERIALS["si"]["stiffness_gpa"]))
    assert seen == ["Import a material"]
    assert window.session.setup.material.name == "KIO3"


@pytest.mark.parametrize("name", ["<b>x</b>", "$a_1$ & [*]"])
def test_a_name_stays_text(qtbot, window, name):
    material = window.session.setup.material
    window.material.use(type(material)(name, material.stiffness))
    settle(qtbot, window)
    explanation = window.result.verdict.explanation
    assert name in explanation.text()
    assert explanation.textFormat() == Qt.TextFormat.PlainText


def test_no_export_replaces_the_material_or_the_project(qtbot, window, tmp_path):
    (material := tmp_path / "steel.csv").write_text("E = 200 GPa\nnu = 0.3\n")
    in_dialogs(lambda dialog: settle(qtbot, window) and dialog.accept())
    window.open(material)
    assert settle(qtbot, window).setup.material.name == "steel"
    window.exporter.write(pa.write_bond_csv, material)
    settle(qtbot, window)
    assert "would be lost" in window.message.text()
    assert not window.document.save_to(material) and material.read_text().startswith("E = 200")

    project = tmp_path / "steel.perianiso"
    assert window.document.save_to(project)
    window.open(project)
    settle(qtbot, window)
    window.exporter.write(pa.write_bond_csv, project)
    settle(qtbot, window)
    assert "would be lost" in window.message.text() and window.document.save()
