"""What the user sees of an error that nobody foresaw."""

import platform
import sys
import traceback
from collections.abc import Callable
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal, qVersion
from PySide6.QtGui import QFontDatabase, QGuiApplication
from PySide6.QtWidgets import QDialog, QPlainTextEdit, QVBoxLayout, QWidget

from perianiso_gui.about import NAME, VERSION
from perianiso_gui.gui.parts.widgets import button, plain_label, row

_MOST_REPORTS = 20


class UnexpectedErrors(QObject):
    """Takes over `sys.excepthook`. All errors go into one dialog, which blocks nothing."""

    _raised = Signal(str)

    def __init__(self, window: QWidget, keep_work: Callable[[], object]) -> None:
        super().__init__(window)
        self._window, self._keep_work = window, keep_work
        self.dialog: ErrorDialog | None = None
        # Queued: the error may come from another thread, or from the middle of a paint.
        self._raised.connect(self._show, Qt.ConnectionType.QueuedConnection)
        sys.excepthook = self._hook

    def _hook(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        self._raised.emit("".join(traceback.format_exception(kind, error, trace)))

    def _show(self, details: str) -> None:
        self.dialog = self.dialog or ErrorDialog(self._window)
        is_new = self.dialog.add(details)
        self.dialog.show()
        if is_new:  # or an error in keeping the work would go round for ever
            self._keep_work()


class ErrorDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Unexpected error")
        self._seen: set[str] = set()
        self.details = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.details.setToolTip("What a developer needs to find the cause")
        self.details.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.details.setPlainText(
            f"{NAME} {VERSION}, Python {platform.python_version()}, Qt {qVersion()}, "
            f"{platform.platform()}\n"
        )
        self.copy_button = button("&Copy details", "Put them on the clipboard", self._copy)
        layout = QVBoxLayout(self)
        layout.addWidget(
            plain_label(
                f"{NAME} met an error of its own. Your entries are kept, and you can save them and "
                "go on. Please copy the details into a bug report."
            )
        )
        layout.addWidget(self.details)
        close = button("Close", "Go on working", self.accept)
        layout.addWidget(row(self.copy_button, close), alignment=Qt.AlignmentFlag.AlignRight)
        self.resize(680, 380)

    def add(self, details: str) -> bool:
        if details in self._seen or len(self._seen) >= _MOST_REPORTS:
            return False
        self._seen.add(details)
        self.details.appendPlainText(details)
        return True

    def _copy(self) -> None:
        QGuiApplication.clipboard().setText(self.details.toPlainText())
