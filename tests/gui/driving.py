"""Doing what a user does, by mouse and keyboard events."""

import numpy as np
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest

from perianiso_gui.gui.worker import Worker

LEFT = Qt.MouseButton.LeftButton


def settle(qtbot, window):
    """Wait for all background work, and return the current result if there is one."""
    workers = window.findChildren(Worker)
    qtbot.waitUntil(lambda: not any(worker.busy for worker in workers), timeout=60_000)
    return window.session.current


def type_into(field, text):
    field.setFocus()
    field.selectAll()
    QTest.keyClick(field, Qt.Key.Key_Delete)
    QTest.keyClicks(field, text)
    QTest.keyClick(field, Qt.Key.Key_Return)


def pick(choice, title):
    """Choose the first entry that starts with `title` from the open list."""
    index = choice.findText(title, Qt.MatchFlag.MatchStartsWith)
    assert index >= 0, title
    choice.showPopup()
    choice.view().setCurrentIndex(choice.model().index(index, 0))
    QTest.keyClick(choice.view(), Qt.Key.Key_Return)


def drag(widget, start, end, steps=6):
    QTest.mouseMove(widget, start)
    QTest.mousePress(widget, LEFT, pos=start)
    for step in range(1, steps + 1):
        QTest.mouseMove(widget, start + (end - start) * (step / steps))
    QTest.mouseRelease(widget, LEFT, pos=end)


def pixels(window):
    image = window.view.viewport.grabFramebuffer().convertToFormat(QImage.Format.Format_RGBA8888)
    flat = np.frombuffer(image.constBits(), np.uint8)
    return flat.reshape(image.height(), image.width(), 4)[..., :3].astype(int)


def on_screen(window, offset):
    """Where a point of the lattice, given in spacings, appears in the first view."""
    view, viewport = window.view.scene.views[0], window.view.viewport
    view.renderer.SetWorldPoint(*(np.array(offset) * view.spacing), 1)
    view.renderer.WorldToDisplay()
    x, y, _ = np.array(view.renderer.GetDisplayPoint()) / viewport.devicePixelRatioF()
    return QPoint(round(x), round(viewport.height() - y))
