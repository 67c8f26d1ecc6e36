import json
import os
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from PIL import Image

from perianiso_gui import Lattice, Setup, calibrate, preset
from perianiso_gui.cli.main import main
from tests.reference import MATERIALS, error_percent, stiffness_from_csv


def result_of(capsys, *arguments):
    assert main(["calibrate", *map(str, arguments), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def without_display(pytestconfig, *arguments):
    bare = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY")}
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(
        command, env=bare, cwd=pytestconfig.rootpath, capture_output=True, text=True
    )


def test_json_has_the_promised_keys(capsys):
    result, known = result_of(capsys, "kio3"), MATERIALS["kio3"]
    assert (result["status"], result["solver"], result["bonds"]) == ("matched", "pinv", 924)
    assert round(result["error_percent"], 4) == round(result["cauchy_error_percent"], 4) == 3.1873
    assert round(result["anisotropy_index"], 4) == 0.1965
    assert result["target_gpa"] == known["stiffness_gpa"]
    assert result["achieved_gpa"][0][1] == pytest.approx((11 + 2 * 12) / 3)
    for key in ("c_min", "c_mean", "c_max"):
        assert result[key] == pytest.approx(known["computed_at_defaults"][key], rel=1e-6)


def test_a_text_file_in_pascal_at_the_micro_scale(capsys, tmp_path):
    np.savetxt(tmp_path / "c.txt", 1e9 * np.array(MATERIALS["ta2c"]["stiffness_gpa"]))
    result = result_of(capsys, tmp_path / "c.txt", "--input-unit", "Pa", "--spacing", "1e-6")
    expected = MATERIALS["ta2c"]["computed_at_defaults"]["c_max"]
    assert result["c_max"] == pytest.approx(expected * 1e24, rel=1e-6)  # c goes with spacing⁻⁴


def test_the_csv_reads_back_exactly_and_gives_the_stiffness(capsys, tmp_path):
    path = tmp_path / "bonds.csv"
    flags = "--shape ellipsoid --semi-axes 4 5 6 --spacing 0.003 --rotate 10 -2e1 30"
    result_of(capsys, "kio3", *flags.split(), "--influence", "hat", "--csv", path)
    assert ",".join(pd.read_csv(path).columns) == (
        "bond,i,j,k,xi_x [m],xi_y [m],xi_z [m],length [m],omega,volume [m^3],micromodulus [GPa/m^4]"
    )
    lattice = Lattice("ellipsoid", spacing=0.003, rotation=(10, -20, 30), influence="hat")
    table = np.loadtxt(path, delimiter=",", skiprows=1)
    assert np.array_equal(table[:, 10], calibrate(Setup(preset("kio3"), lattice)).micromoduli)
    assert np.array_equal(table[:, 1:7], -table[::-1, 1:7])
    target = np.array(MATERIALS["kio3"]["stiffness_gpa"])
    assert round(error_percent(stiffness_from_csv(path), target), 4) == 3.1873


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("granite", "kio3"),
        ("kio3 --horizon 0.9", "No neighbor"),
        ("kio3 --horizon nan", "horizon"),
        ("kio3 --spacing 0", "spacing"),
        ("kio3 --lower 2 --upper 1", "crossed"),
        ("kio3 --semi-axes 3 4 5", "--shape"),
        ("kio3 --shape cuboid --horizon 3", "--semi-axes"),
        ("kio3 --csv no/such/folder.csv", "Create the folder"),
        ("kio3 --image a.png --image-size 90000 500", "8192"),
    ],
)
def test_bad_input_is_refused_with_its_cause(capsys, arguments, cause):
    assert main(["calibrate", *arguments.split()]) == 2
    printed = capsys.readouterr()
    assert printed.out == ""
    assert cause in printed.err


def test_a_picture_needs_no_display(pytestconfig, tmp_path):
    path = tmp_path / "kio3.png"
    flags = ["--image", path, "--cut", "three", "--image-size", 900, 400]
    done = without_display(pytestconfig, "-m", "perianiso_gui.cli", "calibrate", "kio3", *flags)
    assert done.returncode == 0, done.stderr
    with Image.open(path) as image:
        assert image.size == (900, 400)
        thirds = np.array_split(np.asarray(image).min(axis=2) < 200, 3, axis=1)
    assert all(third.mean() > 0.2 for third in thirds)


def test_neither_qt_nor_vtk_is_loaded_unless_it_draws(pytestconfig):
    script = (
        "import sys; from perianiso_gui.cli.main import main; main(['calibrate', 'coteo4']);"
        "print([m for m in ('PySide6', 'vtkmodules', 'pyvista', 'matplotlib') if m in sys.modules])"
    )
    assert without_display(pytestconfig, "-c", script).stdout.endswith("[]\n")
