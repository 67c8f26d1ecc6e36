"""The `perianiso-gui` command. It imports Qt only once the arguments are read."""

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from perianiso_gui.about import NAME, VERSION
from perianiso_gui.gui.start import preflight

# Set by the desktop entry and the stand-alone application, where nobody reads standard error.
NO_TERMINAL = "PERIANISO_NO_TERMINAL"


def main(argv: Sequence[str] | None = None) -> int:
    args = _parser().parse_args(argv)
    # qtpy and matplotlib would otherwise take whichever Qt binding they find first.
    os.environ["QT_API"] = "pyside6"
    try:
        preflight.start_qt()
    except preflight.UnfitSystemError as error:
        print(error, file=sys.stderr)
        if os.environ.get(NO_TERMINAL) and args.self_test is None:
            _show(str(error))
        return preflight.EXIT_STATUS

    if args.self_test is not None:
        from perianiso_gui.gui.start import self_test

        return self_test.run(args.self_test, args.thorough)

    from perianiso_gui.gui.start import application

    return application.run(args.file)


def _show(message: str) -> None:
    """Say it in a box too, if Qt got far enough for one: that takes no OpenGL."""
    widgets = sys.modules.get("PySide6.QtWidgets")
    if widgets is not None and widgets.QApplication.instance() is not None:
        widgets.QMessageBox.critical(None, NAME, message)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="perianiso-gui",
        allow_abbrev=False,
        description=f"Open the {NAME} window. The command `perianiso` works without one.",
    )
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a file to open")
    parser.add_argument("--version", action="version", version=f"{NAME} {VERSION}")
    parser.add_argument("--self-test", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--thorough", action="store_true", help=argparse.SUPPRESS)
    return parser
