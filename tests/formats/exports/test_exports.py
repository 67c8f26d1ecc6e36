import io
import os
import runpy
import shutil
import subprocess
from dataclasses import replace

import numpy as np
import pytest

from perianiso_gui import InputError, unit_system, write_bond_csv
from perianiso_gui.formats.exports.catalog import EXPORTS
from perianiso_gui.progress import Cancelled, silent
from tests.lattices import calibrated, listed

AWKWARD_NAME = 'Ti */ #error x\n""" \\N ??/ coding: nope é {0} \\'
CASES = {
    "turned": ("kio3", "micro", {"spacing": (1e-6, 2e-6, 1.5e-6), "rotation": (10, 20, 30)}),
    "partial": ("te2w", "cgs", {"partial_volume": "extended"}),
    "plane": ("ply", "si", {"plane": "stress", "thickness": 0.002, "spacing": 1e-3}),
}
PROGRAM = """
#include <limits.h>
#include <stdio.h>
#include "bonds.h"
#include "bonds.h"
int main(void) {
    for (int i = -9; i <= 9; i++) for (int j = -9; j <= 9; j++) for (int k = -9; k <= 9; k++) {
        double xi[3], c = perianiso_micromodulus(i, j, k), omega = perianiso_omega(i, j, k);
        perianiso_bond_vector(i, j, k, xi);
        if (omega != 0 || c != 0)
            printf("%d %d %d %.17g %.17g %.17g %.17g %.17g %.17g\\n",
                   i, j, k, xi[0], xi[1], xi[2], omega, perianiso_volume(i, j, k), c);
    }
    return perianiso_micromodulus(INT_MIN, INT_MAX, 0) != 0;
}
"""


@pytest.fixture(params=CASES)
def export(request, tmp_path):
    """Writes one format, and gives its path and the CSV of the same bonds."""
    key, system, lattice = CASES[request.param]
    result, units = calibrated(key, horizon=3, **lattice), unit_system(system)
    named = replace(result.setup.material, name=AWKWARD_NAME)
    result = replace(result, setup=replace(result.setup, material=named))
    write_bond_csv(result, tmp_path / "bonds.csv", units)

    def write(kind, suffix=None):
        path = tmp_path / f"bonds{suffix or EXPORTS[kind].suffix}"
        EXPORTS[kind].writer(result, path, units, silent)
        return path, np.loadtxt(tmp_path / "bonds.csv", delimiter=",", skiprows=1)

    return write


def assert_equals_csv(found, table, path):
    assert np.array_equal(found[:, [0, 1, 2, 6, 7, 8]], table[:, [1, 2, 3, 8, 9, 10]])
    assert found[:, 3:6] == pytest.approx(table[:, 4:7], abs=1e-14 * table[:, 7].max())
    unit = path.with_suffix(".csv").read_text().splitlines()[0].split("[")[-1].rstrip("]")
    assert f"c {unit}," in path.read_text() and "f = omega * c * s * volume" in path.read_text()


@pytest.mark.parametrize(("compiler", "dialect"), [("cc", "-std=c99"), ("c++", "-xc++")])
def test_the_c_header_compiles_and_gives_the_csv(export, tmp_path, compiler, dialect):
    if not shutil.which(compiler) and not (os.environ.get("CI") and compiler == "cc"):
        pytest.skip(f"{compiler} is not installed")
    header, table = export("c-header")
    (tmp_path / "main.c").write_text(PROGRAM)
    strict = ["-Wall", "-Wextra", "-pedantic", "-Werror"]
    subprocess.run([compiler, dialect, *strict, "main.c", "-o", "main"], cwd=tmp_path, check=True)
    printed = subprocess.check_output([tmp_path / "main"], text=True)
    assert_equals_csv(np.loadtxt(io.StringIO(printed)), table, header)


def test_the_python_module_gives_the_csv(export):
    path, table = export("python-module")
    module = runpy.run_path(path)
    values = [module[name] for name in ("omega", "volume", "micromodulus")]
    found = [[*o, *module["bond_vector"](*o), *(f(*o) for f in values)] for o in module["OFFSETS"]]
    assert_equals_csv(np.array(found), table, path)
    assert module["micromodulus"](0, 0, 0) == module["micromodulus"](40, 0) == 0
    assert "import" not in path.read_text()


@pytest.mark.parametrize("suffix", [".vtp", ".vtk"])
def test_vtk_reads_back_the_csv(export, suffix):
    import pyvista

    path, table = export("vtk", suffix)
    mesh = pyvista.read(path)
    titles = path.with_suffix(".csv").read_text().split("\n")[0].split(",")
    assert np.array_equal(mesh.points, table[:, 4:7]) and mesh.n_verts == len(table)
    assert np.array_equal(mesh.verts[1::2], np.arange(len(table)))
    assert mesh.active_scalars_name == titles[10]
    for column in (0, 1, 2, 3, 7, 8, 9, 10):
        assert np.array_equal(mesh[titles[column]], table[:, column])


@pytest.mark.parametrize("key", EXPORTS)
def test_listed_bonds_are_written_or_refused(key, tmp_path):
    export, path = EXPORTS[key], tmp_path / f"bonds{EXPORTS[key].suffix}"
    if export.needs_grid:
        with pytest.raises(InputError, match="needs bonds on a grid"):
            export.writer(listed(), path, unit_system("si"), silent)
    else:
        export.writer(listed(), path, unit_system("si"), silent)
    assert path.exists() != export.needs_grid


@pytest.mark.parametrize("key", EXPORTS)
def test_a_cancelled_export_leaves_the_old_file(key, tmp_path):
    def cancel(share, step):
        raise Cancelled

    path = tmp_path / f"bonds{EXPORTS[key].suffix}"
    path.write_text("old")
    with pytest.raises(Cancelled):
        EXPORTS[key].writer(calibrated("si", horizon=3), path, unit_system("si"), cancel)
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == "old"
