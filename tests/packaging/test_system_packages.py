"""The system set-up, on a PATH that holds nothing but stand-ins for Debian's tools."""

import os
import shutil
import sys
import tomllib

import pytest

from shell import ROOT, SetupError
from system_packages import provide

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Debian's tools")

DECLARED = tomllib.loads((ROOT / "resources" / "system_packages.toml").read_text())
PACKAGES = {*DECLARED["libraries"].values(), *DECLARED["drivers"], *DECLARED["fonts"]}


class Debian:
    def __init__(self, folder):
        self.folder = folder
        (folder / "env").symlink_to(shutil.which("env"))
        (folder / "log").touch()
        self.program("apt-get", f'echo "$@" >> "{folder}/log"')
        for name in DECLARED["programs"]:
            self.program(name, "")
        self.lacks()

    def program(self, name, script):
        (self.folder / name).write_text(f"#!/bin/sh\n{script}\n")
        (self.folder / name).chmod(0o755)

    def lacks(self, *absent, lines=()):
        listing = [
            *(f"installed {name}," for name in PACKAGES.difference(absent)),
            *(f"config-files {name}," for name in absent),
            *lines,
        ]
        self.program("dpkg-query", "\n".join(f"echo '{line}'" for line in listing))

    def apt_calls(self):
        return (self.folder / "log").read_text().splitlines()


@pytest.fixture
def debian(tmp_path, monkeypatch):
    system = Debian(tmp_path)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    return system


def test_complete_system_is_left_alone_even_with_renamed_packages(debian, capsys):
    debian.lacks("libglib2.0-0", lines=["installed libglib2.0-0t64,other, libglib2.0-0 (= 2.84)"])
    provide(for_tests=True)
    assert debian.apt_calls() == []
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize("user", [0, 1000])
def test_root_or_free_sudo_installs_just_what_is_missing(debian, monkeypatch, user):
    monkeypatch.setattr(os, "geteuid", lambda: user)
    if user:
        debian.program("sudo", 'shift; [ "$1" = true ] || exec "$@"')
    debian.lacks("libxcb-cursor0")
    (debian.folder / "Xvfb").unlink()
    provide(for_tests=True)
    update, install = debian.apt_calls()
    assert update.endswith("update")
    assert install.endswith("install -y --no-install-recommends libxcb-cursor0 xvfb")


def test_without_rights_the_command_is_printed(debian, capsys):
    debian.program("sudo", "exit 1")
    debian.lacks("libegl1")
    (debian.folder / "Xvfb").unlink()
    provide(for_tests=False)
    assert "sudo apt-get install -y libegl1\n" in capsys.readouterr().err
    with pytest.raises(SetupError, match=r"sudo apt-get install -y libegl1 xvfb$"):
        provide(for_tests=True)
    assert debian.apt_calls() == []


def test_other_distributions_are_told_which_programs(debian):
    (debian.folder / "apt-get").unlink()
    (debian.folder / "Xvfb").unlink()
    provide(for_tests=False)
    with pytest.raises(SetupError, match="programs: Xvfb"):
        provide(for_tests=True)
