"""Start Qt, or say what this machine lacks where Qt would abort.

A healthy machine pays for one OpenGL context. The search for a cause follows a failure.
"""

import ctypes
import os
import sys
import tomllib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from perianiso_gui.about import NAME, shipped

EXIT_STATUS = 1
OPENGL_VERSION = (3, 2)
WITHOUT_WINDOW = "The command `perianiso` needs no window: try `perianiso calibrate kio3`."


class UnfitSystemError(Exception):
    """The window cannot open here. The message names the cause and the remedy."""


def start_qt() -> None:
    """Create the QApplication, and make sure that it can draw with OpenGL."""
    if sys.platform == "linux":
        os.environ["QT_QPA_PLATFORM"] = qt_platforms(os.environ)
    try:
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        raise UnfitSystemError(_missing_libraries() or _broken_qt(str(error))) from None
    with _instead_of_abort(_no_platform):
        if QApplication.instance() is None:
            QApplication(["perianiso-gui"])
    with _instead_of_abort(_no_opengl) as log:
        if not _has_opengl():
            raise UnfitSystemError(_no_opengl(log))
    if QApplication.platformName().startswith("wayland"):
        # For an exported picture VTK would take GLX, which ends the process beside Qt's EGL.
        os.environ["VTK_DEFAULT_OPENGL_WINDOW"] = "vtkEGLRenderWindow"


def qt_platforms(environ: Mapping[str, str]) -> str:
    """List the display systems for Qt to try on Linux, unless the user has chosen.

    X11 comes first even in a Wayland session, since VTK is far better tried there.
    """
    if chosen := environ.get("QT_QPA_PLATFORM"):
        return chosen
    displays = {"xcb": "DISPLAY", "wayland": "WAYLAND_DISPLAY"}
    platforms = [platform for platform, variable in displays.items() if environ.get(variable)]
    if not platforms:
        raise UnfitSystemError(_no_display("there is no display (DISPLAY is not set)"))
    return ";".join(platforms)


@contextmanager
def _instead_of_abort(explain: Callable[[list[str]], str]) -> Iterator[list[str]]:
    """Hold back Qt's messages, and on a fatal one leave with an explanation."""
    from PySide6.QtCore import QtMsgType, qInstallMessageHandler

    log: list[str] = []

    def handle(kind: QtMsgType, _context: object, text: str) -> None:
        if kind == QtMsgType.QtFatalMsg:
            print(explain(log or [text]), file=sys.stderr, flush=True)
            os._exit(EXIT_STATUS)  # Qt aborts as soon as this handler returns.
        log.append(text)

    qInstallMessageHandler(handle)
    try:
        yield log
    finally:
        qInstallMessageHandler(None)
    for text in log:
        print(text, file=sys.stderr)


def _has_opengl() -> bool:
    from PySide6.QtGui import QOpenGLContext, QSurfaceFormat

    wanted = QSurfaceFormat()
    wanted.setRenderableType(QSurfaceFormat.RenderableType.OpenGL)
    wanted.setProfile(QSurfaceFormat.OpenGLContextProfile.CoreProfile)
    wanted.setVersion(*OPENGL_VERSION)
    context = QOpenGLContext()
    context.setFormat(wanted)
    if not context.create() or context.isOpenGLES():
        return False
    # Qt falls back to an older version without saying so.
    return (context.format().majorVersion(), context.format().minorVersion()) >= OPENGL_VERSION


def _no_platform(log: list[str]) -> str:
    if missing := _missing_libraries():
        return missing
    platforms = os.environ.get("QT_QPA_PLATFORM", "")
    for platform, variable in (("xcb", "DISPLAY"), ("wayland", "WAYLAND_DISPLAY")):
        if platform in platforms:
            return _no_display(f"no display answers at {variable}={os.environ.get(variable, '')}")
    return _broken_qt(" ".join(log) + _platform_hint())


def _no_display(cause: str) -> str:
    return (
        f"{NAME} cannot open its window: {cause}.\n"
        "Start it from a desktop or a remote desktop, or log in with `ssh -X`. For a virtual\n"
        "screen, run it under `xvfb-run`; on Debian or Ubuntu that comes with:\n"
        f"    sudo apt-get install xvfb xauth\n{WITHOUT_WINDOW}"
    )


def _no_opengl(_log: list[str]) -> str:
    if missing := _missing_libraries():
        return missing
    remedy = "Update the graphics driver; in a virtual machine, turn on 3D acceleration."
    if sys.platform == "linux":
        remedy = (
            "Install Mesa, which also draws without a graphics card. On Debian or Ubuntu:\n"
            f"    sudo apt-get install {' '.join(_declared()['drivers'])}\n"
            "If it is installed, try again with LIBGL_ALWAYS_SOFTWARE=1."
        )
    return (
        f"{NAME} cannot open its window: it needs OpenGL 3.2, which this display does not offer.\n"
        f"{remedy}{_platform_hint()}\n{WITHOUT_WINDOW}"
    )


def _platform_hint() -> str:
    chosen = os.environ.get("QT_QPA_PLATFORM", "")
    if not chosen or "xcb" in chosen or "wayland" in chosen:
        return ""
    return f"\nQT_QPA_PLATFORM is set to {chosen}; try without it."


def _broken_qt(reason: str) -> str:
    return (
        f"{NAME} cannot start Qt: {reason}\n"
        "To mend Qt itself: python -m pip install --force-reinstall PySide6-Essentials\n"
        f"{WITHOUT_WINDOW}"
    )


def _missing_libraries() -> str:
    """Name the system libraries that Qt cannot load and their packages, if there are any."""
    libraries = _declared()["libraries"] if sys.platform == "linux" else {}
    missing = {name: package for name, package in libraries.items() if _is_missing(name)}
    if not missing:
        return ""
    return (
        f"{NAME} cannot open its window: Qt needs {', '.join(missing)}, which this system lacks.\n"
        "On Debian or Ubuntu:\n"
        f"    sudo apt-get install {' '.join(sorted(set(missing.values())))}\n{WITHOUT_WINDOW}"
    )


def _is_missing(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError as error:
        # A library that fails only for want of another is not the one to install.
        return library in str(error)
    return False


def _declared() -> dict[str, Any]:
    return tomllib.loads((shipped("resources") / "system_packages.toml").read_text("utf-8"))
