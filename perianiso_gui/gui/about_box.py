"""The version, the licence and the paper to cite."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMessageBox, QWidget

from perianiso_gui.about import CITATION, NAME, VERSION


def open_about_box(window: QWidget) -> None:
    box = QMessageBox(window)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.setWindowTitle(f"About {NAME}")
    box.setIconPixmap(window.windowIcon().pixmap(64))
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
