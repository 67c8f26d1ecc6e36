"""No output replaces an input, in any command."""

import json
from pathlib import Path

import pytest

import perianiso_gui as pa
from tests.body.bodies import grid_points

STEEL = "E = 200 GPa\nnu = 0.3\n"
BONDS = "x,y,z,volume\n1,0,0,1\n0,1,0,1\n0,0,1,1\n"
BAR = "".join(f"{x} {y} {z} 1 1\n" for x, y, z in grid_points(10, 4, 4))
CUBE = "*Node\n" + "".join(f"{n},{n & 1},{n >> 1 & 1},{n >> 2 & 1}\n" for n in range(1, 9))
PROJECT = {
    "format": "perianiso-project",
    "version": 2,
    "material": {"stiffness_gpa": pa.preset("si").stiffness.rows},
    "body": {"mesh": {"path": "bar.csv"}},
}


def snapshot():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.fixture
def inputs(shell):
    Path("out").mkdir()
    names = "st.csv st.png st.vtp t.coupling.csv t.particles.csv out/summary.csv out/block.data"
    for name in names.split():
        Path(name).write_text(STEEL)
    Path("out/1_Si.csv").write_text(STEEL)
    Path("bonds.csv").write_text(BONDS)
    Path("bar.csv").write_text(BAR)
    Path("out/body.data").write_text(BAR)
    Path("nodes.csv").write_text(CUBE)
    Path("cube.inp").write_text(
        "*Include, input=nodes.csv\n*Element, type=C3D8\n1,8,1,3,2,4,5,7,6\n"
    )
    Path("bar.perianiso").write_text(json.dumps(PROJECT))
    Path("link.csv").symlink_to("st.csv")
    Path("twin.csv").hardlink_to("st.csv")
    return snapshot()


@pytest.mark.parametrize(
    "command",
    [
        *(
            f"calibrate st.csv --density 7800 --fracture-energy 5 --image new.png {flag} st.csv"
            for flag in ("--csv", "--c-header", "--python-module", "--dispersion", "--fracture")
        ),
        "calibrate st.png --image st.png",
        "calibrate st.vtp --vtk st.vtp",
        "calibrate st.csv --csv out/../st.csv",
        "calibrate st.csv --csv link.csv",
        "calibrate link.csv --csv st.csv",
        "calibrate st.csv --csv twin.csv",
        "calibrate t.coupling.csv --match exact --csv t.csv",
        "calibrate si --neighborhood bonds.csv --csv bonds.csv",
        "calibrate out/block.data --horizon 2 --lammps out --csv new.csv",
        "calibrate bar.perianiso --csv bar.perianiso",
        "calibrate bar.perianiso --csv bar.csv",
        "batch out/summary.csv --out out",
        "batch si out/1_Si.csv --out out --bond-tables",
        "study horizon st.csv --csv st.csv",
        "study summary si st.png --csv new.csv --image st.png",
        "body bar.csv si --csv bar.csv",
        "body bar.perianiso --npz bar.csv",
        "body box t.particles.csv --csv t.csv",
        "body cube.inp si --csv nodes.csv",
        "body out/body.data si --density 2000 --lammps out",
    ],
)
def test_an_input_is_refused_as_an_output_and_nothing_is_written(shell, inputs, command):
    assert "is an input, and would be lost" in shell(command, 2).err
    assert snapshot() == inputs


def test_two_outputs_do_not_replace_each_other(shell):
    assert "Two flags write" in shell("calibrate si --csv a.txt --c-header ./a.txt", 2).err
    shell("calibrate si --horizon 2 --csv /dev/null --c-header /dev/null")


def test_what_an_earlier_command_read_or_wrote_can_be_replaced(shell, inputs):
    shell("inspect st.csv --save-as Mine")
    assert "Replaced Mine" in shell("inspect Mine --euler 30 0 0 --save-as Mine").err
    for _ in range(2):
        shell("calibrate si --horizon 2 --csv st.csv --lammps new/deck --c-header new/deck/a.h")
    assert Path("st.csv").read_text().startswith("bond,")
