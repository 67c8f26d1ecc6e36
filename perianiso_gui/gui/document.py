"""The project as a file: opening, saving, and never dropping unsaved work unasked."""

from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QMessageBox, QWidget

from perianiso_gui.about import NAME
from perianiso_gui.errors import InputError
from perianiso_gui.formats.inputs import guarding_inputs, note_input
from perianiso_gui.gui.parts import files
from perianiso_gui.gui.parts.fields import finish_typing
from perianiso_gui.gui.parts.widgets import ask
from perianiso_gui.gui.recovery import Recovery
from perianiso_gui.scene.neighborhood_scene import NeighborhoodScene
from perianiso_gui.workspace.plan.mesh_file import MeshFile
from perianiso_gui.workspace.project import Project
from perianiso_gui.workspace.project_file import SUFFIX, read_project, write_project
from perianiso_gui.workspace.session import Session

_AUTOSAVE_MS = 1000
Answer = QMessageBox.StandardButton


class Document(QObject):
    #: A message for the user, and its level.
    reported = Signal(str, str)

    def __init__(self, session: Session, scene: NeighborhoodScene, window: QWidget) -> None:
        super().__init__(window)
        self._session, self._scene, self._window = session, scene, window
        self.path: Path | None = None
        self.recovery = Recovery()
        self._example = session.project
        #: What needs no saving; None for recovered work.
        self._saved: Project | None = session.project
        self._warned = False
        self._guard = ExitStack()
        self._guard.enter_context(guarding_inputs())
        #: Names the work on this project that its file cannot hold, if there is any.
        self.unkept: Callable[[], str] = str
        self._autosave = QTimer(self, singleShot=True, interval=_AUTOSAVE_MS)
        self._autosave.timeout.connect(self.keep_copy)
        session.project_changed.connect(self._follow)
        session.result_changed.connect(self._show_title)
        self._show_title()

    @property
    def unsaved(self) -> bool:
        project, saved = self._session.project, self._saved
        if saved is not None and self.path is None:
            project = replace(project, view=saved.view)  # looking at the example is no work
        return project != saved or bool(self._session.refusals)

    def new(self) -> None:
        if self.may_drop():
            self._adopt(replace(self._example, units=self._session.units), None)

    def open(self, path: Path) -> None:
        if (project := self._read(path)) and self.may_drop():
            # Saving on the way may have rewritten this very file.
            self._adopt((path == self.path and self._read(path)) or project, path)
            files.remember_recent(path)

    def recover(self) -> None:
        """Open the newest work that a crash left behind."""
        for orphan in self.recovery.orphans():
            if (project := self._read(orphan)) is None:
                continue
            if self.may_drop():
                self._adopt(project, None)
                self._saved = None
                self._show_title()
                if self.keep_copy():
                    orphan.unlink(missing_ok=True)
                self.reported.emit(
                    f"{NAME} did not close properly last time. This is the work that was not "
                    "saved. Save it to keep it.",
                    "warning",
                )
            return

    def save(self) -> bool:
        return self.save_as() if self.path is None else self.save_to(self.path)

    def save_as(self) -> bool:
        name = self.path.name if self.path else self._session.setup.material.name + SUFFIX
        path = files.ask_save_path(self._window, "Save project", name, f"{NAME} project")
        return path is not None and self.save_to(path)

    def save_to(self, path: Path) -> bool:
        finish_typing()
        try:
            if self._session.refusals:
                reason = self._session.units.explain(self._session.problem)
                raise InputError(f"Not saved: correct or undo an entry. {reason}")
            write_project(self._with_camera(), path)
        except InputError as error:
            self.reported.emit(str(error), "error")
            return False
        self.path, self._saved = path, self._session.project
        self.recovery.discard()
        self._show_title()
        files.remember_recent(path)
        self.reported.emit(f"Saved {path}", "good")
        return True

    def may_drop(self) -> bool:
        """True if nothing is unsaved, or the user has saved it or let it go."""
        finish_typing()
        if not self.may_discard(self.unkept()):
            return False
        if not self.unsaved:
            return True
        answer = self.ask_to_save()
        return self.save() if answer == Answer.Save else answer == Answer.Discard

    def ask_to_save(self) -> int:
        question = f"Save the changes to {self._name}?"
        answers = Answer.Save | Answer.Discard | Answer.Cancel
        return ask(self._window, question, answers)

    def may_discard(self, work: str) -> bool:
        return not work or self.ask_to_discard(work) == Answer.Discard

    def ask_to_discard(self, work: str) -> int:
        question = f"{work} Discard that work?"
        return ask(self._window, question, Answer.Discard | Answer.Cancel, Answer.Cancel)

    def keep_copy(self) -> bool:
        """Bring the recovery copy up to date; False if it cannot be written."""
        if not self.unsaved:
            self.recovery.discard()
            return True
        try:
            self.recovery.keep(self._with_camera())
        except InputError as error:
            if not self._warned:
                self.reported.emit(f"Unsaved work would not survive a crash. {error}", "warning")
            self._warned = True
            return False
        return True

    def close(self) -> None:
        self._session.project_changed.disconnect(self._follow)
        self._autosave.stop()
        self._guard.close()
        self.recovery.discard()

    @property
    def _name(self) -> str:
        return self.path.name if self.path else "the untitled project"

    def _with_camera(self) -> Project:
        return replace(self._session.project, camera=self._scene.pose())

    def _read(self, path: Path) -> Project | None:
        try:
            return read_project(path)
        except InputError as error:
            self.reported.emit(str(error), "error")
            return None

    def _adopt(self, project: Project, path: Path | None) -> None:
        self.path, self._saved = path, project
        # The inputs of the last project are free to be replaced.
        self._guard.close()
        self._guard.enter_context(guarding_inputs())
        mesh = project.body and project.body.mesh
        for each in filter(None, [path, mesh.path if isinstance(mesh, MeshFile) else None]):
            note_input(each)
        self._session.load(project)

    def _follow(self) -> None:
        if not self._session.live:
            self._show_title()
            if not self._autosave.isActive():
                self._autosave.start()

    def _show_title(self) -> None:
        if not self._session.live:
            self._window.setWindowTitle(
                f"{self.path.name if self.path else 'Untitled'}[*] – {NAME}"
            )
            self._window.setWindowModified(self.unsaved)
