"""The clone's own virtual environment, made once and kept in step with pyproject.toml."""

import hashlib
import json
import os
import shutil
import subprocess
import sys
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from shell import SetupError, say, succeeds


@dataclass(frozen=True)
class Environment:
    root: Path

    @property
    def folder(self) -> Path:
        return self.root / ".venv"

    @property
    def scripts(self) -> Path:
        return self.folder / ("Scripts" if os.name == "nt" else "bin")

    @property
    def python(self) -> Path:
        return self.scripts / ("python.exe" if os.name == "nt" else "python")

    @property
    def _record(self) -> Path:
        """Says what is installed. It is empty while an installation is under way."""
        return self.folder / "bootstrap.json"

    def variables(self) -> dict[str, str]:
        """Give the process environment that activating it would."""
        path = os.pathsep.join([str(self.scripts), os.environ.get("PATH", os.defpath)])
        return {**os.environ, "PATH": path, "VIRTUAL_ENV": str(self.folder)}

    def prepare(self, extras: Collection[str] = ()) -> None:
        """Install the clone, editable and with these extras, unless that is already done."""
        record = self._read_record()
        if not self._is_sound(record):
            self._create()
            record = {}
        project = hashlib.sha256((self.root / "pyproject.toml").read_bytes()).hexdigest()
        present = set(record.get("extras", ())) if record.get("project") == project else None
        if present is not None and present.issuperset(extras):
            return
        wanted = sorted({*extras, *(present or ())})
        self._record.write_text("")
        installed = self._install(wanted)
        if installed:
            record = {"project": project, "extras": wanted}
        # pip undoes its own failures, so what worked before a lost connection still does.
        self._record.write_text(json.dumps({**record, "root": str(self.root)}))
        if not installed:
            raise SetupError(
                "pip could not install the Python packages; its reason is above. "
                "Check the network and the free disk space, then run this command again."
            )

    def _read_record(self) -> dict[str, Any]:
        try:
            return dict(json.loads(self._record.read_text()))
        except (OSError, ValueError, TypeError):
            return {}

    def _is_sound(self, record: dict[str, Any]) -> bool:
        if self._record.exists():
            # Scripts hold absolute paths, so a clone that has moved needs a new environment.
            return record.get("root") == str(self.root) and succeeds(self.python, "-Sc", "")
        # One that the user made is kept if it works, with or without pip.
        probe = "import sys; assert sys.prefix != sys.base_prefix and sys.version_info >= (3, 11)"
        return succeeds(self.python, "-c", probe) and (
            succeeds(self.python, "-m", "pip", "--version")
            or succeeds(self.python, "-m", "ensurepip")
        )

    def _create(self) -> None:
        say(f"Making a Python environment in {self.folder}")
        # This script may be running in the very environment that it replaces.
        python = getattr(sys, "_base_executable", sys.executable)
        if self.folder.exists():
            shutil.rmtree(self.folder)
        self.folder.mkdir()
        self._record.write_text("")
        if subprocess.call([python, "-m", "venv", self.folder], stdout=sys.stderr) != 0:
            raise SetupError("Python could not make a virtual environment; its reason is above.")

    def _install(self, extras: list[str]) -> bool:
        say("Installing the Python packages. The first time, this takes a few minutes.")
        target = f".[{','.join(extras)}]" if extras else "."
        pip = [str(self.python), "-m", "pip", "install", "--disable-pip-version-check"]
        status = subprocess.call([*pip, "--editable", target], cwd=self.root, stdout=sys.stderr)
        if status < 0:
            raise SetupError("pip was stopped halfway. Run this command again to start afresh.")
        return status == 0
