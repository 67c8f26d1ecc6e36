"""A preview of a material from a file or the clipboard, and of how it was read."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLayout, QVBoxLayout, QWidget

from perianiso_gui.elasticity.conventions import KINDS, NOTATIONS, SHEAR_ORDERS, USUAL, Conventions
from perianiso_gui.elasticity.material import Material
from perianiso_gui.elasticity.units import STRESS_UNITS, UnitSystem
from perianiso_gui.errors import InputError
from perianiso_gui.formats.materials.file import PASTED, entries_in_file, entries_in_text
from perianiso_gui.formats.materials.reading import (
    UNSAID,
    Entry,
    Numbers,
    Reading,
    interpret,
    origins,
)
from perianiso_gui.formats.materials.selection import offered
from perianiso_gui.gui.material.preview import MaterialPreview, name_field, use_or_cancel
from perianiso_gui.gui.parts.fields import Choice
from perianiso_gui.gui.parts.task_bar import TaskBar
from perianiso_gui.gui.parts.widgets import Notice, form, plain_label, row
from perianiso_gui.gui.parts.worker import Worker
from perianiso_gui.progress import Progress
from perianiso_gui.types import PathLike

#: For each convention: its label, its choices and its tooltip.
_CONTROLS = {
    "kind": (
        "&Matrix of",
        {kind: kind.capitalize() for kind in KINDS},
        "A stiffness gives stress from strain; a compliance is its inverse",
    ),
    "unit": (
        "U&nit",
        {unit: unit for unit in STRESS_UNITS},
        "The unit of the numbers as they are written",
    ),
    "notation": (
        "No&tation",
        {key: title[0].upper() + title[1:] for key, title in NOTATIONS.items()},
        "In Kelvin notation the shear rows and columns are each multiplied by √2",
    ),
    "shear_order": (
        "Shear &order",
        {
            order: order.replace("-", " ") + (f" ({user})" if user else "")
            for order, user in SHEAR_ORDERS.items()
        },
        "What the last three rows and columns stand for, as they are written",
    ),
}


class ImportDialog(QDialog):
    """Reads `path` or `text`. Once it is accepted, `material` is what it showed."""

    def __init__(
        self,
        parent: QWidget | None,
        units: UnitSystem,
        *,
        path: PathLike | None = None,
        text: str | None = None,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import a material")
        self._usual = replace(USUAL, unit=units.stress)
        self._entries: list[Entry] = []
        self._materials = 0
        self._chosen = UNSAID
        self._reading: Reading | None = None
        self._worker = Worker(self)
        self._worker.cancelled.connect(self.reject)
        self.finished.connect(self._worker.drop)
        self.source = plain_label(f"Reading {PASTED.lower() if path is None else Path(path).name}…")
        self.which = Choice({}, "Which of the materials or tensors in the file to take")
        self.which.edited.connect(self._select)
        self.name = name_field()
        self.conventions = {key: Choice(*control[1:]) for key, control in _CONTROLS.items()}
        self.origins = {aspect: plain_label(wrap=False) for aspect in _CONTROLS}
        self.preview = MaterialPreview(units)
        self.error, self.warnings, self.notes = Notice(), Notice("warning"), plain_label()
        self.buttons = use_or_cancel(self)
        self._lay_out()
        self._show(None)

        def read(progress: Progress) -> list[Entry]:
            return entries_in_text(text or "") if path is None else entries_in_file(path, progress)

        self._worker.submit(read, self._found, self._failed)

    @property
    def busy(self) -> bool:
        return self._worker.busy

    @property
    def material(self) -> Material:
        if self._reading is None:
            raise InputError("No material has been read.")
        material = self._reading.material
        return replace(material, name=self.name.text().strip() or material.name)

    def accept(self) -> None:
        if self._reading is not None:
            super().accept()

    def _lay_out(self) -> None:
        self._settings = QWidget(enabled=False)
        self._form = form(self._settings)
        self._form.addRow("&Which one", self.which)
        self._form.setRowVisible(self.which, False)
        self._form.addRow("N&ame", self.name)
        self._rows: dict[str, int] = {}
        for aspect, choice in self.conventions.items():
            choice.edited.connect(lambda aspect=aspect: self._choose(aspect))
            origin = self.origins[aspect]
            origin.setFixedWidth(origin.fontMetrics().horizontalAdvance("from the file") + 12)
            origin.setIndent(4)
            self._rows[aspect] = self._form.rowCount()
            self._form.addRow(_CONTROLS[aspect][0], row(choice, origin))
        layout = QVBoxLayout(self)
        layout.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self.source.setFixedWidth(50 * self.fontMetrics().horizontalAdvance("M"))
        parts = (self.source, TaskBar(self._worker), self._settings, self.preview)
        for widget in (*parts, self.error, self.warnings, self.notes, self.buttons):
            layout.addWidget(widget)

    def _found(self, entries: list[Entry]) -> None:
        self._materials, entries = len(entries), offered(entries)
        self._entries = entries
        numbered = self._materials == len(entries)
        titles = {
            i: f"{e.number}: " * numbered + (*e.titles, e.name)[0][:60]
            for i, e in enumerate(entries)
        }
        self.which.set_options(titles)
        self._form.setRowVisible(self.which, len(entries) > 1)
        self._settings.setEnabled(True)
        self._select()
        (self.which if len(entries) > 1 else self.name).setFocus()

    def _failed(self, error: InputError) -> None:
        self.source.setText("Nothing could be read.")
        self._settings.hide()
        self.preview.hide()
        self.error.say(str(error))

    def _select(self) -> None:
        entry, count = self._entries[self.which.value()], self._materials
        self.source.setText(entry.where + (f": one of {count:,} materials" if count > 1 else ""))
        self.name.setText(entry.name)
        self._interpret()

    def _choose(self, aspect: str) -> None:
        self._chosen = replace(self._chosen, **{aspect: self.conventions[aspect].value()})
        self._interpret()

    def _interpret(self) -> None:
        entry, numbers = self._entries[self.which.value()], Numbers(np.eye(6))
        try:
            numbers = entry.numbers
            # A choice made for another material of the file waits in its hidden row.
            chosen = Conventions(**{a: getattr(self._chosen, a) for a in numbers.aspects})
            self._show(interpret(entry, chosen, self._usual))
        except InputError as error:
            self._show(None)
            self.error.say(str(error))
        self._show_conventions(numbers)

    def _show_conventions(self, numbers: Numbers) -> None:
        used = numbers.conventions(self._chosen, self._usual)
        for index, unit in enumerate(STRESS_UNITS):
            self.conventions["unit"].setItemText(index, replace(used, unit=unit).describe("unit"))
        for aspect, origin in origins(self._chosen, numbers.stated).items():
            self.conventions[aspect].set_value(getattr(used, aspect))
            self.origins[aspect].setText(origin)
            self._form.setRowVisible(self._rows[aspect], aspect in numbers.aspects)
        if numbers.unclear and not self._chosen.unit:
            self.conventions["unit"].setCurrentIndex(-1)
            self.origins["unit"].setText("choose one")

    def _show(self, reading: Reading | None) -> None:
        self._reading = reading
        self.error.say("")
        self.preview.show_stiffness(reading.material.stiffness if reading else None)
        self.warnings.say("\n\n".join(reading.warnings if reading else ()))
        self.notes.setText("\n".join(reading.notes if reading else ()))
        self.notes.setVisible(bool(self.notes.text()))
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(reading is not None)
