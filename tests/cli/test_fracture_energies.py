import json
import runpy
import subprocess

import numpy as np
import pytest

from perianiso_gui.cli.main import main
from perianiso_gui.lammps.lattice.dump import read_plate_frame
from perianiso_gui.lammps.runner import run_lammps
from tests.lammps.installed import needs_lammps

LATTICE = "calibrate pyroceram --unit-system si --horizon 3 --spacing 0.001"
PROGRAM = """
#include <stdio.h>
#include "b.h"
int main(void) { return printf("%.17g", perianiso_critical_stretch(-1, 2, 0)) < 0; }
"""


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_every_export_has_the_stretches_that_give_the_energies(capsys, tmp_path):
    import pyvista

    asked = "--fracture-energies 40 40 15 --fracture-plane 1 1 0 45"
    exports = "--csv b.csv --vtk b.vtp --c-header b.h --python-module b.py --fracture g.png"
    assert main(f"{LATTICE} {asked} {exports} --json".split()) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["fracture_status"] == "matched" and len(result["fracture_planes"]) == 4
    assert (tmp_path / "b.csv").read_text().split("\n")[0].endswith(",critical_stretch")
    table = np.loadtxt("b.csv", delimiter=",", skiprows=1)
    length, omega, volume, c, stretch = table[:, 7:].T
    normals = np.vstack([np.eye(3), np.sqrt([0.5, 0.5, 0])])
    found = np.abs(normals @ table[:, 4:7].T) @ (stretch**2 * omega * c * length * volume) / 4
    assert found == pytest.approx([40, 40, 15, 45], rel=1e-6)

    assert np.array_equal(pyvista.read("b.vtp")["critical_stretch"], stretch)
    look_up = runpy.run_path("b.py")["critical_stretch"]
    assert [look_up(*offset) for offset in table[:, 1:4].astype(int).tolist()] == stretch.tolist()
    (tmp_path / "main.c").write_text(PROGRAM)
    subprocess.run(["cc", "-Wall", "-Werror", "main.c", "-o", "main"], check=True)
    assert float(subprocess.check_output(["./main"])) == look_up(-1, 2, 0)


def test_one_energy_adds_no_column_and_does_not_mix_with_several(capsys, tmp_path):
    assert main(f"{LATTICE} --fracture-energy 5 --csv b.csv".split()) == 0
    assert "critical_stretch" not in (tmp_path / "b.csv").read_text()
    assert main(f"{LATTICE} --fracture-energy 5 --fracture-energies 1 2 3".split()) == 2
    assert "--fracture-plane instead" in capsys.readouterr().err


def test_a_density_is_doubted_and_may_have_its_unit(capsys):
    steps = []
    for density, warns in (("2.6", True), ("2.6g/cm^3", False), ("2600", False)):
        assert main([*LATTICE.split(), "--density", density, "--json"]) == 0
        out, err = capsys.readouterr()
        steps.append(json.loads(out)["time_step_s"])
        assert ("--density 2600" in err) == warns
    assert steps[1] == steps[2] == pytest.approx(steps[0] * 1000**0.5)


@needs_lammps
def test_the_plate_breaks_at_the_bonds_own_stretches(tmp_path):
    flags = "--plane strain --thickness 0.001 --density 2600 --fracture-energies 60 20 20"
    assert main(f"{LATTICE} {flags} --lammps deck --breakable --csv b.csv".split()) == 0
    lines = (tmp_path / "deck/plate.bonds").read_text().splitlines()
    written = {float(x.split()[6]) for x in lines if x.startswith("bond_coeff") and "grip" not in x}
    assert written == set(np.loadtxt("b.csv", delimiter=",", skiprows=1)[:, -1])
    run_lammps(tmp_path / "deck/in.plate")
    assert (read_plate_frame(tmp_path / "deck/plate.dump").damage > 0.2).sum() > 30
