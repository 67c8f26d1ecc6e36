"""The figures on docs/method/paper.md are those that the studies give today."""

import numpy as np
import pytest

from perianiso_gui import Lattice, Material, Setup, calibrate, preset
from perianiso_gui.analysis.studies.catalog import STUDIES
from perianiso_gui.elasticity import rotation
from tests.reference import MATERIALS, error_percent


@pytest.fixture
def page(pytestconfig):
    return " ".join((pytestconfig.rootpath / "docs/method/paper.md").read_text("utf-8").split())


def paper(key, name):
    case = STUDIES[key].paper[name]
    return STUDIES[key].run(case.setup, **case.values)


def line(*cells):
    return "| " + " | ".join(f"{c:.4f}" if isinstance(c, float) else str(c) for c in cells) + " |"


def test_the_summary(page):
    for row, entry in zip(paper("summary", "eight").table().rows, MATERIALS.values(), strict=True):
        name, symmetry, general, cauchy, index, error, obeying, _ = row
        printed = entry["printed_in_paper"]
        beside = printed["anisotropy_index"], index, printed["error_percent"], error
        assert line(name, symmetry, f"{general} / {cauchy}", *beside) in page
        assert obeying < 5e-5


def test_the_lower_bound(page):
    study = paper("isotropic", "pyroceram")
    for name, result in (("c ≥ 0", study.free), ("c ≥ 0.23", study.bounded)):
        c = result.micromoduli
        assert line(name, *(f"{value:.6f}" for value in (c.min(), c.mean(), c.max()))) in page
    assert f"18K/(πδ⁴) is {study.constant:.4f}" in page
    assert f"by {study.textbook.error_percent:.2f} %" in page


@pytest.mark.parametrize("name", STUDIES["symmetry"].paper)
def test_the_symmetry_checks(page, name):
    outcomes = paper("symmetry", name).outcomes
    largest = ", ".join(f"{round(outcome.largest, 4):g}" for outcome in outcomes)
    assert line(largest, ", ".join(outcome.symmetry for outcome in outcomes)) in page


def test_the_slips(page):
    gallery = STUDIES["gallery-horizon"].run(Setup(preset("kio3")), horizons=[3, 3.5])
    (missed,) = (result for result in gallery.calibrations if result.status == "nearest")
    assert missed.setup == Setup(preset("coteo4"), Lattice(horizon=3))
    assert f"no nearer than {missed.error_percent:.4f} %" in page

    spinel = calibrate(Setup(preset("spinel")), live=True)
    assert spinel.achieved[[0, 3], [1, 3]] == pytest.approx(143)
    printed = np.where(np.isclose(spinel.achieved, 143), 143.5, spinel.achieved)
    assert f"would give {error_percent(printed, spinel.target):.4f} %" in page

    assert (
        np.abs(rotation.from_xyz((90, -90, 90))).tolist() == np.abs(rotation.about(1, 90)).tolist()
    )
    matrix = preset("ta2c").stiffness.matrix
    matrix[5, 5] = 152.5
    setup = Setup(Material("Ta2C", matrix), Lattice("cube", 3))
    assert STUDIES["symmetry"].run(setup, angles=[120]).outcomes[0].largest < 1e-8
