"""The body's verdict with its remedies, its figures and its time step."""

from functools import partial

from PySide6.QtWidgets import QPushButton, QVBoxLayout, QWidget

from perianiso_gui.body.mechanics.time_step import time_step
from perianiso_gui.errors import InputError
from perianiso_gui.gui.body.calibrator import BodyCalibrator
from perianiso_gui.gui.body.pull_box import PullBox
from perianiso_gui.gui.parts.doubt_box import DoubtBox
from perianiso_gui.gui.parts.figure_list import FigureList
from perianiso_gui.gui.parts.widgets import Notice, button, column, headline, plain_label
from perianiso_gui.gui.parts.worker import Worker
from perianiso_gui.report.body import body_figures, time_step_text
from perianiso_gui.report.figures import Figure
from perianiso_gui.workspace.body_remedies import BodyRemedy, body_remedies
from perianiso_gui.workspace.body_session import BodySession
from perianiso_gui.workspace.next_body import NextBody
from perianiso_gui.workspace.plan.mesh_file import MeshFile

_NO_DENSITY = "needs a density, under Blocks"


class BodyResultPanel(QWidget):
    def __init__(self, state: BodySession, calibrator: BodyCalibrator) -> None:
        super().__init__()
        self._state, self._calibrator, self.worker = state, calibrator, Worker(self)
        self.worker.cancelled.connect(self._cancelled)
        self._timed: object = None
        #: In s, or else why it is not known.
        self.time_step: float | str = ""
        self.headline, self.explanation = headline(), plain_label()
        self.changed_mesh, self.doubts, self.notes = (
            DoubtBox(),
            Notice("warning"),
            Notice("neutral"),
        )
        self.changed_mesh.button.setToolTip("Stop warning of this change")
        self.arrival = DoubtBox()
        self.arrival.button.setToolTip("Undo takes it back")
        self.back_button = button(
            "Back to the last body", "The project still has it", partial(state.refuse_mesh, None)
        )
        self.remedy_buttons: list[QPushButton] = []
        self._offered: list[BodyRemedy] = []
        self._remedies = QVBoxLayout()
        self.figures, self.pull = FigureList(), PullBox(state)
        self._details = column(self.figures, self.pull)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (
            self.headline,
            self.back_button,
            self.arrival,
            self.changed_mesh,
            self.explanation,
        ):
            layout.addWidget(widget)
        layout.addLayout(self._remedies)
        for other in (self.doubts, self._details, self.notes):
            layout.addWidget(other)
        layout.addStretch()
        state.changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        state, session = self._state, self._state.session
        solved, current, reading = state.shown, state.current, state.reading
        reading = None if state.unopened else reading
        if session.live and current is not None:
            return
        self._find_time_step()
        changed = state.read.change_warning if state.read and reading else ""
        self.changed_mesh.say(changed, "Keep it as it is now", self._keep_mesh)
        self.back_button.setVisible(state.unopened is not None)
        _, note, label, otherwise = (not state.unopened and state.arrival) or NextBody({})
        self.arrival.say(note, label, partial(session.edit, **otherwise) if otherwise else None)
        self.notes.say(" ".join(reading.notes) if reading else "")
        self.doubts.say("\n".join(state.doubts))
        if current is not None:
            self.headline.say(current.verdict.headline, current.verdict.level)
        elif state.problem is not None:
            self.headline.say("Out of date" if solved else "No result", "error")
        else:
            self.headline.say("Calibrating…", "neutral")
        for widget in (self.explanation, self._details):
            widget.setEnabled(current is not None)
            widget.setVisible(solved is not None)
        self._offer(body_remedies(session.project, current, state.problem))
        if solved is not None:
            self.explanation.setText(
                solved.verdict.explanation.replace(" %", "\N{NO-BREAK SPACE}%")
            )
            step = self.time_step
            text = step if isinstance(step, str) else time_step_text(step, session.units)
            meaning = "The longest at which central differences stay stable, less 1.5 %"
            figures = body_figures(solved.result, session.units)
            self.figures.display([*figures, Figure("Time step", text, meaning)])

    def _find_time_step(self) -> None:
        state = self._state
        timed = (state.current, state.plan.blocks, state.session.simulation.density)
        if timed == self._timed:
            return
        self._timed = timed
        if state.current is None or (densities := state.densities) is None:
            self.worker.drop()
            self.time_step = _NO_DENSITY if state.current else ""
        else:
            self.time_step = "…"
            job = partial(time_step, state.current.result, densities)
            self.worker.submit(job, self._take_time_step, self._failed)

    def _take_time_step(self, step: float | str) -> None:
        self.time_step = step
        self._follow()

    def _failed(self, error: InputError) -> None:
        self._take_time_step(str(error))

    def _cancelled(self) -> None:
        self._take_time_step("cancelled; press F5")

    def _keep_mesh(self) -> None:
        if isinstance(mesh := self._state.plan.mesh, MeshFile):
            self._calibrator.choose(mesh)

    def _offer(self, remedies: list[BodyRemedy]) -> None:
        if remedies == self._offered:
            return
        for old in self.remedy_buttons:
            old.hide()
            old.deleteLater()
        self._offered, edit = remedies, self._state.session.edit
        self.remedy_buttons = [
            button(label, label, partial(edit, **changes)) for label, changes in remedies
        ]
        for control in self.remedy_buttons:
            self._remedies.addWidget(control)
