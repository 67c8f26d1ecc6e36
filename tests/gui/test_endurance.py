"""Five hundred things that a restless user might do."""

import random
import threading
from pathlib import Path

import numpy as np
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from perianiso_gui import calibrate
from perianiso_gui.formats.exports.catalog import EXPORTS
from perianiso_gui.gui.document import Answer
from perianiso_gui.gui.parts.worker import stop_all
from tests.gui.driving import LEFT, drag, settle, type_into


def actions(window, rng, folder):
    lattice, view, session = window.lattice, window.view, window.session

    def choose(choice):
        choice.setCurrentIndex(rng.randrange(choice.count()))
        choice.activated.emit(choice.currentIndex())

    def enter(field, *texts):
        return lambda: type_into(field, rng.choice(texts))

    def spot(widget):
        return QPoint(rng.randrange(widget.width()), rng.randrange(widget.height()))

    def slide(slider):
        slider.setSliderDown(True)
        for _ in range(3):
            slider.setValue(slider.value() + rng.randint(-4, 3))
            QApplication.processEvents()
        slider.setSliderDown(False)

    def turn_to(tab):
        """A tab under the 3D view or, past the last, the Simulation page."""
        window.pages.setCurrentIndex(int(tab == window.tabs.count()))
        window.tabs.setCurrentIndex(tab)

    def export():
        kind = rng.choice(list(EXPORTS.values()))
        window.exporter.write(kind.writer, folder / f"bonds{kind.suffix}")

    choices = [window.material.choice, lattice.shape, lattice.influence, window.solver.method]
    choices += [window.units, *view.controls.choices.values()]
    return [
        *[lambda: choose(rng.choice(choices))] * 5,
        lambda: choose(rng.choice([lattice.more.plane, lattice.more.partial_volume])),
        *[enter(lattice.horizon, "1", "2", "3", "3,5", "4", "5", "0.5", "99", "x")] * 2,
        enter(lattice.spacing, "1", "0.001", "2", "0"),
        enter(window.solver.lower_bound, "0", "0", "", "0.001"),
        lambda: window.material.matrix.enter(
            rng.randrange(6), rng.randrange(6), rng.choice("01a9")
        ),
        lambda: slide(rng.choice([lattice.horizon_slider, lattice.rotation_sliders[2]])),
        lambda: slide(view.controls.offset_slider),
        *[session.undo] * 5,
        *[session.redo] * 2,
        *[lambda: QTest.mouseClick(rng.choice(list(view.controls.cut_buttons.values())), LEFT)] * 2,
        lambda: QTest.mouseClick(view.viewport, LEFT, pos=spot(view.viewport)),
        lambda: drag(view.viewport, spot(view.viewport), spot(view.viewport), steps=2),
        lambda: window.bonds.table.sortByColumn(rng.randrange(11), Qt.SortOrder.DescendingOrder),
        lambda: turn_to(rng.choice([0, 0, 0, 1, 2, 3])),
        export,
        lambda: window.exporter.write_picture(folder / "view.png", (240, 200)),
        lambda: window.document.save_to(folder / "work.perianiso"),
        window.cancel,
    ]


def census(window):
    window.view.choose_cut("whole")
    props = sum(r.GetViewProps().GetNumberOfItems() for r in window.view.viewport.renderers)
    return props, len(list(Path("/proc/self/task").iterdir()))


def test_nothing_crashes_piles_up_or_goes_stale(qtbot, window, tmp_path):
    rng, session = random.Random(2011_08013), window.session
    # OpenGL starts its own threads at first use; they are no part of the count.
    window.exporter.write_picture(tmp_path / "view.png", (240, 200))
    props, threads = census(window)
    repertoire, in_mid_solve = actions(window, rng, tmp_path), 0
    for _ in range(500):
        in_mid_solve += window.calibrator.worker.busy
        rng.choice(repertoire)()
        assert session.current is None or session.current.setup == session.setup
        if rng.random() < 0.3:
            settle(qtbot, window)
        elif rng.random() < 0.5:
            QApplication.processEvents()
    assert in_mid_solve >= 25
    assert (tmp_path / "bonds.csv").exists()

    window.calibrator.recalibrate()
    while (result := settle(qtbot, window)) is None:
        session.undo()
    fresh = calibrate(session.setup)
    assert np.abs(result.micromoduli - fresh.micromoduli).max() <= 1e-8 * fresh.micromoduli.max()
    assert window.result.values["Error"].text() == f"{fresh.error_percent:.4f} %"

    assert stop_all(seconds=30)
    qtbot.waitUntil(
        lambda: all(t.name != "quadprog" for t in threading.enumerate()), timeout=60_000
    )
    assert census(window)[0] == props
    assert census(window)[1] <= threads + 2  # Qt keeps a pool as large as the machine's cores
    type_into(window.lattice.horizon, "7")
    window.document.ask_to_save = lambda: Answer.Discard
    assert window.close()
