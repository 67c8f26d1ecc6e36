"""The menu bar: a keyboard path to everything that the window does."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QGuiApplication, QKeySequence
from PySide6.QtWidgets import QMenu, QMessageBox

from perianiso_gui.about import CITATION, NAME, VERSION
from perianiso_gui.formats.exports.catalog import EXPORTS
from perianiso_gui.gui.manual import Manual
from perianiso_gui.gui.parts import files
from perianiso_gui.gui.parts.fields import finish_typing
from perianiso_gui.gui.studies.menu import fill_study_menu
from perianiso_gui.workspace.view_settings import CUTS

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
        self.manual: Manual | None = None
        opening = self._file(bar.addMenu("&File"))
        typing, keeping = self._edit(bar.addMenu("&Edit"))
        self._view(bar.addMenu("&View"))
        fill_study_menu(bar.addMenu("&Study"), window.session, window)
        self._help(bar.addMenu("&Help"))
        for control, entry in zip(window.material.buttons, (opening, typing, keeping), strict=True):
            control.setToolTip(entry.toolTip())
            control.clicked.connect(entry.trigger)
        window.session.project_changed.connect(self._follow)
        window.session.result_changed.connect(self._follow)
        self._follow()

    def _file(self, menu: QMenu) -> QAction:
        window, document = self._window, self._window.document
        add(menu, "&New", "Ctrl+N", "Start again from the example", document.new)
        tip = "A project, or a material from text, CSV, xlsx, OUTCAR, JSON or Abaqus"
        opening = add(menu, "&Open…", "Ctrl+O", tip, window.ask_open)
        self.recent = menu.addMenu("Open &recent")
        tip = "Open work that a crash left unsaved"
        self._recover = add(menu, "Recover &unsaved work", "", tip, document.recover)
        menu.aboutToShow.connect(self._list_files)
        menu.addSeparator()
        add(menu, "&Save", "Ctrl+S", "Save the setup and the view", document.save)
        add(menu, "Save &as…", "Ctrl+Shift+S", "Save under another name", document.save_as)
        menu.addSeparator()
        exports = menu.addMenu("&Export")
        for key, export in EXPORTS.items():
            tip, keys = f"Write the bonds to a {export.suffix} file", "Ctrl+E" * (key == "csv")
            add(exports, f"{export.title}…", keys, tip, partial(window.exporter.ask, key))
        add(exports, "Picture…", "Ctrl+P", "Write the view as a PNG", window.exporter.ask_picture)
        add(
            exports, "LAMMPS deck…", "Ctrl+L", "Data files and scripts", window.simulation.open_deck
        )
        tip = "Let LAMMPS measure the stiffness of these bonds"
        add(menu, "&Verify with LAMMPS…", "", tip, window.simulation.open_verify)
        menu.addSeparator()
        add(menu, "&Quit", "Ctrl+Q", "Close the window", window.close)
        return opening

    def _edit(self, menu: QMenu) -> tuple[QAction, QAction]:
        window, sources = self._window, self._window.sources
        add(menu, "&Undo", "Ctrl+Z", "Take back the last edit", self._step_back)
        self._redo = add(menu, "&Redo", "Ctrl+Shift+Z Ctrl+Y", "Make it again", window.session.redo)
        menu.addSeparator()
        add(menu, "&Paste matrix", "Ctrl+V", "Fill the stiffness from the clipboard", sources.paste)
        tip = "Choose the unit and the convention of what is pasted"
        add(menu, "Paste with pre&view…", "Ctrl+Shift+V", tip, sources.preview_clipboard)
        tip = "The independent constants of a symmetry class, or engineering constants"
        typing = add(menu, "&Enter constants…", "Ctrl+K", tip, sources.enter_constants)
        tip = "Keep this material beside the presets"
        keeping = add(menu, "Add to &library…", "Ctrl+D", tip, sources.add_to_library)
        tip = "Delete this material from your library"
        add(menu, "Re&move from library…", "", tip, sources.remove_from_library)
        menu.addSeparator()
        add(menu, "&Calibrate again", "F5", "After a cancel", window.calibrator.recalibrate)
        add(menu, "C&ancel", "Esc", "Stop the work in progress", window.cancel)
        return typing, keeping

    def _view(self, menu: QMenu) -> None:
        view = self._window.view
        for number, (key, cut) in enumerate(CUTS.items(), 1):
            add(menu, cut.title, f"Ctrl+{number}", cut.description, partial(view.choose_cut, key))
        menu.addSeparator()
        add(menu, "&Reset camera", "Ctrl+0", "Face the cut and fit the view", view.face_cut)
        tip = "Then the arrow keys turn it, and + and − zoom"
        add(menu, "&Go to the 3D view", "F6", tip, view.viewport.setFocus)

    def _help(self, menu: QMenu) -> None:
        add(menu, "&Manual", "F1", "Works without a network", self._open_manual)
        add(menu, "&About and citation", "", "The version, the licence and the paper", self._about)

    def _follow(self) -> None:
        self._redo.setEnabled(self._window.session.can_redo)

    def _step_back(self) -> None:
        finish_typing()
        self._window.session.undo()

    def _list_files(self) -> None:
        self.recent.clear()
        for number, path in enumerate(files.recent_files(), 1):
            title = f"&{number}  {str(path).replace('&', '&&')}"
            add(self.recent, title, "", "Open this file", partial(self._window.open, path))
        self.recent.setEnabled(not self.recent.isEmpty())
        self._recover.setVisible(bool(self._window.document.recovery.orphans()))

    def _open_manual(self) -> None:
        self.manual = self.manual or Manual(self._window)
        self.manual.show()
        self.manual.raise_()

    def _about(self) -> None:
        box = QMessageBox(self._window)
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        box.setWindowTitle(f"About {NAME}")
        box.setIconPixmap(self._window.windowIcon().pixmap(64))
        box.setText(f"{NAME} {VERSION}")
        box.setInformativeText(
            f"The method is that of\n\n{CITATION}\n\nPlease cite that paper when you use these "
            f"micromoduli.\n\n{NAME} is free software under the GNU GPL, version 3 or later, and "
            "comes with no warranty."
        )
        box.addButton(QMessageBox.StandardButton.Close)
        copy = box.addButton("&Copy citation", QMessageBox.ButtonRole.ActionRole)
        copy.clicked.connect(lambda: QGuiApplication.clipboard().setText(CITATION))
        box.open()
