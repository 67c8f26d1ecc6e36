"""What the forms that edit the body's plan have in common."""

from PySide6.QtWidgets import QGridLayout, QLabel, QVBoxLayout, QWidget

from perianiso_gui.errors import InputError
from perianiso_gui.gui.parts.fields import Choice, TextField
from perianiso_gui.gui.parts.widgets import Notice, plain_label
from perianiso_gui.workspace.body_session import BodySession
from perianiso_gui.workspace.plan.plan import BodyPlan


class PlanForm(QWidget):
    """Shows part of the plan and proposes a new one. Refused entries stay, and are explained."""

    def __init__(self, title: str, state: BodySession) -> None:
        super().__init__()
        self._title, self.state, self.session = title, state, state.session
        self._shown: object = None
        self.grid, self.notice = QGridLayout(), Notice()
        self.grid.setVerticalSpacing(4)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(2, 6, 2, 0)
        layout.addLayout(self.grid)
        layout.addWidget(self.notice)
        layout.addStretch()

    def read(self, plan: BodyPlan) -> BodyPlan:
        raise NotImplementedError

    def display(self, plan: BodyPlan) -> None:
        raise NotImplementedError

    def put(self, title: str, entry: QWidget, line: int, column: int = 0, span: int = 1) -> QLabel:
        """The form has two columns, of a label and an entry each."""
        label = plain_label(title, wrap=False)
        label.setBuddy(entry)
        self.grid.addWidget(label, line, 2 * column)
        self.grid.addWidget(entry, line, 2 * column + 1, 1, 2 * span - 1)
        self.grid.setColumnStretch(2 * column + 1, 1)
        return label

    def listen(self, *controls: Choice | TextField) -> None:
        for control in controls:
            control.edited.connect(self.commit)
        self.state.changed.connect(self.follow)
        self.follow()

    def commit(self) -> None:
        try:
            plan = self.read(self.state.plan)
        except InputError as error:
            self._shown = None
            self.session.refuse(self._title, error)
        else:
            self.propose(plan)

    def propose(self, plan: BodyPlan) -> None:
        self._shown = None
        changes = {} if plan == self.state.plan else {"body": plan}
        self.session.settle(self._title, **changes)

    def follow(self) -> None:
        refusal = self.session.refusals.get(self._title)
        self.notice.say(self.session.units.explain(refusal))
        shown = (self.state.plan, self.session.units, id(self.state.reading))
        if refusal is None and shown != self._shown:
            self._shown = shown
            self.display(self.state.plan)
