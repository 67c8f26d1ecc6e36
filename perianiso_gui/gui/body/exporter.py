"""Exports of the body. Only a result that is up to date is ever written."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from perianiso_gui.errors import InputError
from perianiso_gui.formats.exports.body.catalog import BODY_EXPORTS
from perianiso_gui.gui.body.view import BodyViewPanel
from perianiso_gui.gui.parts.exporting import Exporting
from perianiso_gui.gui.parts.fields import finish_typing
from perianiso_gui.scene.body.picture import write_body_picture
from perianiso_gui.scene.theme import LIGHT, Theme
from perianiso_gui.workspace.body_session import BodySession
from perianiso_gui.workspace.plan.mesh_file import MeshFile
from perianiso_gui.workspace.solved_body import SolvedBody


class BodyExporter(Exporting):
    def __init__(self, state: BodySession, view: BodyViewPanel, window: QWidget) -> None:
        super().__init__(window)
        self._state, self._view = state, view

    def ask(self, key: str) -> None:
        export = BODY_EXPORTS[key]
        if (solved := self.result()) is None:
            return
        try:
            export.check(solved.result.setup)
        except InputError as error:
            self._failed(error)
            return
        if path := self._ask_path(export.title, export.suffix):
            self.write(key, path)

    def ask_picture(self) -> None:
        if self.result():
            self._ask_picture(self._view.viewport)

    def write(self, key: str, path: Path) -> None:
        export = BODY_EXPORTS[key]
        if (solved := self.result()) is None:
            return
        job = partial(export.writer, solved.result, path, self._state.session.units)
        self._start(job, path, export.caution(solved.result, path))

    def write_picture(self, path: Path, size: tuple[int, int], theme: Theme = LIGHT) -> None:
        if solved := self.result():
            session, pose = self._state.session, self._view.scene.pose()
            look = session.units, session.view, size, theme, pose, self._state.damage
            self._draw(partial(write_body_picture, solved.result, path, *look), path)

    def result(self) -> SolvedBody | None:
        """The current one; if there is none, the user is told why."""
        finish_typing()
        if self._state.current is None:
            self._out_of_date(self._state.session.units.explain(self._state.problem))
        return self._state.current

    def _name(self) -> str:
        mesh = self._state.plan.mesh
        return f"{mesh.path.stem if isinstance(mesh, MeshFile) else mesh.kind}-bonds"
