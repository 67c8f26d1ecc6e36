import errno
import signal
import subprocess
import sys

import pytest

from perianiso_gui import InputError
from perianiso_gui.formats.atomic import whole_file, write_text


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "kept.txt"
    path.write_text("old")
    return path


def test_a_full_disk_leaves_the_old_file_whole(old, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(InputError, match=r"no space left.*Free some space"):
        write_text(old, "new")
    assert [path.read_text() for path in old.parent.iterdir()] == ["old"]


def test_a_killed_write_leaves_the_old_file_whole(old, pytestconfig):
    script = (
        "import os, signal, sys; from perianiso_gui.formats.atomic import whole_file\n"
        "with whole_file(sys.argv[1]) as stream:\n"
        "    stream.write(b'new' * 100_000); stream.flush(); os.kill(os.getpid(), signal.SIGKILL)"
    )
    done = subprocess.run([sys.executable, "-c", script, old], cwd=pytestconfig.rootpath)
    assert done.returncode == -signal.SIGKILL
    assert old.read_text() == "old"


def test_a_link_is_written_through_and_permissions_stay(old):
    old.chmod(0o640)
    link = old.with_name("link.txt")
    link.symlink_to(old)
    write_text(link, "new")
    assert link.is_symlink()
    assert (old.read_text(), old.stat().st_mode & 0o777) == ("new", 0o640)


def test_a_folder_is_not_taken_for_a_file(tmp_path):
    with pytest.raises(InputError, match="name of a file"), whole_file(tmp_path):
        pass
