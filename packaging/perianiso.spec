# PyInstaller's recipe: two programs that share one folder. standalone.py runs it.

import sys
from pathlib import Path

sys.path.append(SPECPATH)

import contents
from notices import write_notices
from shell import ROOT
from standalone import LOADED_MODULES, NOTICES

from perianiso_gui.about import NAME, VERSION

loaded = set(LOADED_MODULES.read_text().split())
icon = None if sys.platform == "linux" else str(ROOT / "resources" / "icon.png")

analysis = Analysis(
    ["entry.py"],
    pathex=[str(ROOT)],
    datas=[(str(ROOT / folder), f"perianiso_gui/{folder}") for folder in ("resources", "docs")],
    hiddenimports=contents.hidden_imports(loaded),
    excludes=contents.UNUSED_PACKAGES + contents.unused_qt_modules(loaded),
    hooksconfig={"matplotlib": {"backends": ["Agg", "QtAgg"]}},
)
if sys.platform == "linux":
    analysis.exclude_system_libraries(contents.CARRIED_SYSTEM_LIBRARIES)
binaries = contents.without_unused_files(analysis.binaries)
datas = contents.without_unused_files(analysis.datas)

entries = [*analysis.scripts, *analysis.pure, *binaries, *datas]
write_notices(
    [Path(source) for _, source, kind in entries if kind != "SYMLINK" and source not in ("-", None)],
    NOTICES,
)

modules = PYZ(analysis.pure)
programs = [
    EXE(modules, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon)
    for name, console in (("perianiso-gui", False), ("perianiso", True))
]
folder = COLLECT(*programs, binaries, datas, name=NAME)

if sys.platform == "darwin":
    BUNDLE(
        folder,
        name=f"{NAME}.app",
        icon=icon,
        version=VERSION,
        info_plist={"CFBundleExecutable": "perianiso-gui", "LSBackgroundOnly": False},
    )
