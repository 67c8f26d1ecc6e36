"""The plugin that holds our bond style: its source, and its build for the LAMMPS at hand."""

import hashlib
import os
import platform
import re
import shlex
import shutil
import sys
from contextlib import suppress
from pathlib import Path

from platformdirs import user_cache_path

from perianiso_gui.about import NAME, shipped
from perianiso_gui.errors import InputError
from perianiso_gui.formats.atomic import make_folder, whole_file
from perianiso_gui.lammps.lifeline import Scratch
from perianiso_gui.lammps.runner import HOW_TO_INSTALL, find_lmp, find_program, run_program
from perianiso_gui.progress import Progress, silent

#: Within a deck.
FOLDER = "plugin"
SOURCE, BUILD, LIBRARY = (f"{FOLDER}/{n}" for n in ("perianiso.cpp", "build.sh", "perianiso.so"))
HEADERS_VARIABLE = "PERIANISO_LAMMPS_INCLUDE"

#: LAMMPS only remarks on a plugin that does not load. It stops at the unknown bond style.
LOAD = f"""\
if "!$(is_file({LIBRARY}))" then &
  "print 'ERROR: {LIBRARY} is missing. To build it, see {BUILD}'" &
  "quit 1"
plugin load {LIBRARY}\
"""

_FLAGS = ["-O3", "-std=c++17", "-shared", "-fPIC"]
_STEP = "Building the bond style for LAMMPS"
_PURPOSE = "This model runs in LAMMPS through a plugin"


def source_files(deck: Path | None = None) -> dict[str, bytes]:
    """Those that we ship, or those of a deck, by their names within a deck."""
    folder = (deck or shipped("resources")) / FOLDER
    paths = sorted(path for kind in ("cpp", "h", "sh") for path in folder.glob(f"*.{kind}"))
    return {f"{FOLDER}/{path.name}": path.read_bytes() for path in paths}


def built_library(sources: dict[str, bytes], progress: Progress = silent) -> bytes:
    """From the cache, or built now. Processes that build at once each replace the file whole."""
    lmp = find_lmp()
    version, flags, build = _describe(lmp, progress)
    key = hashlib.sha256(repr((sources, flags, build, platform.machine())).encode()).hexdigest()
    cached = _cache_folder() / f"lammps-{version.replace(' ', '-')}-{key[:16]}.so"
    with suppress(OSError):
        return cached.read_bytes()
    library = _build(lmp, sources, flags, "MPI STUBS" in build, progress)
    with suppress(InputError):  # a cache that cannot be written only costs time
        make_folder(cached.parent)
        with whole_file(cached) as stream:
            stream.write(library)
    return library


def deck_files(
    deck: Path, must_run: bool, progress: Progress = silent
) -> tuple[dict[str, bytes], str | None]:
    """The plugin's files for a deck in this folder, and a warning if the built one is missing."""
    sources = source_files()
    try:
        return sources | {LIBRARY: built_library(sources, progress)}, None
    except InputError as error:
        if must_run:
            raise
        with suppress(OSError):  # the user may have built this very source there
            if source_files(deck) == sources:
                return sources | {LIBRARY: (deck / LIBRARY).read_bytes()}, None
        return sources, (
            f"The deck will not run until its plugin is built. {error}\n"
            f"Then write the deck again, or build the plugin where it is to run: see {BUILD}."
        )


def complete_deck(deck: Path, progress: Progress = silent) -> None:
    """Build the plugin of a deck that was written where it could not be built."""
    if (deck / SOURCE).is_file() and not (deck / LIBRARY).exists():
        library = built_library(source_files(deck), progress)
        with whole_file(deck / LIBRARY) as stream:
            stream.write(library)


def _cache_folder() -> Path:
    home = os.environ.get("PERIANISO_HOME")
    return Path(home) / "cache" if home else user_cache_path(NAME, appauthor=False)


def _describe(lmp: Path, progress: Progress) -> tuple[str, list[str], str]:
    """The version, the flags that a plugin needs, and what tells this build from others."""
    if platform.system() == "Windows":
        raise InputError(f"{_PURPOSE}, which {NAME} cannot build on Windows. Use WSL or Linux.")
    _, text = run_program([str(lmp), "-h", "-log", "none"], None, progress, _STEP)
    found = re.search(r"Parallel Simulator - (\d+ \w+ \d+).*", text)
    if not found or not re.search(r"\bPLUGIN\b", text):
        raise InputError(f"{_PURPOSE}, and {lmp} has no PLUGIN package. {HOW_TO_INSTALL}")
    flags = [*_FLAGS, f'-DLAMMPS_VERSION="{found[1]}"']
    flags += re.findall(r"-DLAMMPS_(?:SMALL|BIG)(?:SMALL|BIG)\b", text)
    if sys.platform == "darwin":
        flags += ["-undefined", "dynamic_lookup"]
    build = re.findall(r"^(?:Git info|Compiler|MPI v).*", text, re.MULTILINE)
    return found[1], flags, "\n".join([found[0], *build])


def _build(
    lmp: Path, sources: dict[str, bytes], flags: list[str], serial: bool, progress: Progress
) -> bytes:
    command = [*_compiler(lmp, serial), *flags, SOURCE, "-o", LIBRARY]
    with Scratch() as folder:
        (folder / FOLDER).mkdir()
        trial = f"{LOAD}\natom_style bond\nbond_style perianiso\n".encode()
        for name, text in {**sources, "in.load": trial}.items():
            (folder / name).write_bytes(text)
        for step, failure in (
            (command, f"{command[0]} could not build"),
            ([str(lmp), "-in", "in.load"], f"{lmp} could not load"),
        ):
            status, output = run_program(step, folder, progress, _STEP)
            if status != 0:
                causes = re.findall(r"(?i).*(?:error|failed).*", output) or [output.strip()]
                raise InputError(
                    f"{_PURPOSE}, which {failure}: {causes[0][:400] or 'no message'}\n"
                    "It needs a C++17 compiler, which CXX can name, and the headers of this very "
                    f"LAMMPS and its MPI, whose folders {HEADERS_VARIABLE} can name."
                )
        return (folder / LIBRARY).read_bytes()


def _compiler(lmp: Path, serial: bool) -> list[str]:
    """The command, with the folders of the headers."""
    named = [
        Path(p).absolute() for p in os.environ.get(HEADERS_VARIABLE, "").split(os.pathsep) if p
    ]
    home = lmp.resolve().parent
    prefix = home.parent
    # Where pip, an installation and a build among the sources keep them.
    places = [*named, *prefix.glob("lib*/python*/*-packages/lammps/include/lammps")]
    places += [home / "include/lammps", prefix / "include/lammps", home, prefix / "src"]
    headers = _holding("bond.h", places)
    if headers is None:
        raise InputError(
            f"{_PURPOSE}, and the headers of {lmp} were not found. Set {HEADERS_VARIABLE} to the "
            'folder that holds its bond.h, or use the LAMMPS of: pip install "lammps[mpi]"'
        )
    mpi = _holding("mpi.h", [*named, headers / "STUBS" if serial else prefix / "include"])
    if mpi is None:
        wrapper = None if serial else find_program("mpicxx", lmp.parent)
        if wrapper is None:
            raise InputError(
                f"{_PURPOSE}, and neither mpi.h nor mpicxx was found. Install the development "
                f"package of the MPI that {lmp} uses (libopenmpi-dev or libmpich-dev on Debian), "
                f"or add the folder of its mpi.h to {HEADERS_VARIABLE}."
            )
        return [str(wrapper), f"-I{headers}"]
    chosen = os.environ.get("CXX", "").strip()
    with suppress(ValueError):
        for name, *options in [shlex.split(chosen)] if chosen else [["c++"], ["g++"], ["clang++"]]:
            if found := shutil.which(name):
                return [str(Path(found).absolute()), *options, f"-I{headers}", f"-I{mpi}"]
    raise InputError(
        f"{_PURPOSE}, and no C++ compiler was found{f' at CXX={chosen}' if chosen else ''}. "
        "Install one: sudo apt-get install g++ on Debian and Ubuntu, sudo dnf install gcc-c++ on "
        "Fedora, xcode-select --install on macOS."
    )


def _holding(header: str, folders: list[Path]) -> Path | None:
    return next((folder for folder in folders if (folder / header).is_file()), None)
