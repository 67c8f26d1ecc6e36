"""The commands of bootstrap.py."""

import os
import subprocess
import sys
from collections.abc import Callable

import system_packages
from environment import Environment
from shell import ROOT, SetupError, say

VENV = Environment(ROOT)
CHECKS = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"])
# A reset between two clients would refuse the second. pytest starts screens of its own.
XVFB = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 2880x1800x24 -noreset"]


def run(arguments: list[str]) -> int:
    """Open the window; arguments go to perianiso-gui."""
    system_packages.provide(for_tests=False)
    VENV.prepare()
    command = [str(VENV.scripts / "perianiso-gui"), *arguments]
    if os.name == "posix":
        os.execve(command[0], command, VENV.variables())
    return subprocess.call(command, env=VENV.variables())


def test(arguments: list[str]) -> int:
    """Run ruff, mypy, import-linter and pytest; arguments go to pytest."""
    system_packages.provide(for_tests=True)
    VENV.prepare(["test", "lammps"])
    failed = [" ".join(check) for check in CHECKS if not _passes(check)]
    if not _passes(["pytest", *arguments]):
        failed.append("pytest")
    if failed:
        say(f"Failed: {', '.join(failed)}")
    return 1 if failed else 0


def build(arguments: list[str]) -> int:
    """Make the stand-alone application in dist/, and prove that it works."""
    if arguments:
        raise SetupError("The command build takes no arguments.")
    system_packages.provide(for_tests=True)
    VENV.prepare(["standalone"])
    return 0 if _passes(["python", "packaging/standalone.py"], on_screen=True) else 1


def _passes(command: list[str], *, on_screen: bool = False) -> bool:
    say(f"\n$ {' '.join(command)}")
    variables = VENV.variables()
    command = [str(VENV.scripts / command[0]), *command[1:]]
    if sys.platform == "linux":
        command = [*XVFB, *command] if on_screen else command
        variables.pop("WAYLAND_DISPLAY", None)
        variables["QT_QPA_PLATFORM"] = "xcb"
    return subprocess.call(command, cwd=ROOT, env=variables) == 0


COMMANDS: dict[str, Callable[[list[str]], int]] = {"run": run, "test": test, "build": build}


def usage() -> str:
    lines = [f"  {name:6} {command.__doc__}" for name, command in COMMANDS.items()]
    head = "usage: python packaging/bootstrap.py COMMAND [ARGUMENTS]"
    return "\n".join([head, "", "Each command first sets up what it needs, in .venv.", *lines])


def main(arguments: list[str]) -> int:
    if arguments[:1] in (["-h"], ["--help"]):
        print(usage())
        return 0
    if not arguments or arguments[0] not in COMMANDS:
        say(usage())
        return 2
    try:
        return COMMANDS[arguments[0]](arguments[1:])
    except SetupError as error:
        say(str(error))
    except OSError as error:
        say(f"{error}\nCheck that the clone can be written. Deleting {VENV.folder} starts afresh.")
    except KeyboardInterrupt:
        return 130
    return 1
