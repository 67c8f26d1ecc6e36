import ast
import subprocess
import sys

import pytest

import commands
from shell import ROOT

BOOTSTRAP = ROOT / "packaging" / "bootstrap.py"


def python(*arguments):
    # -S hides every installed package: the script has only the standard library.
    return subprocess.run([sys.executable, "-S", *arguments], capture_output=True, text=True)


def test_help_and_unknown_command():
    assert "Open the window" in python(BOOTSTRAP, "--help").stdout
    unknown = python(BOOTSTRAP, "walk")
    assert unknown.returncode == 2
    assert unknown.stderr.startswith("usage:")


def test_old_python_is_told_so():
    source = BOOTSTRAP.read_text()
    ast.parse(source, feature_version=(3, 4))
    done = python("-c", f"import sys; sys.version_info = (3, 10, 4)\n{source}")
    assert done.returncode == 1
    assert done.stderr.startswith("PeriAniso needs Python 3.11 or later")


@pytest.mark.parametrize("failing", [None, "ruff", "mypy", "lint-imports", "pytest"])
def test_every_check_runs_and_any_can_fail_the_run(monkeypatch, failing):
    calls = []

    def call(command, **_):
        calls.append(" ".join(command).replace(str(commands.VENV.scripts), ""))
        return int(failing is not None and failing in calls[-1])

    monkeypatch.setattr(commands.system_packages, "provide", lambda for_tests: None)
    monkeypatch.setattr(commands.Environment, "prepare", lambda self, extras: None)
    monkeypatch.setattr(subprocess, "call", call)
    assert commands.main(["test", "-k", "paper"]) == (1 if failing else 0)
    assert len(calls) == 5
    assert calls[-1].endswith("pytest -k paper")
