"""Opening a study. The code of its window loads only then, to keep start-up short."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from perianiso_gui.workspace.session import Session

if TYPE_CHECKING:
    from perianiso_gui.gui.studies.window import StudyWindow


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
