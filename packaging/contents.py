"""What goes into the stand-alone application, and what stays out."""

import importlib.util
import pkgutil
import re
from collections.abc import Collection, Iterable
from pathlib import PurePath

from shell import ROOT

# An entry of PyInstaller's tables: its name in the application, its source and its kind.
Entry = tuple[str, str, str]

# Libraries import these if they are installed, or for features that we never call.
UNUSED_PACKAGES = [
    *("vtk", "vtkmodules.all", "vtkmodules.qt", "vtkmodules.test"),
    *("PyQt5", "PyQt6", "PySide2", "tkinter", "IPython", "readline", "curses", "sqlite3"),
    *("mypy", "librt", "pytest", "_pytest", "hypothesis", "setuptools", "_distutils_hack"),
    *("pandas", "piqp", "clarabel", "cffi", "lammps", "PIL._avif", "PIL.AvifImagePlugin"),
]

# Plugins for devices other than a desktop's screen and keyboard, and the libraries behind them.
_UNUSED_QT_FILES = re.compile(
    r"PySide6/(Qt/)?translations/"
    r"|plugins/(egldeviceintegrations|generic|networkinformation|tls)/"
    r"|plugins/.*q(eglfs|linuxfb|minimal|vkkhr|vnc|pdf|tvirtualkeyboard|tiff|webp|tga|wbmp)"
    r"|Qt6?(EglFS|EglFs|Network|Pdf|Qml|Quick|VirtualKeyboard)"
)

# The Linux libraries to carry along: Python's, and the helpers of Qt that many desktops lack.
# The rest must be the system's own, since its graphics driver loads them too.
CARRIED_SYSTEM_LIBRARIES = [
    f"lib{name}.so*"
    for name in (
        *("bz2", "crypto", "expat", "ffi", "lzma", "mpdec", "ssl", "uuid"),
        *("xcb-cursor", "xcb-icccm", "xcb-image", "xcb-keysyms", "xcb-render-util"),
        *("xcb-shape", "xcb-util", "xcb-xkb", "xkbcommon", "xkbcommon-x11"),
    )
]


def hidden_imports(loaded: Iterable[str]) -> list[str]:
    """Name what PyInstaller may overlook, since pyvista and others import by computed names."""
    unused = tuple(f"{package}." for package in UNUSED_PACKAGES)
    return sorted({name for name in loaded if not f"{name}.".startswith(unused)} - {"entry"})


def unused_qt_modules(loaded: Collection[str]) -> list[str]:
    """Name the Qt modules that no run loaded and that our source does not mention."""
    source = "".join(file.read_text("utf-8") for file in (ROOT / "perianiso_gui").rglob("*.py"))
    spec = importlib.util.find_spec("PySide6")
    assert spec is not None
    modules = pkgutil.iter_modules(spec.submodule_search_locations, "PySide6.")
    names = [module.name for module in modules if module.name.startswith("PySide6.Qt")]
    return [name for name in names if name not in loaded and name not in source]


def without_unused_files(entries: Iterable[Entry]) -> list[Entry]:
    return [
        entry for entry in entries if not _UNUSED_QT_FILES.search(PurePath(entry[0]).as_posix())
    ]
