"""The manual that ships with the program, in a window of its own."""

import re
from pathlib import Path

from PySide6.QtCore import QEvent, Qt, QTimer, QUrl
from PySide6.QtGui import (
    QColor,
    QDesktopServices,
    QImage,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextTable,
)
from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QTextBrowser,
    QWidget,
)

from perianiso_gui.about import NAME, shipped
from perianiso_gui.gui.parts.theme import current_theme

_CONTENTS = "README.md"
_ENTRY = re.compile(r"^## (.+)|^- \[([^]]+)\]\(([^)]+)\)", re.MULTILINE)
_PICTURE_WIDTH = 720


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._recolor = QTimer(self, singleShot=True, interval=0)
        self._recolor.timeout.connect(self._color)
        self.setWindowTitle(f"{NAME} manual")
        self._folder = shipped("docs")
        self.topics = QListWidget()
        self.topics.setToolTip("The pages of the manual")
        self.topics.setFixedWidth(190)
        self.topics.setSpacing(1)
        #: The file of each row of `topics` that is a page, and not the heading of a group.
        self.files: dict[int, Path] = {}
        self._list_pages()
        self.topics.currentRowChanged.connect(self._show_page)
        self.page = QTextBrowser(openLinks=False)
        self.page.anchorClicked.connect(self._follow_link)
        layout = QHBoxLayout(self)
        layout.addWidget(self.topics)
        layout.addWidget(self.page)
        self.resize(1010, 660)
        self.topics.setCurrentRow(min(self.files))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._recolor.start()

    def _list_pages(self) -> None:
        contents = (self._folder / _CONTENTS).read_text(encoding="utf-8")
        for group, title, name in _ENTRY.findall(contents):
            item = QListWidgetItem(group or f"   {title}", self.topics)
            if group:
                font = item.font()
                font.setBold(True)
                item.setFont(font)
                item.setFlags(Qt.ItemFlag.NoItemFlags)  # so that the arrow keys pass over it
            else:
                self.files[self.topics.row(item)] = (self._folder / name).resolve()

    def _show_page(self, row: int) -> None:
        if row not in self.files:
            return
        text, document = self.files[row].read_text(encoding="utf-8"), self.page.document()
        document.setDocumentMargin(14)
        self.page.setMarkdown(text)
        for name in re.findall(r"!\[[^]]*\]\(([^)]+)\)", text):
            picture = self._picture(self.files[row].parent / name)
            document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), picture)
        _loosen(document)
        self._color()

    def _color(self) -> None:
        accent = QColor(current_theme().accent)
        _color_links(self.page.document(), accent)
        for row in set(range(self.topics.count())) - self.files.keys():
            self.topics.item(row).setForeground(accent)

    def _picture(self, path: Path) -> QImage:
        image, ratio = QImage(str(path)), self.devicePixelRatioF()
        width = round(ratio * min(_PICTURE_WIDTH, image.width()))
        image = image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
        image.setDevicePixelRatio(ratio)
        return image

    def _follow_link(self, url: QUrl) -> None:
        if url.scheme() == "https":
            QDesktopServices.openUrl(url)
            return
        target = (self.files[self.topics.currentRow()].parent / url.path()).resolve()
        for row, file in self.files.items():
            if file == target:
                self.topics.setCurrentRow(row)
        block = self.page.document().begin()
        while block.isValid() and url.hasFragment():
            slug = re.sub(r"[^\w -]", "", block.text().lower()).replace(" ", "-")
            if block.blockFormat().headingLevel() and slug == url.fragment():
                top = self.page.document().documentLayout().blockBoundingRect(block).top()
                self.page.verticalScrollBar().setValue(round(top))
            block = block.next()


def open_manual(window: QWidget) -> None:
    manual = window.findChild(Manual) or Manual(window)
    manual.show()
    manual.raise_()


def _color_links(document: QTextDocument, color: QColor) -> None:
    """Qt's own dark blue cannot be read on a dark page."""
    style, block, cursor = QTextCharFormat(), document.begin(), QTextCursor(document)
    style.setForeground(color)
    while block.isValid():
        for span in block.textFormats():
            if span.format.isAnchor():
                cursor.setPosition(block.position() + span.start)
                cursor.setPosition(cursor.position() + span.length, QTextCursor.MoveMode.KeepAnchor)
                cursor.mergeCharFormat(style)
        block = block.next()


def _loosen(document: QTextDocument) -> None:
    """Qt sets Markdown without room above headings or inside tables."""
    for frame in document.rootFrame().childFrames():
        if isinstance(frame, QTextTable):
            style = frame.format()
            style.setCellPadding(4)
            style.setBottomMargin(8)
            frame.setFormat(style)
    block = document.begin().next()
    while block.isValid():
        spacing = block.blockFormat()
        if spacing.headingLevel():
            spacing.setTopMargin(16)
            QTextCursor(block).setBlockFormat(spacing)
        block = block.next()
    document.markContentsDirty(0, document.characterCount())
