"""A figure that has no value is null in JSON, a dash in words and an empty cell in a table."""

import csv
import json
import re
from pathlib import Path

import numpy as np
import pytest

from perianiso_gui.calibration.matches import MATCHES
from perianiso_gui.cli.console import print_json

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
PLY = "E1 = 140 GPa\nE2 = 10 GPa\nG12 = 5 GPa\nnu12 = 0.3\nnu23 = 0.45\n"
TURNED = "ply.txt --euler 56 83 24 --horizon 1.8"


@pytest.fixture(autouse=True)
def ply(shell):
    Path("ply.txt").write_text(PLY)


def test_a_ratio_under_a_load_that_nothing_resists(shell):
    result = json.loads(shell(f"calibrate {TURNED} --json").out)
    assert np.linalg.matrix_rank(result["achieved_gpa"], rtol=1e-10) < 6
    model = result["achieved_moduli"]
    assert (model["E1_gpa"], model["nu12"], model["nu13"]) == (0, None, None)
    assert None not in result["target_moduli"].values()
    assert re.search(r"^ν12 +0.2235 +– +–$", shell(f"calibrate {TURNED}").out, re.MULTILINE)
    shell(f"study matches {TURNED} --csv curves.csv")
    with Path("curves.csv").open(encoding="utf-8-sig") as stream:
        rows = list(csv.DictReader(stream))
    assert all(row["poisson"] == "" for row in rows if float(row["young [GPa]"]) == 0)
    assert any(row["poisson"] == "" for row in rows)


def test_a_bulk_modulus_beside_a_strain_that_nothing_resists(shell):
    """Here the compliances of the free strain cancel exactly, if they are summed."""
    Path("ply.txt").write_text(PLY.replace("0.45", "0.4"))
    result = json.loads(shell("calibrate ply.txt --euler 25 15 45 --horizon 1.5 --json").out)
    compliance = np.linalg.pinv(result["achieved_gpa"], rtol=1e-11, hermitian=True)
    assert result["achieved_moduli"]["K_gpa"] == pytest.approx(1 / compliance[:3, :3].sum())


def test_json_has_null_at_any_depth(capsys):
    print_json({"a": [1.5, (np.inf, {"b": np.float64("nan")})], "c": -np.inf})
    assert json.loads(capsys.readouterr().out) == {"a": [1.5, [None, {"b": None}]], "c": None}


@pytest.mark.parametrize("match", MATCHES)
@pytest.mark.parametrize("horizon", [1, 1.5, 1.8, 2])
def test_seeded_materials_on_too_few_bonds(shell, match, horizon):
    random = np.random.default_rng(round(10 * horizon))
    root = random.normal(size=(6, 6))
    np.savetxt("triclinic.txt", 20 * (root @ root.T + 0.1 * np.eye(6)))
    for material in ("ply.txt", "ply.txt", "ply.txt --plane stress", "te2w", "triclinic.txt"):
        angles = " ".join(map(str, random.integers(0, 90, 3)))
        setup = f"{material} --euler {angles} --horizon {horizon}"
        said = [*shell(f"calibrate {setup} --match {match}")]
        result = json.loads(shell(f"calibrate {setup} --match {match} --json").out)
        if match == "stiffness":
            said += [*shell(f"study matches {setup} --csv all.csv"), Path("all.csv").read_text()]
        assert not re.search(r"(?i)\b(inf|nan)\b", "\n".join(said)), setup

        # The reference: the least-squares strain, wherever some strain does balance the load.
        stiffness, model = np.array(result["achieved_gpa"]), result["achieved_moduli"]
        compliance = np.linalg.pinv(stiffness, rtol=1e-11, hermitian=True)
        first, second = np.eye(len(stiffness))[:2]
        pressure = 1.0 * (np.arange(len(stiffness)) < (3 if len(stiffness) == 6 else 2))

        def carried(load, projection=stiffness @ compliance):
            return np.allclose(projection @ load, load, atol=1e-6)

        for key, load in (("E1_gpa", first), ("K_gpa", pressure)):
            expected = 1 / (load @ compliance @ load) if carried(load) else 0
            assert model[key] == pytest.approx(expected, rel=1e-5), setup
        if carried(first) and carried(second):
            assert model["nu12"] == pytest.approx(-compliance[0, 1] / compliance[0, 0], abs=1e-6)
        else:
            assert model["nu12"] is None, setup
