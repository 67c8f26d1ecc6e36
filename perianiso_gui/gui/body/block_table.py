"""The table in which each block gets its material, angles, density and fracture energies."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QAbstractItemModel, QModelIndex, QPersistentModelIndex, QTimer
from PySide6.QtWidgets import (
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from perianiso_gui.elasticity.material import Material
from perianiso_gui.elasticity.presets import presets
from perianiso_gui.gui.body.block_model import FIELDS, BlockModel, Index
from perianiso_gui.gui.parts.fields import Choice
from perianiso_gui.gui.parts.widgets import Notice
from perianiso_gui.workspace.body_session import BLOCKS, BodySession
from perianiso_gui.workspace.library import library

AskMaterial = Callable[[], Material | None]
_FROM_FILE = "From a file…"


class BlockTable(QWidget):
    def __init__(self, state: BodySession, ask_material: AskMaterial) -> None:
        super().__init__()
        self._state = state
        self.model, self.table, self.notice = BlockModel(state), QTableView(), Notice()
        self.table.setModel(self.model)
        self.table.setAccessibleName("Blocks")
        self.table.setWordWrap(False)
        self.table.setTabKeyNavigation(False)
        self.table.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        triggers = QTableView.EditTrigger
        self.table.setEditTriggers(triggers.AllEditTriggers & ~triggers.CurrentChanged)
        self.table.verticalHeader().hide()
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        header = self.table.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        for name in ("particles", "density"):
            header.setSectionResizeMode(FIELDS.index(name), header.ResizeMode.ResizeToContents)
        chooser = _MaterialChooser(state, self.model, ask_material, self)
        self.table.setItemDelegateForColumn(FIELDS.index("material"), chooser)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.table)
        layout.addWidget(self.notice)
        state.changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        self.model.follow()
        self.notice.say(str(self._state.session.refusals.get(BLOCKS, "")))


class _MaterialChooser(QStyledItemDelegate):
    def __init__(
        self, state: BodySession, model: BlockModel, ask_material: AskMaterial, parent: QWidget
    ) -> None:
        super().__init__(parent)
        self._state, self._model, self._ask_material = state, model, ask_material

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        id, plan = self._model.rows[index.row()][0], self._state.plan
        whole = self._state.session.setup.material
        own = whole if id is None else plan.block(id).material
        # The whole body's is offered too, so that typed constants can be given to one block.
        known = [own, replace(whole, orientation=(0, 0, 0)), *(b.material for b in plan.blocks)]
        known += [preset.material for preset in presets().values()]
        known += library().materials.values()
        titles: dict[object, str] = {} if id is None else {None: "As the whole body"}
        titles |= {material: material.name for material in known if material is not None}
        choice = Choice(titles | {_FROM_FILE: _FROM_FILE}, "The material of this row")
        choice.setParent(parent)
        choice.set_value(own)
        choice.view().setMinimumWidth(choice.view().sizeHintForColumn(0) + 24)
        choice.edited.connect(partial(self._chosen, choice, QPersistentModelIndex(index)))
        QTimer.singleShot(0, choice, choice.showPopup)
        return choice

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        pass  # the list holds materials, of which the model has only the names

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        pass

    def _chosen(self, choice: Choice, index: QPersistentModelIndex) -> None:
        chosen, place = choice.value(), self._model.index(index.row(), index.column())
        self.closeEditor.emit(choice)
        # Later, since a dialog must not open from a list that is being destroyed.
        QTimer.singleShot(0, self, partial(self._enter, place, chosen))

    def _enter(self, index: QModelIndex, chosen: Material | str | None) -> None:
        if not isinstance(chosen, str):
            self._model.enter(index, chosen)
        elif (material := self._ask_material()) and index.row() < len(self._model.rows):
            self._model.enter(index, material)
