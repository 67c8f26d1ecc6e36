"""Where the particles come from, and the horizon."""

from dataclasses import replace
from typing import cast

from PySide6.QtWidgets import QLabel, QWidget

from perianiso_gui.body.geometry.particles import DEFAULT_HORIZON
from perianiso_gui.body.geometry.specimens import DEFAULT_SPACING, SPECIMENS, Specimen
from perianiso_gui.elasticity.units import UNIT_SYSTEMS, Quantity
from perianiso_gui.formats.meshes.file import FORMATS, PARTICLES
from perianiso_gui.gui.body.calibrator import BodyCalibrator
from perianiso_gui.gui.body.entries import PlanForm
from perianiso_gui.gui.parts import files
from perianiso_gui.gui.parts.fields import Choice, NumberField, TextField
from perianiso_gui.gui.parts.widgets import button, plain_label, plain_tooltip, row
from perianiso_gui.workspace.body_session import MESH, BodySession
from perianiso_gui.workspace.plan.mesh_file import MeshFile
from perianiso_gui.workspace.plan.plan import BodyPlan

_FILE = "file"
#: One unit system for each unit of length.
_LENGTHS = {units.length: units for units in reversed(UNIT_SYSTEMS.values())}


class MeshForm(PlanForm):
    def __init__(self, state: BodySession, calibrator: BodyCalibrator) -> None:
        super().__init__(MESH, state)
        self._calibrator = calibrator
        self.source = Choice({}, "Your mesh, or a specimen for those who have none")
        self.open_button = button("Open mesh…", "Or drop a mesh on this page", self.ask_mesh)
        self.put("Shape", self.source, 0)
        self.grid.addWidget(self.open_button, 0, 2, 1, 2)

        self.counts = [TextField(f"Particles along {axis}") for axis in "xyz"]
        self.spacing = NumberField("spacing", "Between particles", Quantity.LENGTH)
        self._rows: dict[str, tuple[QLabel, QWidget]] = {}
        self._add("size", "Particles", row(*self.counts), 1)
        self._add("spacing", "Spacing", row(self.spacing, self.spacing.unit_label), 1, 1)
        self.parameters: dict[str, TextField] = {}
        # A line for each kind, since widgets that share a cell spoil the grid's spacing.
        for line, kind in enumerate(SPECIMENS.values(), 3):
            for column, (name, parameter) in enumerate(kind.parameters.items()):
                field = self.parameters[name] = TextField(parameter.help)
                unit = [plain_label("spacings", False)] * isinstance(parameter.default, int)
                self._add(name, parameter.title, row(field, *unit), line, column)
        self.lengths = Choice(
            {unit: units.label(Quantity.LENGTH) for unit, units in _LENGTHS.items()},
            "The unit of the file's coordinates, unless it states its own",
        )
        self.particles = Choice(PARTICLES, "Where a mesh of cells has its particles")
        self._add("lengths", "Lengths in", self.lengths, 2)
        self._add("particles", "Particles", self.particles, 2, 1)

        self.horizon = NumberField("horizon", "δ, in spacings. The usual is 3")
        self.horizon_length = NumberField("horizon_length", "δ as a length", Quantity.LENGTH)
        last = self.grid.rowCount()
        self.put("Horizo&n", row(self.horizon, plain_label("spacings", False)), last)
        self.put(
            "Or as a length", row(self.horizon_length, self.horizon_length.unit_label), last, 1
        )
        self._as_length = False
        self.horizon.textEdited.connect(lambda: self._give_length(False))
        self.horizon_length.textEdited.connect(lambda: self._give_length(True))
        self.source.edited.connect(self._source_chosen)
        typed = (*self.counts, self.spacing, *self.parameters.values())
        self.listen(*typed, self.lengths, self.particles, self.horizon, self.horizon_length)

    def ask_mesh(self) -> None:
        filters = ["All files (*)", *(f"{form.title} ({form.patterns})" for form in FORMATS)]
        if path := files.ask_open_path(self, "Open a mesh", ";;".join(filters)):
            self._calibrator.open(path)

    def read(self, plan: BodyPlan) -> BodyPlan:
        field = self.horizon_length if self._as_length else self.horizon
        given = field.value() if field.text().strip() else None
        if given == DEFAULT_HORIZON and not self._as_length:
            given = plan.horizon and given
        horizon, length = (None, given) if self._as_length else (given, None)
        plan = replace(plan, horizon=horizon, horizon_length=length)
        if isinstance(mesh := plan.mesh, Specimen):
            size = [field.text().strip() for field in self.counts[: len(mesh.size)]]
            values = {name: self.parameters[name].text().strip() for name, _ in mesh.values}
            return _on_specimen(
                plan, Specimen(mesh.kind, cast(list[int], size), self.spacing.value(), values)
            )
        if self.lengths.value() != mesh.units.length:
            mesh = replace(mesh, units=_LENGTHS[self.lengths.value()])
        if self.particles.value() != (mesh.particles or "cells"):
            mesh = replace(mesh, particles=self.particles.value())
        return replace(plan, mesh=mesh)

    def display(self, plan: BodyPlan) -> None:
        mesh, titles = plan.mesh, {key: kind.title for key, kind in SPECIMENS.items()}
        for field in (self.spacing, self.horizon_length):
            field.set_units(self.session.units)
        if isinstance(mesh, MeshFile):
            self.source.set_options({_FILE: mesh.path.name, **titles})
            self.source.setToolTip(plain_tooltip(str(mesh.path)))
            self.lengths.set_value(mesh.units.length)
            self.particles.set_value(mesh.particles or "cells")
            has_cells = self.state.reading is None or self.state.reading.particles is not None
            shown = {"lengths", *["particles"] * has_cells}
        else:
            self.source.set_options(titles)
            self.source.set_value(mesh.kind)
            self.source.setToolTip(SPECIMENS[mesh.kind].help)
            self.spacing.set_value(mesh.spacing)
            self.counts[2].setVisible(len(mesh.size) == 3)
            typed = [(self.parameters[name], value) for name, value in mesh.values]
            for entry, value in [*zip(self.counts, mesh.size, strict=False), *typed]:
                if not entry.typing and entry.text().strip() != str(value):
                    entry.setText(str(value))
            shown = {"size", "spacing", *dict(mesh.values)}
        for name, widgets in self._rows.items():
            for widget in widgets:
                widget.setVisible(name in shown)
        if not (self.horizon.typing or self.horizon_length.typing):
            self._give_length(plan.horizon_length is not None)
            if plan.horizon_length is not None:
                self.horizon_length.set_value(plan.horizon_length)
            elif not (self.horizon.hasFocus() and plan.horizon is None and not self.horizon.text()):
                self.horizon.set_value(plan.horizon or DEFAULT_HORIZON)

    def _add(self, name: str, title: str, entry: QWidget, line: int, column: int = 0) -> None:
        self._rows[name] = self.put(title, entry, line, column), entry

    def _give_length(self, as_length: bool) -> None:
        self._as_length = as_length
        (self.horizon if as_length else self.horizon_length).clear()

    def _source_chosen(self) -> None:
        plan, kind = self.state.plan, self.source.value()
        before = plan.mesh if isinstance(plan.mesh, Specimen) else None
        if kind != (before.kind if before else _FILE):
            spacing = before.spacing if before else DEFAULT_SPACING
            self._shown = None
            self.state.turn_to(Specimen(kind, spacing=spacing))
        else:
            self.state.refuse_mesh(None)


def _on_specimen(plan: BodyPlan, specimen: Specimen) -> BodyPlan:
    return plan if specimen == plan.mesh else plan.on_mesh(specimen, specimen.block_angles or {1})
