"""Install the system packages that are missing, or print the command that does."""

import importlib.util
import os
import re
import shutil
import subprocess
import sys
import tomllib
from typing import Any

from shell import ROOT, SetupError, say, succeeds


def provide(*, for_tests: bool) -> None:
    """Get the system ready. Only the tests insist: the window checks for itself."""
    if sys.platform != "linux":
        return
    declared = tomllib.loads((ROOT / "resources" / "system_packages.toml").read_text("utf-8"))
    programs = declared["programs"] if for_tests else {}
    absent = {name: packages for name, packages in programs.items() if not shutil.which(name)}
    if not (shutil.which("apt-get") and shutil.which("dpkg-query")):
        if absent:
            raise SetupError(f"The tests need these programs: {', '.join(absent)}. Install them.")
        return
    missing = sorted(_missing_for_window(declared).union(*absent.values()))
    if not missing or _install(missing):
        return
    sudo = "" if os.geteuid() == 0 else "sudo "
    advice = (
        "Some system packages are missing. Install them with:\n"
        f"    {sudo}apt-get update && {sudo}apt-get install -y {' '.join(missing)}"
    )
    if for_tests:
        raise SetupError(advice)
    say(advice)


def _missing_for_window(declared: dict[str, Any]) -> set[str]:
    wanted = {*declared["libraries"].values(), *declared["drivers"], *declared["fonts"]}
    # Debian ships the part of Python that puts pip into a new environment separately.
    if importlib.util.find_spec("ensurepip") is None:
        wanted.add(f"python3.{sys.version_info.minor}-venv")
    return wanted - _installed()


def _installed() -> set[str]:
    """Name the installed packages and what they stand in for, such as their former names."""
    query = ["dpkg-query", "--show", "--showformat=${db:Status-Status} ${Package},${Provides}\n"]
    listing = subprocess.run(query, capture_output=True, text=True, check=False).stdout
    lines = (line for line in listing.splitlines() if line.startswith("installed "))
    return {name for line in lines for name in re.findall(r"(?:^installed |, ?)([^ ,]+)", line)}


def _install(packages: list[str]) -> bool:
    """Install as root, or through a sudo that asks for no password."""
    apt = ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-q", "-o", "DPkg::Lock::Timeout=60"]
    if os.geteuid() != 0:
        if not succeeds("sudo", "-n", "true"):
            return False
        apt = ["sudo", "-n", *apt]
    say(f"Installing system packages: {' '.join(packages)}")
    # One unreachable source fails the update, though the packages may come from another.
    subprocess.call([*apt, "update"], stdout=sys.stderr)
    install = [*apt, "install", "-y", "--no-install-recommends", *packages]
    return subprocess.call(install, stdout=sys.stderr) == 0
