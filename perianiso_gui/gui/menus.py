"""The menu bar: a keyboard path to everything that the window does."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from perianiso_gui.formats.view_settings import CUTS

if TYPE_CHECKING:
    from perianiso_gui.gui.main_window import MainWindow


def add(menu: QMenu, text: str, keys: str, tip: str, action: Callable[[], object]) -> QAction:
    entry = menu.addAction(text)
    entry.setShortcuts([QKeySequence(key) for key in keys.split()])
    entry.setToolTip(tip)
    entry.triggered.connect(lambda: action())
    menu.setToolTipsVisible(True)
    return entry


class Menus(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window, bar = window, window.menuBar()
        self._file(bar.addMenu("&File"))
        self._edit(bar.addMenu("&Edit"))
        self._view(bar.addMenu("&View"))

    def _file(self, menu: QMenu) -> None:
        exporter = self._window.exporter
        add(menu, "Export &CSV…", "Ctrl+E", "Write the table of bonds", exporter.ask_csv)
        add(menu, "Export &picture…", "Ctrl+P", "Write the view as a PNG", exporter.ask_picture)
        menu.addSeparator()
        add(menu, "&Quit", "Ctrl+Q", "Close the window", self._window.close)

    def _edit(self, menu: QMenu) -> None:
        window = self._window
        add(
            menu,
            "&Paste matrix",
            "Ctrl+V",
            "Fill the stiffness from the clipboard",
            window.material.paste,
        )
        menu.addSeparator()
        add(menu, "&Calibrate again", "F5", "After a cancel", window.calibrator.recalibrate)
        add(menu, "C&ancel", "Esc", "Stop the work in progress", window.cancel)

    def _view(self, menu: QMenu) -> None:
        view = self._window.view
        for number, (key, cut) in enumerate(CUTS.items(), 1):
            add(menu, cut.title, f"Ctrl+{number}", cut.description, partial(view.choose_cut, key))
        menu.addSeparator()
        add(menu, "&Reset camera", "Ctrl+0", "Face the cut and fit the view", view.face_cut)
