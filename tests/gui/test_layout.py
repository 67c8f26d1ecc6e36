"""The layout is kept from one start to the next, and from one release to the next."""

import shutil
from pathlib import Path

import numpy as np
import pytest

from perianiso_gui.gui.main_window import MainWindow
from tests.gui.driving import pixels, settle

#: Written by release 0.1.0, when Simulation was a tab under the 3D view: with the strip of tabs
#: as it opened, dragged as tall as it goes, and closed; and with the window at its smallest.
SAVED = sorted(Path(__file__).with_name("samples").glob("*.ini"))


def test_the_layout_is_remembered(qtbot, window):
    window.resize(1250, 640)
    qtbot.wait(50)
    window.centralWidget().setSizes([300, 660, 290])
    sizes = window.centralWidget().sizes()
    window.close()
    again = MainWindow()
    with qtbot.waitExposed(again):
        again.show()
    assert (again.width(), again.height()) == (1250, 640)
    assert again.centralWidget().sizes() == sizes
    again.close()
    again.deleteLater()


@pytest.fixture(params=SAVED, ids=lambda path: path.stem)
def saved_layout(request, private_home):
    shutil.copy(request.param, private_home / "window.ini")
    return request.param.stem


def test_an_older_layout_opens_to_a_usable_window(saved_layout, window, qtbot):
    above, strip = window.neighborhood.sizes()
    assert (strip == 0, strip > above) == (saved_layout == "no-strip", saved_layout == "tall-strip")
    assert min(window.centralWidget().sizes()) >= 280
    view = window.view.viewport
    assert view.isVisible() and view.visibleRegion().boundingRect() == view.rect()
    assert (np.ptp(pixels(window), axis=2) > 30).mean() > 0.1

    window.pages.setCurrentWidget(window.simulation)
    settle(qtbot, window)
    assert window.simulation.height() > 0.7 * window.height()
    assert not window.simulation.form.density.visibleRegion().isEmpty()
