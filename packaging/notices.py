"""Licence notices for the stand-alone application, from the files that really went into it."""

import importlib.metadata
import os
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from shell import ROOT, SetupError

_NOTICE = re.compile(r"licen[cs]e|copying|copyright|notice|authors|\.spdx$", re.IGNORECASE)
_INTRODUCTION = """\
PeriAniso is free software under the GNU General Public License, version 3 or later (LICENSE).
This application also contains the components below. The folder of each holds the notices that
come with it. Their source code is available from their projects, in the versions named.

Qt, PySide6 and Shiboken are used under version 3 of the GNU General Public License.
Qt and VTK contain further third-party code, for which their packages carry no licence texts:
see https://doc.qt.io/qt-6/licenses-used-in-qt.html and ThirdParty/ in the source of VTK.
"""


@dataclass(frozen=True, order=True)
class Component:
    name: str
    version: str
    licence: str
    notices: tuple[Path, ...]


def write_notices(bundled: Iterable[Path], folder: Path) -> None:
    """Write README.txt and a folder for each component. A file of unknown origin is refused."""
    lines = [_INTRODUCTION]
    for component in sorted(components_of(bundled), key=lambda found: found.name.lower()):
        if not component.notices:
            raise SetupError(f"{component.name} carries no licence text. Name one in notices.py.")
        common = os.path.commonpath([notice.parent for notice in component.notices])
        for notice in component.notices:
            copy = folder / component.name / notice.relative_to(common)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(notice, copy)
        lines.append(f"{component.name:24} {component.version:24} {component.licence}")
    (folder / "README.txt").write_text("\n".join(lines) + "\n", "utf-8")


def components_of(bundled: Iterable[Path]) -> Iterator[Component]:
    left = {file.resolve() for file in bundled}
    for distribution in importlib.metadata.distributions():
        base = Path(str(distribution.locate_file(""))).resolve()
        files = {base / file for file in distribution.files or ()}
        if left & files and distribution.name != "perianiso-gui":
            yield _python_package(distribution, files)
        left -= files
    own = [ROOT / name for name in ("perianiso_gui", "packaging", "resources", "docs", "build")]
    left = {file for file in left if not any(map(file.is_relative_to, own))}
    system = {file: package for file in left if (package := _debian_package(file))}
    yield from {_system_component(package) for package in system.values()}
    yield _python()
    unknown = [str(file) for file in left - set(system) if not _is_of_python(file)]
    if unknown:
        raise SetupError(f"No licence is known for {', '.join(sorted(unknown))}. See notices.py.")


def _python_package(distribution: importlib.metadata.Distribution, files: set[Path]) -> Component:
    notices = sorted(
        file
        for file in files
        if _NOTICE.search(file.name) or "licenses" in file.parts[-3:-1]
        if file.suffix not in (".py", ".pyc", ".pyi") and file.is_file()
    )
    fields = distribution.metadata.json
    licence = str(fields.get("license_expression") or fields.get("license") or "")
    if "GPL-3.0" in licence and not any(file.name.startswith("LICENSE") for file in notices):
        return Component(distribution.name, distribution.version, licence, (ROOT / "LICENSE",))
    # Some packages put the whole text where the licence's name belongs.
    name = licence if 0 < len(licence) <= 80 and "\n" not in licence else "see its folder"
    return Component(distribution.name, distribution.version, name, tuple(notices))


def _python() -> Component:
    places = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    found = [place / "LICENSE.txt" for place in places if (place / "LICENSE.txt").is_file()]
    return Component("Python", platform.python_version(), "PSF-2.0", tuple(found[:1]))


def _is_of_python(file: Path) -> bool:
    # On Windows, Python's own licence text covers Microsoft's runtime too.
    runtime = re.match(r"(vcruntime|msvcp|ucrtbase|api-ms-win)", file.name, re.IGNORECASE)
    return bool(runtime) or file.is_relative_to(Path(sys.base_prefix).resolve())


def _debian_package(file: Path) -> str:
    if not shutil.which("dpkg-query") or not file.is_relative_to("/usr") or ".so" not in file.name:
        return ""
    # dpkg may know /usr/lib/x as /lib/x.
    return _dpkg("--search", f"*/{file.relative_to('/usr')}").partition(":")[0]


def _system_component(package: str) -> Component:
    version = _dpkg("--show", "--showformat=${Version}\n", package).split()[0]
    notice = Path("/usr/share/doc") / package / "copyright"
    return Component(package, version, "see its folder", (notice,) if notice.is_file() else ())


def _dpkg(*arguments: str) -> str:
    command = ["dpkg-query", *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout
