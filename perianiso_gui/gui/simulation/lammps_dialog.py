"""Choosing the size of a LAMMPS deck, and writing it."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QDialog, QHBoxLayout, QSpinBox, QVBoxLayout, QWidget

from perianiso_gui.errors import InputError
from perianiso_gui.gui.parts import files
from perianiso_gui.gui.parts.fields import finish_typing
from perianiso_gui.gui.parts.task_bar import TaskBar
from perianiso_gui.gui.parts.widgets import Notice, button, form, pass_focus, plain_label
from perianiso_gui.gui.parts.worker import Worker
from perianiso_gui.gui.simulation.form import SimulationForm
from perianiso_gui.lammps.lattice import scripts
from perianiso_gui.lammps.lattice.deck import MAX_EDGE, Deck, DeckOptions
from perianiso_gui.lammps.lattice.structures import Size
from perianiso_gui.workspace.session import Session


class SizeField(QWidget):
    """Three whole numbers, which show the automatic size until the user takes over."""

    def __init__(self, tooltips: list[str], unit: str) -> None:
        super().__init__()
        self.automatic = QCheckBox("Automatic")
        self.automatic.setChecked(True)
        self.automatic.setToolTip("A small size that suits the horizon")
        self.edges = [QSpinBox(minimum=1, maximum=MAX_EDGE) for _ in tooltips]
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self.automatic, *self.edges, plain_label(unit, wrap=False)):
            layout.addWidget(widget)
        layout.addStretch()
        for edge, tooltip in zip(self.edges, tooltips, strict=True):
            edge.setToolTip(tooltip)
            edge.setEnabled(False)
            self.automatic.toggled.connect(edge.setDisabled)
        pass_focus(self, self.automatic)

    def value(self) -> Size | None:
        x, y, z = (edge.value() for edge in self.edges)
        return None if self.automatic.isChecked() or not self.isEnabled() else (x, y, z)

    def show_size(self, size: Size) -> None:
        for edge, count in zip(self.edges, size, strict=True):
            if self.automatic.isChecked():
                edge.setValue(count)


class LammpsDialog(QDialog):
    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("LAMMPS deck")
        self._session = session
        self.deck: Deck | None = None
        self._asked: object = None
        self._planner, self.worker = Worker(self), Worker(self)
        self.form = SimulationForm(session, waves=False)
        self.block = SizeField(
            [f"Particles along axis {n} of the grid" for n in "123"], "particles"
        )
        self.plate = SizeField(
            ["Width, along the notch", "Height, along the crack normal", "Thickness"], "spacings"
        )
        self.breakable = QCheckBox("The plate's bonds b&reak at the critical stretch")
        self.breakable.setToolTip("Needs a density and a fracture energy")
        self.breakable.setChecked(True)
        self.plan, self.outcome = Notice("neutral"), Notice()
        self.write_button = button("Write to &folder…", "Choose a folder and write", self._ask)
        self._lay_out()

        self.breakable.toggled.connect(self._replan)
        for size in (self.block, self.plate):
            size.automatic.toggled.connect(self._replan)
            for edge in size.edges:
                edge.valueChanged.connect(self._replan)
        self.form.refusal_changed.connect(self._replan)
        self.worker.busy_changed.connect(self._enable)
        self.worker.cancelled.connect(self._cancelled)
        session.project_changed.connect(self._replan)
        session.result_changed.connect(self._replan)
        self._replan()

    def write(self, folder: Path) -> None:
        if self.deck is not None:
            self.outcome.say("")
            job = partial(self.deck.write, folder)
            self.worker.submit(job, partial(self._written, self.deck), self._not_written)

    def done(self, result: int) -> None:
        self._session.project_changed.disconnect(self._replan)
        self._session.result_changed.disconnect(self._replan)
        self._planner.drop()
        self.worker.drop()
        super().done(result)

    def _lay_out(self) -> None:
        sizes = form()
        sizes.addRow("Periodic &block", self.block)
        sizes.addRow("Notched &plate", self.plate)
        sizes.addRow(self.breakable)
        buttons = QHBoxLayout()
        buttons.addStretch()
        buttons.addWidget(self.write_button)
        buttons.addWidget(button("Close", "Close this dialog (Esc)", self.reject))
        layout = QVBoxLayout(self)
        layout.addWidget(
            plain_label(
                "A periodic block tests the elastic constants and the time step. A notched plate "
                "is pulled apart along the crack normal."
            )
        )
        layout.addWidget(self.form)
        layout.addLayout(sizes)
        for widget in (self.plan, self.outcome):
            layout.addWidget(widget)
        layout.addStretch()
        layout.addWidget(TaskBar(self.worker))
        layout.addLayout(buttons)
        self.resize(620, 400)

    def _replan(self) -> None:
        session = self._session
        calibration, inputs, units = session.current, session.simulation, session.units
        self.plate.setEnabled(inputs.density is not None)
        energy = inputs.fracture_energy or session.setup.fracture_energies
        self.breakable.setEnabled(None not in (inputs.density, energy))
        for size in (self.block, self.plate):
            size.edges[2].setVisible(session.setup.lattice.dimension == 3)
        breakable = self.breakable.isEnabled() and self.breakable.isChecked()
        options = DeckOptions(self.block.value(), self.plate.value(), breakable)
        asked = (calibration, inputs, units, options, self.form.refusal)
        if asked == self._asked:
            return
        self._asked, self.deck = asked, None
        self._planner.drop()
        self._enable()
        self.form.explain(self.form.refusal)
        self.outcome.say("")
        if self.form.refusal:
            self.plan.say("Correct the entry above.", "neutral")
        elif calibration is None:
            reason = session.units.explain(session.problem)
            self.plan.say(f"The result is out of date. {reason}", "warning")
        else:
            self._planner.submit(
                lambda _: Deck(calibration, inputs, units, options), self._planned, self._refused
            )

    def _planned(self, deck: Deck) -> None:
        self.deck = deck
        self.block.show_size(deck.block.size)
        if deck.plate:
            self.plate.show_size(deck.plate.size)
        self.plan.say("\n".join(deck.describe()), "neutral")
        self._enable()

    def _refused(self, error: InputError) -> None:
        self.plan.say("" if self.form.explain(error) else str(error), "error")

    def _enable(self) -> None:
        self.write_button.setEnabled(self.deck is not None and not self.worker.busy)

    def _ask(self) -> None:
        finish_typing()
        if self.deck and (folder := files.ask_folder(self, "Folder for the LAMMPS deck")):
            self.write(folder)

    def _written(self, deck: Deck, paths: list[Path]) -> None:
        names = [path.name for path in paths]
        runs = [n for n in (scripts.ELASTIC, scripts.TIME_STEP, scripts.PLATE) if n in names]
        commands = ",  ".join(f"lmp -in {name}" for name in runs)
        wrote = f"Wrote {len(paths)} files to {paths[0].parent}."
        if deck.warning:
            self.outcome.say(f"{wrote} {deck.warning}", "warning")
        else:
            self.outcome.say(f"{wrote} There, run:\n{commands}", "good")

    def _not_written(self, error: InputError) -> None:
        self.outcome.say(str(error), "error")

    def _cancelled(self) -> None:
        self.outcome.say("Cancelled. No file was changed.", "neutral")
