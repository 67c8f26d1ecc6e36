"""What the panels that edit the setup have in common."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QFormLayout, QGroupBox, QWidget

from perianiso_gui.calibration.setup import Setup
from perianiso_gui.errors import InputError
from perianiso_gui.gui.parts.fields import Choice, NumberField, TextField
from perianiso_gui.gui.parts.widgets import Fold, Notice, form
from perianiso_gui.workspace.session import Session


class SetupPanel(QGroupBox):
    """Shows part of the setup and proposes a new one. Refused entries stay, and are explained."""

    def __init__(self, title: str, session: Session) -> None:
        super().__init__(title)
        self.session = session
        self.form = form(self)
        self.form.setContentsMargins(6, 6, 6, 6)
        self._notices: dict[str, tuple[QFormLayout, Notice]] = {}
        self._folds: list[Fold] = []
        self._shown: object = None

    def read(self) -> dict[str, Any]:
        """The fields of `Setup` that the entries stand for."""
        raise NotImplementedError

    def display(self, setup: Setup) -> None:
        raise NotImplementedError

    def part(self, setup: Setup) -> object:
        """What of the setup this panel shows."""
        raise NotImplementedError

    def add_row(self, label: str, widget: QWidget, *fields: str, fold: Fold | None = None) -> None:
        """Errors that name one of `fields` are explained under this row."""
        layout = self.form if fold is None else fold.form
        if label:
            layout.addRow(label, widget)
        else:
            layout.addRow(widget)
        if fields:
            notice = Notice()
            layout.addRow(notice)
            layout.setRowVisible(notice, False)
            self._notices.update(dict.fromkeys(fields, (layout, notice)))

    def add_fold(self, title: str, tooltip: str) -> Fold:
        self._folds.append(Fold(title, tooltip))
        self.form.addRow(self._folds[-1])
        return self._folds[-1]

    def listen(self, *controls: Choice | TextField) -> None:
        """Call once the panel is built, with the controls whose edits it proposes."""
        self._numbers = [control for control in controls if isinstance(control, NumberField)]
        for control in controls:
            control.edited.connect(self.commit)
        self.session.project_changed.connect(self.follow)
        self.session.result_changed.connect(self._explain)
        self.session.project_changed.connect(self._explain)
        self.follow()

    def commit(self) -> None:
        try:
            setup = replace(self.session.setup, **self.read())
        except InputError as error:
            self.refuse(error)
            return
        self._shown = None
        self.session.enter(self.title(), setup)

    def refuse(self, error: InputError) -> None:
        self._shown = None
        self.session.refuse(self.title(), error)

    def follow(self) -> None:
        for field in self._numbers:
            field.set_units(self.session.units)
        part = self.part(self.session.setup)
        if part != self._shown and self.title() not in self.session.refusals:
            self._shown = part
            self.display(self.session.setup)

    def _explain(self) -> None:
        error = self.session.refusals.get(self.title(), self.session.failure)
        at_fault = self._notices.get(error.field) if error else None
        for place in dict.fromkeys(self._notices.values()):
            layout, notice = place
            text = self.session.units.explain(error) if place == at_fault else ""
            if text != notice.text():
                notice.say(text)
                layout.setRowVisible(notice, bool(text))
                for fold in self._folds:
                    if text and fold.form is layout:
                        fold.set_open(True)
