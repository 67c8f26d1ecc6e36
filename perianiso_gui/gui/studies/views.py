"""A study as a table, and as a gallery of 3D views."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QKeySequence, QShortcut
from PySide6.QtWidgets import QTableWidget, QTableWidgetItem, QVBoxLayout, QWidget

from perianiso_gui.analysis.studies.gallery import Gallery
from perianiso_gui.analysis.studies.report import Report
from perianiso_gui.elasticity.units import UnitSystem
from perianiso_gui.gui.parts.theme import current_theme, notice_colors
from perianiso_gui.gui.parts.view_controls import ViewControls
from perianiso_gui.gui.parts.viewport import Viewport
from perianiso_gui.scene.studies.export import GALLERY_VIEW
from perianiso_gui.scene.studies.gallery import GalleryScene
from perianiso_gui.workspace.session import Session
from perianiso_gui.workspace.view_settings import CUTS, ViewSettings


class TableView(QTableWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setAlternatingRowColors(True)
        self.setToolTip("A row for each case")
        self.setTabKeyNavigation(False)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setHighlightSections(False)

    def display(self, report: Report, units: UnitSystem) -> None:
        table = report.table()
        self.setColumnCount(len(table.columns))
        self.setRowCount(len(table.rows))
        self.setHorizontalHeaderLabels([column.label(units, "\n") for column in table.columns])
        text, ground = map(QColor, notice_colors("warning"))
        statuses = table.column("status")
        for column, cells in enumerate(zip(*table.texts(units), strict=True)):
            side = (
                Qt.AlignmentFlag.AlignLeft if table.is_text(column) else Qt.AlignmentFlag.AlignRight
            )
            for row, cell in enumerate(cells):
                item = QTableWidgetItem(f"  {cell}  ")
                item.setTextAlignment(side | Qt.AlignmentFlag.AlignVCenter)
                if statuses[row] == "nearest":
                    item.setForeground(text)
                    item.setBackground(ground)
                self.setItem(row, column, item)
            self.resizeColumnToContents(column)
            self.setColumnWidth(column, min(self.columnWidth(column), 320))


class GalleryView(QWidget):
    #: The number of the case that was clicked.
    chosen = Signal(int)

    def __init__(self, session: Session) -> None:
        super().__init__()
        # A session of its own, so that cutting here leaves the main view and its undo alone.
        view = (
            session.view
            if session.view.cut == "free"
            else replace(session.view, cut=GALLERY_VIEW.cut)
        )
        self._own = Session(replace(session.project, view=view))
        self._shown: tuple[Gallery, UnitSystem] | None = None
        self._faced: object = None
        self.controls = ViewControls(self._own)
        self.controls.cut_buttons["three"].hide()
        self.viewport = Viewport(self)
        self.viewport.setToolTip("Drag to turn every view; click one to load it in the main window")
        self.scene = GalleryScene(self.viewport, current_theme())
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 4, 0, 0)
        layout.setSpacing(4)
        layout.addWidget(self.controls)
        layout.addWidget(self.viewport, 1)

        for number, cut in enumerate(CUTS, 1):
            if cut != "three":
                QShortcut(QKeySequence(f"Ctrl+{number}"), self, partial(self._cut, number - 1))
        self.controls.cut_group.idClicked.connect(self._cut)
        self.viewport.clicked.connect(self._clicked)
        self._own.project_changed.connect(self._redraw)

    @property
    def settings(self) -> ViewSettings:
        return self._own.view

    def display(self, report: Report, units: UnitSystem) -> None:
        assert isinstance(report, Gallery)
        self._shown = report, units
        self.scene.set_theme(current_theme())
        self._redraw()
        reach = 1 / min(view.spacing for view in self.scene.views)
        self.controls.offset_slider.set_span(-reach, reach)

    def shut_down(self) -> None:
        self._shown = None
        self.scene.close()
        self.viewport.close()

    def _redraw(self) -> None:
        if self._shown is None:
            return
        gallery, units = self._shown
        self.scene.show(gallery, self.settings, units)
        facing = self.settings.cut, self.settings.normal, gallery.setup.lattice.dimension
        if facing != self._faced:
            self._faced = facing
            self.scene.face_cut()
        self.viewport.redraw()

    def _cut(self, number: int) -> None:
        self._own.edit_view(cut=list(CUTS)[number])
        self.scene.face_cut()
        self.viewport.redraw()

    def _clicked(self, x: int, y: int) -> None:
        if (case := self.scene.case_at(x, y)) is not None:
            self.chosen.emit(case)
