"""Both commands, installed in three ways and run far from the checkout."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from environment import Environment
from shell import ROOT
from tests.reference import MATERIALS, error_percent, stiffness_from_csv

SOURCES = ["perianiso_gui", "resources", "docs", "pyproject.toml", "README.md", "LICENSE"]
KIO3 = MATERIALS["kio3"]


def run(*command, cwd):
    variables = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    done = subprocess.run(
        command, cwd=cwd, env=variables, capture_output=True, text=True, timeout=300
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def copy_of_sources(folder):
    folder.mkdir()
    for name in [*SOURCES, ".gitignore"]:
        copy = shutil.copytree if (ROOT / name).is_dir() else shutil.copy
        copy(ROOT / name, folder / name)
    return folder


def wheel(source):
    # With no target named, the wheel is built from the source distribution, so both are tried.
    run(sys.executable, "-m", "build", "--no-isolation", cwd=source)
    return list((source / "dist").glob("*.whl"))


def git_url(source):
    git = ["git", "-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
    for arguments in (["init"], ["add", "."], ["commit", "-m", "Sources"]):
        run(*git, *arguments, cwd=source)
    return [f"git+{source.as_uri()}"]


def editable(source):
    return ["--editable", source]


def borrowing_environment(root):
    """Make an empty environment that sees this one's packages, but not its editable project."""
    environment = Environment(root)
    venv.create(environment.folder, symlinks=os.name != "nt")
    ask = "import sysconfig; print(sysconfig.get_path('purelib'))"
    packages = Path(run(environment.python, "-c", ask, cwd=root).strip())
    # Such files are read in alphabetical order, and what is installed here must come first.
    (packages / "zz_borrowed.pth").write_text(sysconfig.get_path("purelib"))
    return environment


@pytest.mark.parametrize("way", [wheel, git_url, editable])
def test_installed_commands_work(tmp_path, way):
    source = copy_of_sources(tmp_path / "source")
    target = borrowing_environment(tmp_path)
    pip = [target.python, "-m", "pip", "install", "--no-index", "--no-deps", "--no-build-isolation"]
    run(*pip, "--ignore-installed", *way(source), cwd=tmp_path)
    if way is not editable:
        source.rename(tmp_path / "out of reach")
    work = tmp_path / "work"
    work.mkdir()

    ask = "from perianiso_gui.about import *; print(shipped('resources'), shipped('docs'), sep='|')"
    resources, docs = map(Path, run(target.python, "-c", ask, cwd=work).strip().split("|"))
    assert resources.is_relative_to(source if way is editable else target.folder)
    assert (resources / "icon.png").is_file()
    assert {path.suffix for path in (resources / "plugin").iterdir()} == {".cpp", ".h", ".sh"}
    assert (docs / "how-to" / "install.md").is_file()

    result = json.loads(run(target.scripts / "perianiso", "calibrate", "kio3", "--json", cwd=work))
    printed = pytest.approx(KIO3["printed_in_paper"]["error_percent"], abs=5e-5)
    assert result["error_percent"] == printed

    run(target.scripts / "perianiso-gui", "--self-test", "proof", cwd=work)
    exported = stiffness_from_csv(work / "proof" / "bonds.csv")
    assert error_percent(exported, KIO3["stiffness_gpa"]) == printed
