"""A stiffness matrix on show, and one that can be edited."""

from typing import NamedTuple

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import (
    QHeaderView,
    QLineEdit,
    QStyledItemDelegate,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from perianiso_gui.elasticity.stiffness import Stiffness
from perianiso_gui.elasticity.units import DEFAULT_UNITS, Quantity, UnitSystem
from perianiso_gui.elasticity.voigt import INDEX_PAIRS, entry_name, row_numbers
from perianiso_gui.errors import InputError
from perianiso_gui.formats.text.numerals import parse_number
from perianiso_gui.report.numbers import engineering, matrix_cells, short
from perianiso_gui.types import Floats

_EXACT = Qt.ItemDataRole.UserRole
Index = QModelIndex | QPersistentModelIndex


class _Refused(NamedTuple):
    text: str
    reason: str


class MatrixTable(QTableWidget):
    """Shows as many digits as fit; the tooltip and a copy have them all."""

    def __init__(self, tooltip: str = "") -> None:
        super().__init__()
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * 0.92)
        self.setFont(font)
        self.setToolTip(tooltip)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setCornerButtonEnabled(False)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        line = self.fontMetrics().height() + 6
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setMinimumSectionSize(line)
            header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
            header.setHighlightSections(False)
        self.horizontalHeader().setFixedHeight(line)
        self._line = line
        self._set_size(6)

    def show_matrix(self, matrix: Floats, scale: float | None = None) -> None:
        """Round-off beside `scale`, or beside the largest entry, shows as 0."""
        self._show_cells(matrix_cells(matrix, scale, digits=12))

    def _show_cells(self, cells: list[list[str]]) -> None:
        if len(cells) != self.rowCount():
            self._set_size(len(cells))
        numbers = row_numbers(len(cells))
        for i, line in enumerate(cells):
            for j, text in enumerate(line):
                self._cell(i, j).setData(_EXACT, text)
                self._cell(i, j).setToolTip(f"C{numbers[i]}{numbers[j]} = {text}")
        self._fit_digits()

    def _set_size(self, size: int) -> None:
        self.setRowCount(size)
        self.setColumnCount(size)
        labels = [f"{i + 1}{j + 1}" for i, j in INDEX_PAIRS[size]]
        self.setHorizontalHeaderLabels(labels)
        self.setVerticalHeaderLabels(labels)
        for i in range(size):
            for j in range(size):
                item = QTableWidgetItem()
                item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
                self.setItem(i, j, item)
        self.setFixedHeight((size + 1) * self._line + 2 * self.frameWidth())

    def _cell(self, i: int, j: int) -> QTableWidgetItem:
        item = self.item(i, j)
        assert item is not None
        return item

    def _fit_digits(self) -> None:
        room, metrics = self.viewport().width() // self.columnCount() - 8, self.fontMetrics()
        for i in range(self.rowCount()):
            for j in range(self.columnCount()):
                text = self._cell(i, j).data(_EXACT) or ""
                try:
                    number = parse_number(text)
                    spellings = [engineering(number, digits) for digits in (6, 5, 4, 3, 2)]
                except InputError:
                    spellings = [text]
                fitting = (s for s in spellings if metrics.horizontalAdvance(s) <= room)
                self._cell(i, j).setText(next(fitting, spellings[-1]))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_digits()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not event.matches(QKeySequence.StandardKey.Copy):
            super().keyPressEvent(event)
            return
        size = range(self.rowCount())
        lines = ("\t".join(self._cell(i, j).data(_EXACT) or "" for j in size) for i in size)
        QGuiApplication.clipboard().setText("\n".join(lines) + "\n")


class MatrixEditor(MatrixTable):
    """An entry typed on one side of the diagonal appears on the other too."""

    edited = Signal()

    def __init__(self, tooltip: str) -> None:
        super().__init__(tooltip)
        self.setEditTriggers(
            QTableWidget.EditTrigger.DoubleClicked
            | QTableWidget.EditTrigger.EditKeyPressed
            | QTableWidget.EditTrigger.AnyKeyPressed
        )
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.setItemDelegate(_EntryDelegate(self))
        self._units = DEFAULT_UNITS
        # In GPa; text that is no number is kept as it was typed.
        self._entries: list[list[float | _Refused]] = [[0.0] * 6 for _ in range(6)]
        self._plane: str | None = None

    def value(self) -> Stiffness:
        for i, line in enumerate(self._entries):
            for j, entry in enumerate(line):
                if isinstance(entry, _Refused):
                    raise InputError(f"{entry_name(len(line), i, j)}: {entry.reason}", "stiffness")
        return Stiffness(self._entries, self._plane)

    def set_value(self, stiffness: Stiffness) -> None:
        self._entries = [list(line) for line in stiffness.rows]
        self._plane = stiffness.plane
        self._refresh()

    def set_units(self, units: UnitSystem) -> None:
        if units != self._units:
            self._units = units
            self._refresh()

    def enter(self, i: int, j: int, text: str) -> None:
        entry: float | _Refused
        try:
            entry = self._units.to_base(Quantity.STRESS, parse_number(text))
        except InputError as error:
            entry = _Refused(text, str(error))
        self._entries[i][j] = self._entries[j][i] = entry
        self._refresh()
        self.edited.emit()

    def fill(self, block: list[list[float]]) -> None:
        """Put a block at the current cell, or a whole matrix in its place."""
        height, width = len(block), len(block[0])
        if height == width == 6:
            self._entries, self._plane = [[0.0] * 6 for _ in range(6)], None
        size = len(self._entries)
        top = 0 if height == size else max(self.currentRow(), 0)
        left = 0 if width == size else max(self.currentColumn(), 0)
        if top + height > size or left + width > size:
            raise InputError(
                f"A block of {height} × {width} does not fit at {entry_name(size, top, left)}. "
                "Copy six rows of six numbers, or select the cell where the block begins.",
                "stiffness",
            )
        pasted = {
            (top + i, left + j): self._units.to_base(Quantity.STRESS, number)
            for i, line in enumerate(block)
            for j, number in enumerate(line)
        }
        # Where both sides were pasted, neither overrules the other: a mismatch is reported.
        for (i, j), entry in ({(j, i): x for (i, j), x in pasted.items()} | pasted).items():
            self._entries[i][j] = entry
        self._refresh()
        self.edited.emit()

    def _refresh(self) -> None:
        self._show_cells([[self._text(entry) for entry in line] for line in self._entries])

    def _text(self, entry: float | _Refused) -> str:
        if isinstance(entry, _Refused):
            return entry.text
        number = self._units.from_base(Quantity.STRESS, entry)
        return short(number) if float(short(number)) == number else short(number, 12)


class _EntryDelegate(QStyledItemDelegate):
    def __init__(self, table: MatrixEditor) -> None:
        super().__init__(table)
        self._table = table

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if isinstance(editor, QLineEdit) and not editor.isModified():
            editor.setText(index.data(_EXACT))

    def setModelData(self, editor: QWidget, model: object, index: Index) -> None:
        if isinstance(editor, QLineEdit) and editor.text() != index.data(_EXACT):
            self._table.enter(index.row(), index.column(), editor.text())
