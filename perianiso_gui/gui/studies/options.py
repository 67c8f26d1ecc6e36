"""The fields of a study, made from its declared options."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from perianiso_gui.analysis.studies.catalog import Option, Study
from perianiso_gui.elasticity.material import Material
from perianiso_gui.elasticity.presets import preset, presets
from perianiso_gui.elasticity.units import UnitSystem
from perianiso_gui.errors import InputError
from perianiso_gui.formats.text.groups import number_groups
from perianiso_gui.gui.parts.fields import NumberField, TextField
from perianiso_gui.gui.parts.widgets import Notice, plain_label, row
from perianiso_gui.report.numbers import short
from perianiso_gui.workspace.library import library
from perianiso_gui.workspace.session import Session

_ROWS = 10


class CheckList(QListWidget):
    """Any of several values; Space ticks the current one."""

    edited = Signal()

    def __init__(self, tooltip: str) -> None:
        super().__init__()
        self.setToolTip(tooltip)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._offered: dict[str, Any] = {}
        self.itemChanged.connect(self.edited)

    def offer(self, values: Mapping[str, Any]) -> None:
        """Titles that stay keep their ticks."""
        if list(values) != list(self._offered):
            ticked = self._ticked()
            self.clear()
            for title in values:
                item = QListWidgetItem(title)
                item.setSizeHint(QSize(0, self.fontMetrics().height() + 4))
                item.setCheckState(_state(title in ticked))
                self.addItem(item)
            rows = min(len(values), _ROWS)
            self.setFixedHeight(rows * self.sizeHintForRow(0) + 2 * self.frameWidth() + 2)
        self._offered = dict(values)

    def value(self) -> list[Any]:
        return [self._offered[title] for title in self._ticked()]

    def set_value(self, values: Sequence[Any]) -> None:
        wanted = list(values)
        self.blockSignals(True)
        for number, value in enumerate(self._offered.values()):
            self.item(number).setCheckState(_state(value in wanted))
            if value in wanted:  # the current material may be a preset too
                wanted.remove(value)
        self.blockSignals(False)

    def _ticked(self) -> list[str]:
        items = map(self.item, range(self.count()))
        return [item.text() for item in items if item.checkState() == _state(True)]


def _state(ticked: bool) -> Qt.CheckState:
    return Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked


class NumbersField(TextField):
    def __init__(self, name: str, tooltip: str) -> None:
        super().__init__(f"{tooltip}; with spaces between the numbers")
        self._name = name

    def value(self) -> list[float]:
        try:
            return [number for group in number_groups(self.text()) for number in group]
        except InputError as error:
            raise InputError(str(error), self._name) from None

    def set_value(self, values: Sequence[float]) -> None:
        self.setText("  ".join(map(short, values)))


class OptionsForm(QWidget):
    edited = Signal()

    def __init__(self, study: Study, session: Session) -> None:
        super().__init__()
        self._study, self._session = study, session
        self.fields: dict[str, CheckList | NumbersField | NumberField] = {}
        self.notices: dict[str, Notice] = {}
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        for option in study.options:
            field = self.fields[option.name] = _field(option)
            field.setAccessibleName(option.label)
            field.edited.connect(self.edited)
            label = plain_label(option.label)
            label.setBuddy(field)
            self.notices[option.name] = Notice()
            layout.addWidget(label)
            if isinstance(field, NumberField) and option.quantity:
                layout.addWidget(row(field, field.unit_label))
            else:
                layout.addWidget(field)
            layout.addWidget(self.notices[option.name])
        self.refresh()

    def refresh(self) -> None:
        """Offer what the session and the library hold now."""
        setup = self._session.setup
        for option in self._study.options:
            field = self.fields[option.name]
            if isinstance(field, CheckList) and option.kind == "materials":
                field.offer(_materials(setup.material))
            elif isinstance(field, CheckList):
                own = [getattr(setup.lattice, option.of_lattice)] if option.of_lattice else []
                field.offer({choice: choice for choice in (*option.choices, *own)})

    def set_units(self, units: UnitSystem) -> None:
        for field in self.fields.values():
            if isinstance(field, NumberField):
                field.set_units(units)

    def values(self) -> dict[str, Any]:
        values = {name: field.value() for name, field in self.fields.items()}
        return {name: None if value == math.inf else value for name, value in values.items()}

    def set_values(self, given: Mapping[str, Any], only: Sequence[str] | None = None) -> None:
        """Options that are not given go back to their defaults."""
        for name, value in self._study.values(given).items():
            field: Any = self.fields[name]
            blank = math.inf if isinstance(field, NumberField) else ()
            if only is None or name in only:
                field.set_value(blank if value is None else value)

    def explain(self, error: InputError | None) -> bool:
        """Put a refusal beside its field. False if it belongs to none of these."""
        for name, notice in self.notices.items():
            notice.say(str(error) if error is not None and error.field == name else "")
        return error is not None and error.field in self.notices


def _field(option: Option) -> CheckList | NumbersField | NumberField:
    tooltip = option.help[0].upper() + option.help[1:]
    if option.kind in ("materials", "choices"):
        return CheckList(tooltip)
    automatic = option.default is None
    field: NumbersField | NumberField
    if option.kind == "numbers":
        field = NumbersField(option.name, tooltip)
    else:
        field = NumberField(option.name, tooltip, option.quantity, math.inf if automatic else None)
    field.setPlaceholderText("automatic" if automatic else "none")
    return field


def _materials(current: Material) -> dict[str, Material]:
    offered = {material.name: material for material in map(preset, presets())}
    offered["The current material"] = current
    return offered | {f"Library: {name}": own for name, own in library().materials.items()}
