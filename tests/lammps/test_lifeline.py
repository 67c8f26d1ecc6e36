"""Neither LAMMPS nor a scratch folder outlives a process that is killed."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

from perianiso_gui.lammps.lifeline import Scratch
from tests.lammps.installed import needs_lammps

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="looks for programs in /proc")
ENDLESS = """\
from perianiso_gui.lammps.lifeline import Scratch
from perianiso_gui.lammps.runner import run_lammps

with Scratch() as folder:
    (script := folder / "in.endless").write_text(
        "region box block 0 9 0 9 0 9\\ncreate_box 1 box\\nmass 1 1\\n"
        "print begun file begun.txt\\nrun 2000000000\\n"
    )
    run_lammps(script, {ranks})
"""


def running_in(folder):
    found = []
    for link in Path("/proc").glob("[0-9]*/cwd"):
        with suppress(OSError):
            found += [int(link.parent.name)] * str(link.readlink()).startswith(str(folder))
    return found


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()


@needs_lammps
@pytest.mark.parametrize(("ranks", "sent"), [(1, "SIGKILL"), (2, "SIGKILL"), (1, "SIGHUP")])
def test_killing_the_program_ends_lammps_and_removes_its_folders(tmp_path, ranks, sent):
    (scratch := tmp_path / "a folder; of $scratch").mkdir()
    program = subprocess.Popen(
        [sys.executable, "-c", ENDLESS.format(ranks=ranks)],
        env={**os.environ, "TMPDIR": str(scratch)},
        start_new_session=True,
    )
    try:
        assert eventually(lambda: list(scratch.glob("*/begun.txt")))
        assert len(running_in(scratch)) >= ranks
        os.killpg(program.pid, getattr(signal, sent))
        assert eventually(lambda: not running_in(scratch))
        assert eventually(lambda: not list(scratch.glob("perianiso-*")))
    finally:
        program.kill()
        program.wait()
        for left in running_in(scratch):
            os.kill(left, signal.SIGKILL)


def test_a_folder_lasts_for_as_long_as_it_is_wanted():
    scratch = Scratch()
    (file := scratch.folder / "pull.txt").touch()
    with Scratch() as other:
        assert other.is_dir()
    assert file.exists() and not other.exists()
    del scratch
    assert not file.parent.exists()
