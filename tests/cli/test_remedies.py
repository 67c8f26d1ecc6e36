"""A refusal or a remedy in the shell is in the user's units, and names its flags."""

import json
import re
from pathlib import Path

import pytest

import perianiso_gui as pa

PLY = "E1 = 140 GPa\nE2 = 10 GPa\nG12 = 5 GPa\nnu12 = 0.3\nnu23 = 0.45\n"


@pytest.mark.parametrize(
    ("setup", "flag"),
    [
        ("coteo4 --horizon 3", "--horizon 3.5"),
        ("coteo4 --shape ellipsoid --semi-axes 2 3 3", "--semi-axes"),
        ("te2w --horizon 3 --unit-system mpa-mm --spacing 1", "--lower"),
        ("si --horizon 3 --upper 0.1", "--upper"),
        ("si --horizon 3 --lower 5 --upper 6", "--lower"),
        ("steel.txt --horizon 3", "--match exact"),
        ("ply.txt --horizon 3 --euler 30 0 0 --fracture-energies 90000 280 280", "--rotate 0 0 30"),
    ],
)
def test_every_remedy_names_flags_that_cure(shell, setup, flag):
    Path("ply.txt").write_text(PLY)
    before = shell(f"calibrate {setup} --json")
    remedies = re.findall(r"^Remedy: .*", before.err, re.MULTILINE)
    named = [re.fullmatch(r".*, with (--.*)\.", remedy)[1] for remedy in remedies]
    flags = next(flags for flags in named if flags.startswith(flag))
    result = json.loads(shell(f"calibrate {setup} {flags} --json").out)
    assert result["status"] == result.get("fracture_status", "matched") == "matched"
    if "Fits, but is unstable" in before.err:
        assert result["stable"]


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("calibrate si --horizon 15 --solver quadprog", "See --solver."),
        ("calibrate si --plane stress --rotate 10 0 0", "See --rotate."),
        ("calibrate si --lower 2 --upper 1", "See --upper."),
        ("body box si --horizon 0.5", "See --horizon and --horizon-length."),
        ("body box si --crack 1 2 3", "See --crack."),
    ],
)
def test_a_refusal_names_the_flag_at_fault(shell, command, words):
    assert shell(command, 2).err.endswith(f"{words}\n")


@pytest.mark.parametrize(
    ("command", "words"),
    [
        (
            "body box:12x5x5 si --pull y",
            "spans 4 mm along y, and each grip takes a horizon of 3 mm",
        ),
        ("body box:12x8x5 si --pull y --density 2000 --lammps deck", "three horizons, 9 mm"),
        ("body box:8x5x5 si --density 2000 --lammps deck", "spans 7 mm"),
        ("body box si --horizon-length 0.5", "horizon of 0.5 mm"),
        ("body box si --horizon-length -2", "cannot be -2 mm"),
        ("body box:9x9,spacing=-1 si --plane stress", "from 1e-12 to 1e+09 mm"),
        ("body twice.txt si", "coincide, at (1, 2, 0.5) mm"),
        ("body twice.txt si --plane stress", "z spans 2 mm"),
        ("calibrate si --spacing -3", "cannot be -3 mm"),
    ],
)
def test_a_refusal_is_in_the_chosen_units(capsys, shell, command, words):
    rows = ["1 2 0.5", "1 2 0.5", "2 2 0.5", "1 3 0.5", "1 2 2.5"]
    Path("twice.txt").write_text("".join(f"{row} 1 1\n" for row in rows))
    said = shell(f"{command} --unit-system mpa-mm", 0 if "8x5x5" in command else 2).err
    assert words in said and not re.search(r"\d m\b", said)


def test_a_projects_units_count_too(shell):
    project = {
        "format": "perianiso-project",
        "version": 2,
        "unit_system": "micro",
        "material": {"stiffness_gpa": pa.preset("si").stiffness.rows},
        "body": {"specimen": {"kind": "box", "size": [12, 5, 5], "spacing_m": 2e-6}},
    }
    Path("bar.perianiso").write_text(json.dumps(project))
    assert "spans 8 µm" in shell("body bar.perianiso --pull y", 2).err


def test_a_density_with_a_comma_is_never_guessed_in_silence(shell):
    assert "7850 or 7.85?" in shell("calibrate si --horizon 2 --density 7,850", 2).err
    said = shell("calibrate si --horizon 2 --density 7,850g/cm^3 --json")
    assert "decimal comma: 7850 kg/m^3" in said.err
    assert said.out == shell("calibrate si --horizon 2 --density 7850 --json").out
    assert "decimal comma: 1.25 m" in shell("body box:6x4x4,spacing=1,250 si").err
