"""The parts of the stand-alone build that need no build; prove.py judges the build itself."""

import _ctypes
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy
import PySide6
import pytest

import contents
import prove
from notices import write_notices
from perianiso_gui import Setup, calibrate, preset, write_bond_csv
from shell import ROOT, SetupError


def test_modules_in_use_stay_and_the_rest_go():
    loaded = ["vtkmodules.vtkChartsCore", "vtkmodules.all", "mypy.nodes", "mypy_extensions"]
    assert contents.hidden_imports(loaded) == ["mypy_extensions", "vtkmodules.vtkChartsCore"]
    unused = contents.unused_qt_modules(["PySide6.QtXml"])
    assert "PySide6.QtQml" in unused
    assert not {"PySide6.QtXml", "PySide6.QtWidgets"} & set(unused)


def test_desktop_plugins_of_every_system_stay():
    stay = [
        "PySide6/Qt/plugins/platforms/libqxcb.so",
        "PySide6/Qt/plugins/platforms/libqwayland.so",
        "PySide6/Qt/plugins/platforms/libqcocoa.dylib",
        "PySide6/plugins/platforms/qwindows.dll",
    ]
    go = ["PySide6/Qt/plugins/platforms/libqvnc.so", "libQt6Quick.so.6", "PySide6/Qt6Qml.dll"]
    kept = contents.without_unused_files((name, "", "BINARY") for name in stay + go)
    assert [name for name, _, _ in kept] == stay


def test_notices_cover_just_what_is_bundled(tmp_path):
    bundled = [numpy.__file__, PySide6.__file__, getattr(_ctypes, "__file__", os.__file__)]
    write_notices(map(Path, bundled), tmp_path)
    folders = {path.name for path in tmp_path.iterdir() if path.is_dir()}
    assert folders == {"numpy", "PySide6_Essentials", "Python"}
    texts = (path.read_text("utf-8") for path in (tmp_path / "numpy").rglob("LICENSE.txt"))
    assert any("NumPy Developers" in text for text in texts)
    assert numpy.__version__ in (tmp_path / "README.txt").read_text()


def test_file_of_unknown_origin_stops_the_build(tmp_path):
    with pytest.raises(SetupError, match="libstranger"):
        write_notices([Path("/opt/libstranger.so")], tmp_path)


def test_proof_tells_a_right_table_from_a_wrong_one(tmp_path):
    write_bond_csv(calibrate(Setup(preset("kio3"))), tmp_path / "right.csv")
    write_bond_csv(calibrate(Setup(preset("si"))), tmp_path / "wrong.csv")
    prove.check_bond_table(tmp_path / "right.csv")
    with pytest.raises(SetupError, match=r"the paper has 3\.1873 %"):
        prove.check_bond_table(tmp_path / "wrong.csv")


@pytest.mark.skipif(sys.platform != "linux", reason="desktop entries are Linux's")
def test_menu_entry_quotes_an_awkward_folder(tmp_path):
    folder = tmp_path / "my $5 apps 100%"
    shutil.copytree(ROOT / "packaging", folder)
    shutil.copy(ROOT / "resources" / "icon.svg", folder / "perianiso-gui.svg")
    variables = {**os.environ, "XDG_DATA_HOME": str(tmp_path)}
    subprocess.run([folder / "add-to-menu.sh"], env=variables, check=True)
    entry = (tmp_path / "applications" / "perianiso-gui.desktop").read_text()
    # The escapes are those of the Desktop Entry Specification, "The Exec key".
    assert entry.endswith(f' "{tmp_path}/my \\\\$5 apps 100%%/perianiso-gui" %f\n')
    assert entry.count("Exec=") == 1
