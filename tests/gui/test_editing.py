"""Edits, bad entries and work in the background."""

import subprocess
import sys
import threading

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from perianiso_gui.formats.exports.bond_csv import write_bond_csv
from perianiso_gui.gui import calibrator
from perianiso_gui.gui.parts import files
from perianiso_gui.gui.parts.task_bar import TaskBar
from perianiso_gui.gui.parts.widgets import Notice
from tests.gui.driving import LEFT, paste, pick, settle, type_into
from tests.reference import MATERIALS


def enter_cell(window, i, j, text):
    matrix = window.material.matrix
    matrix.setFocus()
    matrix.setCurrentCell(i, j)
    QTest.keyClick(matrix, Qt.Key.Key_F2)
    type_into(QApplication.focusWidget(), text)
    QApplication.processEvents()


def said(panel):
    return " ".join(
        n.text() for n in panel.findChildren(Notice) if n.isVisible() and n.level == "error"
    )


@pytest.fixture
def slow_solver(monkeypatch):
    """Holds every calibration, as a large one would, until the event is set."""
    go, real = threading.Event(), calibrator.calibrate

    def held(setup, progress, **options):
        assert threading.current_thread() is not threading.main_thread()
        while not go.wait(0.005):
            progress(None, "Waiting")
        return real(setup, progress, **options)

    monkeypatch.setattr(calibrator, "calibrate", held)
    return go


def test_an_edited_entry_is_mirrored(qtbot, window):
    enter_cell(window, 0, 1, "12,5")
    target = settle(qtbot, window).target
    assert target[0, 1] == target[1, 0] == 12.5
    assert window.material.matrix.item(1, 0).text() == "12.5"
    assert window.material.choice.currentText() == "KIO3 (edited)"


def test_a_pasted_block_fills_the_matrix(qtbot, window):
    paste(window, MATERIALS["si"]["stiffness_gpa"])
    assert round(settle(qtbot, window).error_percent, 4) == 3.8634
    window.material.matrix.setCurrentCell(0, 1)
    paste(window, [[71, 59]])
    assert settle(qtbot, window).target[:3, 0].tolist() == [212, 71, 59]


@pytest.mark.parametrize(
    ("text", "cause"),
    [("500", "positive definite"), ("nan", "C12"), ("1e999", "C12"), ("x", "C12")],
)
def test_a_bad_entry_is_kept_and_explained(qtbot, window, text, cause):
    good = window.session.current
    enter_cell(window, 0, 1, text)
    assert cause in said(window.material)
    assert window.material.matrix.item(0, 1).text() == text
    assert window.session.current is None
    assert window.session.calibration is good
    assert "Out of date" in window.view.banner.text()
    enter_cell(window, 1, 0, "11")
    assert np.array_equal(settle(qtbot, window).target, good.target)
    assert said(window.material) == ""


@pytest.mark.parametrize(
    ("panel", "field", "text", "cause"),
    [
        ("lattice", "horizon", "0.5", "No neighbor"),
        ("lattice", "horizon", "1000", "2,000,000"),
        ("lattice", "spacing", "0", "above zero"),
        ("lattice", "spacing", "", "empty"),
        ("solver", "upper_bound", "-1", "crossed"),
    ],
)
def test_a_bad_setting_is_kept_and_blocks_export(
    qtbot, window, tmp_path, panel, field, text, cause
):
    panel = getattr(window, panel)
    type_into(getattr(panel, field), text)
    pick(window.material.choice, "Si")  # an edit elsewhere must not wipe the entry
    assert settle(qtbot, window) is None
    assert cause in said(panel)
    assert getattr(panel, field).text() == text
    assert window.result.verdict.headline.text() == "Out of date"
    assert not window.export_button.isEnabled()
    window.exporter.write(write_bond_csv, tmp_path / "stale.csv")
    settle(qtbot, window)
    assert not (tmp_path / "stale.csv").exists()


def test_a_folder_that_cannot_be_written_is_explained(qtbot, window, tmp_path):
    window.exporter.write(write_bond_csv, tmp_path / "missing" / "bonds.csv")
    settle(qtbot, window)
    assert "Create the folder" in window.message.text()


def test_text_still_being_typed_counts_before_an_export(window, tmp_path):
    window.lattice.horizon.setFocus()
    QTest.keyClicks(window.lattice.horizon, ".5")
    window.exporter.write(write_bond_csv, tmp_path / "stale.csv")
    assert "out of date" in window.message.text()


def test_a_new_edit_calls_off_an_export_that_waits(qtbot, window, monkeypatch):
    asked = []
    monkeypatch.setattr(files, "ask_save_path", lambda *what: asked.append(what))
    type_into(window.lattice.horizon, "4")
    window.exporter.ask()
    type_into(window.lattice.horizon, "5")
    settle(qtbot, window)
    qtbot.wait(20)
    assert (asked, window.message.text()) == ([], "The export was cancelled.")


def test_words_that_are_out_of_date_go_with_their_figures(qtbot, window):
    type_into(window.lattice.spacing, "0")
    pick(window.material.choice, "MoN")
    assert settle(qtbot, window) is None
    assert window.result.values["Error"].text() == "1.5335 %"
    assert "MoN by 1.53" in window.result.verdict.explanation.text()


def test_the_newest_edit_wins(qtbot, window, slow_solver):
    seen = []
    window.session.result_changed.connect(lambda: seen.append(window.session.current))
    for horizon in "345":
        type_into(window.lattice.horizon, horizon)
        qtbot.wait(10)
    assert window.session.current is None
    slow_solver.set()
    settle(qtbot, window)
    assert {len(result.neighborhood) for result in seen if result} == {514}


def test_long_work_shows_progress_and_can_be_cancelled(qtbot, window, slow_solver):
    type_into(window.lattice.horizon, "5")
    bar = window.statusBar().findChildren(TaskBar)[0]
    qtbot.waitUntil(bar.isVisible)
    QTest.mouseClick(bar.cancel_button, LEFT)
    assert settle(qtbot, window) is None
    assert "Cancelled" in window.view.banner.text()
    slow_solver.set()
    QTest.keyClick(window, Qt.Key.Key_F5)
    assert len(settle(qtbot, window).neighborhood) == 514


CLOSE_IN_MID_SOLVE = """
import threading, quadprog
from PySide6.QtCore import QTimer
from perianiso_gui import Setup, preset
from perianiso_gui.gui.start import application

solving = threading.Event()
def never_ends(*args, **options):
    solving.set()
    threading.Event().wait()
quadprog.solve_qp = never_ends

app = application.application()
def step():
    for window in app.topLevelWidgets():
        if isinstance(window, application.MainWindow):
            window.document.may_drop = lambda: True
            window.session.propose(Setup(preset("coteo4")))
            if solving.is_set():
                window.close()
timer = QTimer(interval=20, timeout=step)
timer.start()
raise SystemExit(application.run())
"""


def test_closing_does_not_wait_for_a_solver_that_cannot_be_interrupted(pytestconfig):
    done = subprocess.run(
        [sys.executable, "-c", CLOSE_IN_MID_SOLVE],
        cwd=pytestconfig.rootpath,
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert done.returncode == 0, done.stderr
    assert "Traceback" not in done.stderr
    assert "QThread" not in done.stderr
