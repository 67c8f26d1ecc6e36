"""The blocks as rows of a table, under a row for the whole body."""

from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QGuiApplication

from perianiso_gui.elasticity.material import Material
from perianiso_gui.errors import InputError
from perianiso_gui.gui.parts.theme import notice_colors
from perianiso_gui.gui.parts.widgets import plain_tooltip
from perianiso_gui.scene.body.coloring import BLOCK_COLORS
from perianiso_gui.workspace.body_session import BodySession
from perianiso_gui.workspace.plan.block_entries import entered, entry

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
TITLE = "Blocks"
_EMPTY = "Empty a block's cell to give it what the whole body has"
#: The heading and the tooltip of each column; from the third on, by field of `Block`.
COLUMNS = {
    "block": ("Block", "Its id and its name in the mesh"),
    "particles": ("Particles", "How many it has"),
    "material": ("Material", "A preset, one of your library, or a file"),
    "angles": ("Angles [°]", f"Three Bunge angles, or one for a turn about z. {_EMPTY}"),
    "density": ("ρ [kg/m³]", f"The density, or with its unit as in 2.7 g/cm^3. {_EMPTY}"),
    "fracture_energies": (
        "G [J/m²]",
        "One fracture energy, or G1 G2 G3 of the planes normal to the material's axes. "
        f"Other planes follow as ; nx ny nz G. {_EMPTY}",
    ),
}
FIELDS = list(COLUMNS)
_ROOT = QModelIndex()


class BlockModel(QAbstractTableModel):
    def __init__(self, state: BodySession) -> None:
        super().__init__()
        self._state, self._session = state, state.session
        #: The id, the title and the count of particles of each row.
        self.rows: list[tuple[int | None, str, int]] = []
        self._counted: object = None
        self._shown: object = None
        #: The row, the column and the text of an entry that was refused.
        self._refused: tuple[int, int, str] | None = None

    def follow(self) -> None:
        if TITLE not in self._session.refusals:
            self._refused = None
        reading, planned = self._state.reading, [block.id for block in self._state.plan.blocks]
        if (counted := (reading and reading.body, planned)) != self._counted:
            self._counted, counts, names = counted, dict.fromkeys(planned, 0), {}
            if reading is not None:
                ids, sizes = np.unique(reading.body.blocks, return_counts=True)
                # A block that a changed mesh lacks stays listed, so that it can be emptied.
                present = dict(zip(ids.tolist(), sizes.tolist(), strict=True))
                counts, names = present | counts | present, dict(reading.body.block_names)
            rows = [(id, f"{id}  {names.get(id, '')}".strip(), n) for id, n in counts.items()]
            if (every := [(None, "Whole body", sum(counts.values())), *rows]) != self.rows:
                self.beginResetModel()
                self.rows = every
                self.endResetModel()
        # Only then, since it takes back what is being typed in a cell.
        if (shown := (self._session.project, self._refused)) != self._shown:
            self._shown, last = shown, self.index(len(self.rows) - 1, len(FIELDS) - 1)
            self.dataChanged.emit(self.index(0, 0), last)

    def enter(self, index: Index, given: str | Material | None) -> None:
        id, field = self.rows[index.row()][0], FIELDS[index.column()]
        try:
            project = entered(self._session.project, id, field, given)
        except InputError as error:
            self._refused = (index.row(), index.column(), str(given))
            self._session.refuse(TITLE, error)
        else:
            changes = {name: getattr(project, name) for name in ("setup", "simulation", "body")}
            self._session.settle(TITLE, **changes)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(FIELDS)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        return flags | Qt.ItemFlag.ItemIsEditable if index.column() >= 2 else flags

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        roles: dict[int, int] = {Role.DisplayRole: 0, Role.ToolTipRole: 1}
        wanted = orientation == Qt.Orientation.Horizontal and role in roles
        return COLUMNS[FIELDS[section]][roles[role]] if wanted else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        (id, title, count), field = self.rows[index.row()], FIELDS[index.column()]
        text, own = (title, True) if field == "block" else (f"{count:,}", True)
        if index.column() >= 2:
            text, own = entry(self._session.project, id, field)
        refused = self._refused is not None and self._refused[:2] == (index.row(), index.column())
        if role in (Role.DisplayRole, Role.EditRole):
            return self._refused[2] if self._refused and refused else text
        if role == Role.ToolTipRole:
            return plain_tooltip(f"{text}. {COLUMNS[field][1]}" if text else COLUMNS[field][1])
        if role == Role.DecorationRole and field == "block" and id is not None:
            return QColor(*BLOCK_COLORS[(index.row() - 1) % len(BLOCK_COLORS)].tolist())
        if role == Role.BackgroundRole and refused:
            return QColor(notice_colors("error")[1])
        if role == Role.ForegroundRole and not own:
            return QGuiApplication.palette().placeholderText()
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        # Leaving a cell as it was must not pin what it only inherits.
        if value != self.data(index, Role.EditRole):
            self.enter(index, str(value))
        return True
