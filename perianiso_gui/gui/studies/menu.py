"""The Study menu. Windows load when they are first opened."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QMenu, QWidget

from perianiso_gui.analysis.studies.catalog import STUDIES
from perianiso_gui.workspace.session import Session

if TYPE_CHECKING:
    from perianiso_gui.gui.studies.window import StudyWindow


def fill_study_menu(menu: QMenu, session: Session, parent_window: QWidget) -> None:
    menu.setToolTipsVisible(True)
    for number, (key, study) in enumerate(STUDIES.items(), 1):
        entry = menu.addAction(f"&{number}  {study.title}…")
        entry.setToolTip(study.sentence)
        entry.triggered.connect(partial(_triggered, key, session, parent_window))


def _triggered(key: str, session: Session, parent_window: QWidget, checked: bool = False) -> None:
    open_study(key, session, parent_window)


def open_study(key: str, session: Session, parent_window: QWidget) -> "StudyWindow":
    """Bring up the window of a study; there is at most one of each."""
    from perianiso_gui.gui.studies.window import StudyWindow

    opened = parent_window.findChildren(StudyWindow, key)
    window = next((window for window in opened if window.isVisible()), None)
    if window is None:
        window = StudyWindow(key, session, parent_window)
    window.showNormal()
    window.raise_()
    window.activateWindow()
    return window
