"""The tensile test of the body's linear statics, and its apparent modulus."""

from functools import partial

from PySide6.QtWidgets import QVBoxLayout, QWidget

from perianiso_gui.body.mechanics.pull import AXES, Pull, pull
from perianiso_gui.errors import InputError
from perianiso_gui.gui.parts.fields import Choice, finish_typing
from perianiso_gui.gui.parts.moduli_table import ModuliTable
from perianiso_gui.gui.parts.widgets import Notice, button, plain_label, row
from perianiso_gui.gui.parts.worker import Worker
from perianiso_gui.report.body import pull_table
from perianiso_gui.workspace.body_session import BodySession
from perianiso_gui.workspace.solved_body import SolvedBody


class AxisChoice(Choice):
    def __init__(self) -> None:
        super().__init__({axis: axis for axis in AXES}, "The grips hold the two ends of this axis")
        self.setMinimumContentsLength(2)
        self.label = plain_label("Pull along", wrap=False)
        self.label.setBuddy(self)

    def offer(self, dimension: int) -> None:
        if dimension != self.count():
            self.set_options({axis: axis for axis in list(AXES)[:dimension]})


class PullBox(QWidget):
    def __init__(self, state: BodySession) -> None:
        super().__init__()
        self._state, self.worker = state, Worker(self)
        self._pulled: SolvedBody | None = None
        self.pull: Pull | None = None
        self.axis = AxisChoice()
        self.button = button(
            "Measure m&odulus",
            "Solve the statics between two grips, with no bond breaking",
            self.run,
        )
        self.moduli, self.limits, self.notice = ModuliTable(), plain_label(), Notice()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 6, 0, 0)
        controls = row(self.axis.label, self.axis, self.button)
        for widget in (controls, self.notice, self.moduli, self.limits):
            layout.addWidget(widget)
        state.changed.connect(self._follow)
        self._follow()

    def run(self) -> None:
        finish_typing()
        if solved := self._state.current:
            self._pulled = solved
            self.notice.say("")
            job = partial(pull, solved.result, self.axis.value())
            self.worker.submit(job, self._done, self._failed)

    def _done(self, outcome: Pull) -> None:
        self.pull = outcome
        self._follow()

    def _failed(self, error: InputError) -> None:
        self.notice.say(str(error))

    def _follow(self) -> None:
        state = self._state
        self.axis.offer(state.session.setup.lattice.dimension)
        self.button.setEnabled(state.current is not None)
        if self._pulled is not None and self._pulled is not state.solved:
            self._pulled = self.pull = None
            self.worker.drop()
            self.notice.say("")
        for widget in (self.moduli, self.limits):
            widget.setVisible(self.pull is not None)
        if self.pull is not None:
            caption, moduli, limits = pull_table(self.pull, state.session.units)
            self.moduli.display(caption, moduli)
            self.limits.setText(limits)
