"""A copy of unsaved work that outlives a crash."""

import secrets
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile

from perianiso_gui.formats.atomic import make_folder
from perianiso_gui.workspace.project import Project
from perianiso_gui.workspace.project_file import SUFFIX, write_project
from perianiso_gui.workspace.user_folder import user_folder


class Recovery:
    """Each window locks its own copy. A copy whose process has died is an orphan."""

    def __init__(self) -> None:
        self._folder = user_folder() / "recovery"
        self._copy = self._folder / f"{secrets.token_hex(6)}{SUFFIX}"
        self._lock = _lock_of(self._copy)

    def keep(self, project: Project) -> None:
        make_folder(self._folder)
        if not self._lock.isLocked():
            self._lock.tryLock(0)
        write_project(project, self._copy)

    def discard(self) -> None:
        with suppress(OSError):
            self._copy.unlink()
        self._lock.unlock()

    def orphans(self) -> list[Path]:
        """The newest first."""
        found = []
        for copy in self._folder.glob(f"*{SUFFIX}"):
            lock = _lock_of(copy)
            if copy != self._copy and lock.tryLock(0):
                with suppress(OSError):
                    found.append((copy.stat().st_mtime, copy))
                lock.unlock()
        return [copy for _, copy in sorted(found, reverse=True)]


def _lock_of(copy: Path) -> QLockFile:
    lock = QLockFile(f"{copy}.lock")
    lock.setStaleLockTime(0)  # stale only once its process is gone, however old it is
    return lock
