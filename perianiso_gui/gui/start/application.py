"""From a process that may open a window to the exit status."""

import os
import signal
import sys
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLocale, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from perianiso_gui.about import NAME, VERSION, shipped
from perianiso_gui.gui.main_window import MainWindow
from perianiso_gui.gui.parts.worker import stop_all
from perianiso_gui.gui.start.unexpected import UnexpectedErrors


def application() -> QApplication:
    existing = QApplication.instance()
    app = existing if isinstance(existing, QApplication) else QApplication(sys.argv[:1])
    app.setApplicationName(NAME)
    app.setApplicationVersion(VERSION)
    app.setDesktopFileName("perianiso-gui")
    app.setWindowIcon(QIcon(str(shipped("resources") / "icon.png")))
    app.setStyle("Fusion")  # the one style that follows light and dark on every system
    QLocale.setDefault(QLocale.c())  # numbers are shown one way; either decimal mark is read
    return app


def open_window(path: Path | None = None) -> MainWindow:
    application()
    window = MainWindow()
    UnexpectedErrors(window, window.document.keep_copy)
    window.show()
    QTimer.singleShot(0, window, partial(_open_first, window, path))
    return window


def _open_first(window: MainWindow, path: Path | None) -> None:
    if path is None:
        window.document.recover()
        return
    window.open(path)
    if window.document.recovery.orphans() and not window.message.text():
        window.message.say("A crash left unsaved work. File ▸ Recover opens it.", "warning")


def run(path: Path | None = None) -> int:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    window = open_window(path)
    status = QApplication.exec()
    window.deleteLater()
    if not stop_all(seconds=0.5):
        os._exit(status)  # a step that cannot be interrupted must not hold up the exit
    return status
