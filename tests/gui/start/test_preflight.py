"""The window's command on machines that lack something, each for real in its own process."""

import os
import re
import subprocess
import sys
import tomllib
from contextlib import contextmanager
from pathlib import Path

import PySide6
import pytest

from perianiso_gui.about import VERSION, shipped
from perianiso_gui.gui.start.preflight import qt_platforms

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="X11 and ELF are Linux's")

ROOT = Path(__file__).parents[3]
DISPLAY_VARIABLES = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")


@contextmanager
def x_server(*options):
    command = ["Xvfb", "-displayfd", "1", "-noreset", "-screen", "0", "640x480x24", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            yield f"unix/:{int(server.stdout.readline())}"
        finally:
            server.terminate()


@pytest.fixture(scope="module")
def display():
    with x_server() as name:
        yield name


def python(*arguments, **variables):
    inherited = {key: value for key, value in os.environ.items() if key not in DISPLAY_VARIABLES}
    return subprocess.run(
        [sys.executable, *arguments],
        cwd=ROOT,
        env=inherited | variables,
        capture_output=True,
        text=True,
        timeout=120,
    )


def refusal(**variables):
    done = python("-m", "perianiso_gui.gui", **variables)
    assert done.returncode == 1, done.stderr  # An abort would be -6.
    assert "Traceback" not in done.stderr
    assert "perianiso calibrate" in done.stderr
    return done.stderr


def test_healthy_machine_passes_in_silence(display, tmp_path):
    code = (
        "from perianiso_gui.gui.start.preflight import start_qt; start_qt();"
        "import gc; gc.collect();"
        "from PySide6.QtWidgets import QApplication; print(QApplication.instance().platformName())"
    )
    done = python("-c", code, DISPLAY=display, WAYLAND_DISPLAY=str(tmp_path / "compositor"))
    assert (done.returncode, done.stdout, done.stderr) == (0, "xcb\n", "")


def test_help_and_version_need_no_display():
    assert python("-m", "perianiso_gui.gui", "--version").stdout == f"PeriAniso {VERSION}\n"
    assert "[FILE]" in python("-m", "perianiso_gui.gui", "--help").stdout


def test_no_display():
    message = refusal()
    assert "DISPLAY is not set" in message
    assert "apt-get install xvfb" in message


def test_display_that_has_gone():
    with x_server() as gone:
        pass
    assert f"no display answers at DISPLAY={gone}" in refusal(DISPLAY=gone)


def test_compositor_that_has_gone(tmp_path):
    message = refusal(WAYLAND_DISPLAY=str(tmp_path / "gone"), XDG_RUNTIME_DIR=str(tmp_path))
    assert "no display answers at WAYLAND_DISPLAY=" in message


def test_no_opengl_driver(display, tmp_path):
    for driver in ("libGLX_mesa.so.0", "libGLX_indirect.so.0", "libEGL_mesa.so.0"):
        (tmp_path / driver).touch()
    message = refusal(DISPLAY=display, LD_LIBRARY_PATH=str(tmp_path))
    assert "OpenGL 3.2" in message
    assert "apt-get install libgl1-mesa-dri" in message


def test_display_without_opengl():
    with x_server("-extension", "GLX") as plain:
        assert "OpenGL 3.2" in refusal(DISPLAY=plain, __EGL_VENDOR_LIBRARY_FILENAMES="")


def test_opengl_too_old(display):
    assert "OpenGL 3.2" in refusal(DISPLAY=display, MESA_GL_VERSION_OVERRIDE="2.1")


@pytest.mark.parametrize(
    ("library", "package"),
    [
        ("libxcb-cursor.so.0", "libxcb-cursor0"),  # the X11 plugin fails to load
        ("libxcb-util.so.1", "libxcb-util1"),  # and so do other libraries of the list
        ("libEGL.so.1", "libegl1"),  # Qt fails to import
    ],
)
def test_missing_library(display, tmp_path, library, package):
    (tmp_path / library).touch()  # The loader finds this first, and gives up.
    message = refusal(DISPLAY=display, LD_LIBRARY_PATH=str(tmp_path))
    assert library in message
    assert f"apt-get install {package}\n" in message


@pytest.mark.parametrize("platform", ["minimal", "windows"])
def test_unusable_platform_is_named(platform):
    assert f"QT_QPA_PLATFORM is set to {platform}" in refusal(QT_QPA_PLATFORM=platform)


def test_x11_comes_before_wayland_unless_the_user_chose():
    session = {"DISPLAY": ":0", "WAYLAND_DISPLAY": "wayland-0"}
    assert qt_platforms(session) == "xcb;wayland"
    assert qt_platforms(session | {"DISPLAY": ""}) == "wayland"
    assert qt_platforms(session | {"QT_QPA_PLATFORM": "wayland"}) == "wayland"


def test_vtk_follows_qt_to_egl_on_wayland(display):
    code = (
        "from PySide6.QtWidgets import QApplication; QApplication.platformName = lambda: 'wayland';"
        "from perianiso_gui.gui.start.preflight import start_qt; start_qt();"
        "from vtkmodules import vtkRenderingCore, vtkRenderingOpenGL2;"
        "print(vtkRenderingCore.vtkRenderWindow().GetClassName())"
    )
    assert python("-c", code, DISPLAY=display).stdout == "vtkEGLRenderWindow\n"


def test_declared_libraries_cover_what_qt_and_vtk_link():
    qt = Path(PySide6.__file__).parent / "Qt"
    modules = ["Core", "DBus", "Gui", "OpenGL", "OpenGLWidgets", "Widgets", "XcbQpa"]
    binaries = [
        *(qt / "lib" / f"libQt6{module}.so.6" for module in modules),
        qt / "plugins" / "platforms" / "libqxcb.so",
        *(qt / "plugins" / "xcbglintegrations").glob("*.so"),
        *(qt.parents[1] / "vtkmodules").glob("lib*.so*"),
    ]
    headers = subprocess.check_output(["objdump", "-p", *binaries], text=True)
    shipped_or_runtime = r"lib(Qt6|icu|vtk|viskores|(c|m|dl|rt|pthread|gcc_s|stdc\+\+)\.)|ld-linux"
    linked = re.findall(r"NEEDED +(\S+)", headers)
    needed = {name for name in linked if not re.match(shipped_or_runtime, name)}
    declared = tomllib.loads((shipped("resources") / "system_packages.toml").read_text())
    assert "libxcb-cursor.so.0" in needed
    assert needed <= set(declared["libraries"])
