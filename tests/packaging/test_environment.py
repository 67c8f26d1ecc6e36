"""When the environment is reused, extended or made anew. It is real; only pip is left out."""

import subprocess
import sys

import pytest

from environment import Environment
from shell import SetupError


class Pip:
    def __init__(self):
        self.targets = []
        self.status = 0


@pytest.fixture
def pip(monkeypatch):
    fake = Pip()
    real_call = subprocess.call

    def call(command, **_):
        if "venv" in command:
            return real_call([*command, "--without-pip"])
        fake.targets.append(command[-1])
        return fake.status

    monkeypatch.setattr(subprocess, "call", call)
    return fake


@pytest.fixture
def venv(tmp_path, pip):
    root = tmp_path / "a clone"
    root.mkdir()
    (root / "pyproject.toml").write_text("# one")
    environment = Environment(root)
    environment.prepare()
    (environment.folder / "old").touch()
    return environment


def was_kept(venv):
    assert subprocess.run([venv.python, "-c", ""]).returncode == 0
    return (venv.folder / "old").exists()


def test_pip_runs_only_for_a_change(venv, pip):
    venv.prepare()
    venv.prepare(["test"])
    venv.prepare(["lammps"])
    venv.prepare(["test"])
    venv.prepare()
    assert pip.targets == [".", ".[test]", ".[lammps,test]"]
    (venv.root / "pyproject.toml").write_text("# two")
    venv.prepare()
    assert pip.targets[3:] == ["."]
    assert was_kept(venv)


def test_failed_download_keeps_what_worked_and_is_tried_again(venv, pip):
    pip.status = 1
    with pytest.raises(SetupError, match="network"):
        venv.prepare(["test"])
    venv.prepare()
    pip.status = 0
    venv.prepare(["test"])
    assert pip.targets == [".", ".[test]", ".[test]"]
    assert was_kept(venv)


def test_killed_installation_starts_afresh(venv, pip):
    pip.status = -9
    with pytest.raises(SetupError, match="again"):
        venv.prepare(["test"])
    pip.status = 0
    venv.prepare()
    assert pip.targets[-1] == "."
    assert not was_kept(venv)


@pytest.mark.parametrize("recorded", [True, False])
def test_lost_interpreter_starts_afresh(venv, recorded):
    venv.python.unlink()
    if not recorded:
        (venv.folder / "bootstrap.json").unlink()
    venv.prepare()
    assert not was_kept(venv)


def test_moved_clone_starts_afresh(venv, tmp_path):
    moved = Environment(venv.root.rename(tmp_path / "elsewhere"))
    moved.prepare()
    assert not was_kept(moved)


def test_users_own_environment_is_kept(tmp_path, pip, monkeypatch):
    (tmp_path / "pip.py").touch()
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    venv = Environment(tmp_path)
    (tmp_path / "pyproject.toml").touch()
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", venv.folder], check=True)
    (venv.folder / "old").touch()
    venv.prepare()
    assert pip.targets == ["."]
    assert was_kept(venv)
