"""Finding and running the lmp program."""

import os
import re
import shutil
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from perianiso_gui.errors import InputError
from perianiso_gui.lammps.lifeline import END_GROUP, Lifeline, Scratch
from perianiso_gui.progress import Progress, silent

MAX_RANKS = 1024
HOW_TO_INSTALL = (
    'Install it with: pip install "lammps[mpi]" (or pip install ".[lammps]" in a clone of this '
    "project), or put your own lmp on the PATH."
)


def find_lmp() -> Path:
    """Beside this Python first, since its environment need not be on the PATH."""
    if found := find_program("lmp", Path(sys.executable).parent):
        return found
    raise InputError(f"LAMMPS was not found. {HOW_TO_INSTALL}")


def check_ranks(ranks: int) -> None:
    if not 1 <= ranks <= MAX_RANKS:
        raise InputError(f"The number of MPI ranks must be from 1 to {MAX_RANKS}.", "ranks")


def run_lammps(
    script: Path,
    ranks: int = 1,
    progress: Progress = silent,
    variables: dict[str, float] | None = None,
) -> str:
    """Run a script in its own folder and return what it printed. Cancelling stops LAMMPS."""
    command = [*launcher(ranks), "-nonbuf", "-nocite", "-in", script.name]
    for name, value in (variables or {}).items():
        command += ["-var", name, repr(value)]
    status, output = run_program(command, script.parent, progress, "Running LAMMPS")
    if status != 0:
        errors = re.findall(r"^ERROR.*", output, re.MULTILINE) or output.strip().splitlines()[-3:]
        cause = " ".join(errors[:3])[:600] or "no message"
        # The plugin's errors name their own remedy.
        needs = f" It needs enough memory and the MOLECULE and BPM packages. {HOW_TO_INSTALL}"
        raise InputError(
            f"LAMMPS stopped with status {status}: {cause}.{'' if 'perianiso' in cause else needs}"
        )
    if ranks > 1 and "1 by 1 by 1 MPI processor grid" in output:
        raise InputError(
            f"mpirun started {ranks} separate copies of LAMMPS, so the two do not belong together. "
            f"{HOW_TO_INSTALL}",
            "ranks",
        )
    return output


def version_in(output: str) -> str:
    """Of the LAMMPS that printed this."""
    found = re.search(r"^LAMMPS \((.*)\)", output, re.MULTILINE)
    return found[1] if found else "unknown"


def run_program(
    command: list[str], folder: Path | None, progress: Progress, step: str
) -> tuple[int, str]:
    """The exit status and all that was printed. Without a folder it runs in an empty one."""
    with Scratch() as scratch:
        screen = scratch / "screen.txt"
        status = _run(command, folder or screen.parent, screen, progress, step)
        return status, screen.read_text(encoding="utf-8", errors="replace")


def launcher(ranks: int) -> list[str]:
    """The command that starts LAMMPS."""
    check_ranks(ranks)
    lmp = find_lmp()
    if ranks == 1:
        return [str(lmp)]
    mpirun = find_program("mpirun", lmp.parent) or find_program("mpiexec", lmp.parent)
    if mpirun is None:
        raise InputError(f"mpirun was not found, so use one rank. {HOW_TO_INSTALL}", "ranks")
    return [str(mpirun), "-n", str(ranks), str(lmp)]


def find_program(name: str, beside: Path) -> Path | None:
    found = shutil.which(name, path=beside) or shutil.which(name)
    return Path(found).absolute() if found else None


def _run(command: list[str], folder: Path, screen: Path, progress: Progress, step: str) -> int:
    with screen.open("wb") as sink, screen.open("rb") as source:
        try:
            process = subprocess.Popen(
                command,
                cwd=folder,
                env={"OMP_NUM_THREADS": "1", **os.environ},
                stdin=subprocess.DEVNULL,
                stdout=sink,
                stderr=subprocess.STDOUT,
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            raise InputError(
                f"{command[0]} could not be started: {error.strerror}. {HOW_TO_INSTALL}"
            ) from error
        share, lifeline = None, Lifeline(END_GROUP, str(process.pid))
        try:
            while True:
                with suppress(subprocess.TimeoutExpired):
                    return process.wait(timeout=0.05)
                if done := re.findall(rb"Done: (\d+) %", source.read()):
                    share = int(done[-1]) / 100
                progress(share, step)
        finally:
            if process.poll() is None:
                _stop(process)
            lifeline.dismiss()


def _stop(process: subprocess.Popen[bytes]) -> None:
    """End the process and those that it started: lmp from pip is a script around the program."""
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(process.pid)], capture_output=True)
    else:
        # mpirun passes the first signal on to its ranks.
        for sent in (signal.SIGTERM, signal.SIGKILL):
            with suppress(ProcessLookupError, subprocess.TimeoutExpired):
                os.killpg(process.pid, sent)
                process.wait(timeout=2)
                break
    process.wait()
