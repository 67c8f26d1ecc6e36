"""Build the stand-alone application in dist/, and prove it. `bootstrap.py build` runs this."""

import os
import platform
import shutil
import subprocess
import sys
import time
from pathlib import Path

import prove
from perianiso_gui.about import NAME, VERSION
from shell import ROOT, SetupError, say

HERE = ROOT / "packaging"
WORK = ROOT / "build" / "standalone"
LOADED_MODULES = WORK / "loaded-modules.txt"
NOTICES = WORK / "licenses"
DIST = ROOT / "dist"
FOLDER = DIST / NAME
PROGRAMS = DIST / f"{NAME}.app" / "Contents" / "MacOS" if sys.platform == "darwin" else FOLDER


def record_imports() -> None:
    """Take the proof's tour from source, to learn which modules it loads on the way."""
    recorder = [sys.executable, str(HERE / "record_imports.py"), str(LOADED_MODULES)]
    prove.tour(lambda program: [*recorder, program])


def freeze() -> None:
    options = ["--noconfirm", "--log-level=WARN", f"--workpath={WORK}", f"--distpath={DIST}"]
    command = [sys.executable, "-m", "PyInstaller", *options, str(HERE / "perianiso.spec")]
    if subprocess.call(command, env={**os.environ, "QT_API": "pyside6"}) != 0:
        raise SetupError("PyInstaller failed; its reason is above.")


def strip_vtk() -> None:
    """Drop VTK's symbol tables. PyInstaller's option would strip OpenBLAS too, and break it."""
    if sys.platform == "linux":
        libraries = [file for file in FOLDER.rglob("vtkmodules/*.so*") if not file.is_symlink()]
        subprocess.run(["strip", *libraries], check=True)


def add_papers() -> None:
    """Put the licences, and on Linux the desktop entry, where a user sees them."""
    if sys.platform == "darwin":
        # The bundle has its own copy of everything, and its signature forbids additions.
        shutil.rmtree(FOLDER)
        FOLDER.mkdir()
    shutil.copytree(NOTICES, FOLDER / "licenses")
    shutil.copy(ROOT / "LICENSE", FOLDER)
    if sys.platform == "linux":
        for file in (HERE / "perianiso-gui.desktop", HERE / "add-to-menu.sh"):
            shutil.copy(file, FOLDER)
        shutil.copy(ROOT / "resources" / "icon.svg", FOLDER / "perianiso-gui.svg")


def archive() -> Path:
    name = DIST / f"{NAME}-{VERSION}-{platform.system().lower()}-{platform.machine().lower()}"
    if sys.platform == "darwin":
        shutil.move(DIST / f"{NAME}.app", FOLDER)
    # Unlike zip, tar keeps the symbolic links between libraries.
    kind = "zip" if sys.platform == "win32" else "gztar"
    return Path(shutil.make_archive(str(name), kind, DIST, NAME))


def main() -> None:
    start = time.monotonic()
    shutil.rmtree(WORK, ignore_errors=True)
    WORK.mkdir(parents=True)
    say("Finding the modules in use")
    record_imports()
    say("Running PyInstaller")
    freeze()
    strip_vtk()
    add_papers()
    say("Proving the application")
    prove.application(PROGRAMS)
    say("Packing")
    packed = archive()
    size = sum(file.lstat().st_size for file in FOLDER.rglob("*"))
    say(f"Built in {time.monotonic() - start:.0f} s: {FOLDER} ({size / 1e6:.0f} MB)")
    say(f"To hand on: {packed} ({packed.stat().st_size / 1e6:.0f} MB)")


if __name__ == "__main__":
    try:
        main()
    except SetupError as error:
        sys.exit(str(error))
