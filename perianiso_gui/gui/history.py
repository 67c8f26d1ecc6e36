"""Undo and redo, which say what they did: it may be on a page that is out of sight."""

from PySide6.QtCore import QObject, Signal

from perianiso_gui.gui.body.page import BodyPage
from perianiso_gui.gui.parts.fields import finish_typing
from perianiso_gui.workspace.session import Session


class History(QObject):
    #: A message for the user, and its level.
    reported = Signal(str, str)

    def __init__(self, session: Session, body: BodyPage) -> None:
        super().__init__(body)
        self.session, self._body = session, body

    def undo(self) -> None:
        finish_typing()
        if self._body.isVisible() and (state := self._body.bench.state).unopened:
            state.refuse_mesh(None)
            self._report("undo", "the choice of the mesh that was refused")
        else:
            self._report("undo", self.session.undo())

    def redo(self) -> None:
        self._report("redo", self.session.redo())

    def _report(self, verb: str, what: str) -> None:
        text = f"{verb.capitalize()}ne: {what}." if what else f"There is nothing to {verb}."
        self.reported.emit(text, "neutral")
