import json
import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from perianiso_gui import BondList, Bounds, InputError, Lattice, Setup, calibrate, preset
from perianiso_gui.analysis.simulation_inputs import SimulationInputs
from perianiso_gui.cli.main import main
from perianiso_gui.elasticity.units import UNIT_SYSTEMS
from perianiso_gui.workspace.project import Project
from perianiso_gui.workspace.project_file import is_project, read_project, write_project
from perianiso_gui.workspace.view_settings import CameraPose, ViewSettings
from tests.reference import MATERIALS

# As the first release wrote it. Never regenerate it: every later release must open it.
VERSION_1 = Path(__file__).with_name("samples") / "version1.perianiso"


def test_a_version_1_file_opens_whole():
    project = read_project(VERSION_1)
    lattice = Lattice(
        "ellipsoid", spacing=(1e-3, 1e-3, 1.25e-3), influence="1 - (r/delta)^2", rotation=(0, 0, 15)
    )
    material = replace(preset("coteo4"), orientation=(90, 0, 0))
    assert project.setup == Setup(material, lattice, Bounds(0, 5e13), "newton")
    assert project.units.key == "mpa-mm"
    assert project.view == ViewSettings("free", (1, 1, 0), 1.5, "omega_c", "magma", "dim")
    assert project.simulation == SimulationInputs(6000, 12.5, (0, 0, 1), (1, 1, 0))
    assert project.camera == CameraPose((1, 0, 0), (0, 0, 1), (0, 0.1, 0), 1.5)


def test_the_command_line_runs_a_project_with_flags_on_top(capsys):
    assert main(["calibrate", str(VERSION_1), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert round(result["error_percent"], 4) == 4.988  # the paper's, in any orientation
    assert result["target_gpa"][0][0] == MATERIALS["coteo4"]["stiffness_gpa"][1][1]
    assert result["c_unit"] == "MPa/mm^4"
    assert result["time_step_s"] > 0
    flags = "--shape sphere --horizon 6 --spacing 1 --influence inverse --rotate 0 0 0 --json"
    assert main(["calibrate", str(VERSION_1), *flags.split()]) == 0
    c_max = MATERIALS["coteo4"]["computed_at_defaults"]["c_max"]
    assert json.loads(capsys.readouterr().out)["c_max"] == pytest.approx(1e3 * c_max, rel=1e-6)


lengths, angles = st.floats(1e-9, 1e3), st.tuples(*[st.floats(-360, 360)] * 3)


@given(
    name=st.text(),
    orientation=angles,
    lattice=st.builds(Lattice, horizon=st.floats(1, 50), spacing=lengths, rotation=angles),
    bounds=st.builds(
        Bounds,
        st.just(-math.inf) | st.floats(-1, 1),
        st.floats(1, math.inf).filter(lambda x: x < 1e300 or x == math.inf),
    ),
    units=st.sampled_from(list(UNIT_SYSTEMS.values())),
)
def test_any_project_reads_back_exactly(
    tmp_path_factory, name, orientation, lattice, bounds, units
):
    material = replace(preset("kio3"), name=name, orientation=orientation)
    project = Project(Setup(material, lattice, bounds), units)
    path = tmp_path_factory.mktemp("project") / "a.perianiso"
    write_project(project, path)
    assert read_project(path) == project


def test_listed_bonds_are_kept_inside_the_file(tmp_path):
    random = np.random.default_rng(1)
    bonds = BondList(random.normal(size=(300, 3)), random.uniform(1, 2, 300), "cloud.csv")
    project = Project(Setup(preset("si"), Lattice(bond_list=bonds)))
    write_project(project, tmp_path / "a.json")
    assert is_project(tmp_path / "a.json")
    again = read_project(tmp_path / "a.json")
    assert np.array_equal(calibrate(again.setup).micromoduli, calibrate(project.setup).micromoduli)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_it_survives_a_windows_editor(tmp_path, encoding):
    path = tmp_path / "a.json"
    path.write_bytes(VERSION_1.read_text().replace("\n", "\r\n").encode(encoding))
    assert is_project(path)
    assert read_project(path) == read_project(VERSION_1)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"version": 1', '"version": 7', r"a\.perianiso.*version 7.*PeriAniso 0\.1\.0.*Update"),
        ('"version": 1', '"version": "1"', "version"),
        ('"horizon"', '"horizont"', "horizont.*horizon"),
        ('"horizon": 6.0', '"horizon": 6, "horizon": 3', "twice"),
        ('"horizon": 6.0', '"horizon": "six"', "horizon.*number"),
        ('"horizon": 6.0', '"horizon": NaN', "finite"),
        ('"horizon": 6.0', '"horizon": 6,0', r"line \d+"),
        ('"horizon": 6.0', '"horizon": ' + "[" * 100_000, "no PeriAniso project"),
        ("135.0", "-135.0", "positive definite"),
        ('"magma"', '"jet"', "viridis"),
    ],
    ids=lambda text: text[:20],
)
def test_a_damaged_or_newer_file_is_refused_by_name(tmp_path, old, new, cause):
    path = tmp_path / "a.perianiso"
    path.write_text(VERSION_1.read_text().replace(old, new))
    with pytest.raises(InputError, match=cause):
        read_project(path)
