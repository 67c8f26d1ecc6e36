"""A direction is named only where the deviation of Young's modulus depends on it."""

import json

import numpy as np
import pytest
from matplotlib.text import Text

from perianiso_gui import Lattice, Material, Setup, calibrate, preset, unit_system
from perianiso_gui.analysis.assessment import assess
from perianiso_gui.analysis.studies.catalog import STUDIES
from perianiso_gui.cli.main import main
from perianiso_gui.report.figures import figures
from perianiso_gui.scene.studies.figures import page
from tests.lattices import isotropic

UNITS = unit_system("gpa-m")
PMMA = isotropic(3, 0.4)


def all_that_is_said(setup):
    result, study = calibrate(setup), STUDIES["youngs"].run(setup)
    said = [f"{name} {value}" for name, value, _ in figures(result, UNITS) if value]
    said += [assess(result, UNITS).verdict.explanation, *study.table().column("direction")]
    return "\n".join(said + [text.get_text() for text in page(study, UNITS).findobj(Text)])


@pytest.mark.parametrize(
    ("material", "plane"),
    [
        (Material("PMMA", PMMA), None),
        (Material("PMMA", PMMA), "stress"),
        (Material("PMMA", PMMA, orientation=(20, 35, 50)), "strain"),
        (Material("rounded", isotropic(200, 0.33).round()), None),
        (preset("ta2c"), "stress"),  # trigonal, with C66 rounded: isotropic in the plane
        (preset("pyroceram"), None),  # matched exactly
    ],
    ids=lambda value: getattr(value, "name", value),
)
def test_an_isotropic_material_has_no_worst_direction(material, plane):
    said = all_that_is_said(Setup(material, Lattice(horizon=3, plane=plane)))
    assert "Young's modulus" in said
    assert "worst" not in said and "along" not in said


def test_the_size_of_the_deviation_is_still_told():
    # Bonds have λ = μ = (C12 + 2·C44)/3, and then E = 2.5 μ.
    percent = 100 * (2.5 * (PMMA[0, 1] + 2 * PMMA[3, 3]) / 3 / 3 - 1)
    said = all_that_is_said(Setup(Material("PMMA", PMMA), Lattice(horizon=3)))
    assert f"Young's modulus {percent:+.2f} %" in said
    assert f"Young's modulus is {percent:.0f} % too high" in said
    assert f"{percent:.1f} % too stiff in every direction" in said
    assert f"achieved: {percent:+.1f} %" in said


@pytest.mark.parametrize(
    "setup",
    [
        Setup(preset("coteo4"), Lattice(horizon=3)),
        Setup(preset("ta2c"), Lattice(horizon=3)),
        Setup(Material("PMMA", PMMA), Lattice(horizon=1)),  # six bonds resist no shear
    ],
)
def test_a_deviation_that_varies_keeps_its_direction(setup):
    said = all_that_is_said(setup)
    assert "at worst\n    along (" in said and "the worst direction" in said


def test_the_shell_leaves_it_out_of_the_text_and_keeps_the_json_key(tmp_path, capsys):
    np.savetxt(path := tmp_path / "pmma.txt", PMMA)
    assert main(["calibrate", str(path), "--horizon", "3"]) == 0
    text = capsys.readouterr().out
    assert "+78.57 %" in text and "along" not in text and "worst" not in text
    assert main(["calibrate", str(path), "--horizon", "3", "--json"]) == 0
    direction = json.loads(capsys.readouterr().out)["young_deviation_direction"]
    assert np.linalg.norm(direction) == pytest.approx(1)
