"""Ending programs and removing scratch folders even if this process is killed.

No handler runs then. So a small shell waits on a pipe from us, and does the work if that closes
before we have dismissed it. Windows has no such shell, and gets no lifeline.
"""

import subprocess
import tempfile
import weakref
from contextlib import suppress
from pathlib import Path
from shutil import rmtree

# `command -p` finds its programs without a PATH. mpirun passes the first signal on to its ranks.
END_GROUP = 'kill -s TERM -- "-$1" && command -p sleep 2 && kill -s KILL -- "-$1"'
# A program that is still being ended may write a last file.
_REMOVE = 'command -p rm -rf -- "$1" || { command -p sleep 3; command -p rm -rf -- "$1"; }'


class Lifeline:
    """Runs the script, with the argument as $1, if this process ends before `dismiss`."""

    def __init__(self, script: str, argument: str) -> None:
        self._shell: subprocess.Popen[bytes] | None = None
        with suppress(OSError):
            self._shell = subprocess.Popen(
                ["/bin/sh", "-c", f"read -r line || {{ {script}; }}", "perianiso", argument],
                cwd="/",
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                start_new_session=True,  # out of reach of the signal that ends us
            )

    def dismiss(self) -> None:
        if self._shell is not None:
            self._shell.communicate(b"\n")


class Scratch:
    """A temporary folder, until it is no longer referred to or a `with` block ends."""

    def __init__(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="perianiso-")).absolute()
        lifeline = Lifeline(_REMOVE, str(self.folder))
        self._remove = weakref.finalize(self, _remove, self.folder, lifeline)

    def __enter__(self) -> Path:
        return self.folder

    def __exit__(self, *_: object) -> None:
        self._remove()


def _remove(folder: Path, lifeline: Lifeline) -> None:
    rmtree(folder, ignore_errors=True)
    lifeline.dismiss()
