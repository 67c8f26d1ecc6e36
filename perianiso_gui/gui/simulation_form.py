"""The entries of a simulation, for the panel and the dialog that need them."""

import math
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from perianiso_gui.analysis.simulation_inputs import SimulationInputs
from perianiso_gui.errors import InputError
from perianiso_gui.gui.fields import Notice, NumberField, form, plain_label, row
from perianiso_gui.gui.session import Session


class SimulationForm(QWidget):
    """Density and fracture energy are entered in SI, as handbooks give them, in any unit system."""

    #: The entries have been refused, or are sound again.
    refusal_changed = Signal()

    def __init__(self, session: Session, waves: bool = True) -> None:
        super().__init__()
        self._session = session
        self.refusal: InputError | None = None
        self.density = NumberField("density", "Gives the time step and the waves", blank=math.inf)
        self.fracture_energy = NumberField(
            "fracture_energy",
            "Of the crack plane below; gives the critical stretch",
            blank=math.inf,
        )
        self.crack_normal = _direction("crack_normal", "the crack plane's normal")
        self.wave_direction = _direction("wave_direction", "the direction in which waves travel")
        self._form, self._notices = form(self), {}
        for name, label, widget in (
            ("density", "Densit&y", row(self.density, plain_label("kg/m³", False))),
            ("wave_direction", "&Waves along", row(*self.wave_direction)),
            ("fracture_energy", "Fracture ener&gy", row(self.fracture_energy, plain_label("J/m²"))),
            ("crack_normal", "Crac&k normal", row(*self.crack_normal)),
        ):
            self._notices[name] = notice = Notice()
            self._form.addRow(label, widget)
            self._form.addRow(notice)
            self._form.setRowVisible(widget, waves or name != "wave_direction")
        for field in (self.density, self.fracture_energy, *self.crack_normal, *self.wave_direction):
            field.edited.connect(self._commit)
        self._shown: SimulationInputs | None = None
        session.project_changed.connect(self._follow)
        self._follow()

    def explain(self, error: InputError | None) -> bool:
        """Show an error under its entry. False if it is about none of them."""
        for name, notice in self._notices.items():
            notice.say(str(error) if error and error.field == name else "")
            self._form.setRowVisible(notice, bool(notice.text()))
        return error is not None and error.field in self._notices

    def _commit(self) -> None:
        try:
            entries: dict[str, Any] = {
                "density": _known(self.density),
                "fracture_energy": _known(self.fracture_energy),
                "crack_normal": [field.value() for field in self.crack_normal],
                "wave_direction": [field.value() for field in self.wave_direction],
            }
            inputs = SimulationInputs(**entries)
        except InputError as error:
            self._set_refusal(error)
        else:
            self._session.edit(simulation=inputs)
            self._set_refusal(None)

    def _set_refusal(self, error: InputError | None) -> None:
        if error is not self.refusal:
            self.refusal = error
            self.explain(error)
            self.refusal_changed.emit()

    def _follow(self) -> None:
        inputs = self._session.simulation
        if inputs == self._shown:
            return
        self._shown = inputs
        self.density.set_value(inputs.density or math.inf)
        self.fracture_energy.set_value(inputs.fracture_energy or math.inf)
        fields, parts = (
            self.crack_normal + self.wave_direction,
            inputs.crack_normal + inputs.wave_direction,
        )
        for field, part in zip(fields, parts, strict=True):
            field.set_value(part)
        self.explain(None)
        self._set_refusal(None)


def _direction(name: str, what: str) -> list[NumberField]:
    return [NumberField(name, f"The e{axis} component of {what}") for axis in (1, 2, 3)]


def _known(field: NumberField) -> float | None:
    return field.value() if field.text().strip() else None
