import pytest

from perianiso_gui import Bounds, InputError, Lattice, Setup, preset, unit_system
from perianiso_gui.analysis.studies.catalog import STUDIES

STUDY, PYROCERAM, GPA = STUDIES["isotropic"], Setup(preset("pyroceram")), unit_system("gpa-m")


def test_the_papers_case():
    table = STUDY.run(PYROCERAM, **STUDY.paper["pyroceram"].values).table()
    # The paper prints 0.2435; the others come from a separate implementation.
    for key, expected in {
        "c_min": [0.062856, 0.23, 0.253469],
        "c_mean": [0.231388, 0.243502, 0.253469],
        "c_max": [0.377134, 0.386655, 0.253469],
    }.items():
        assert table.column(key) == pytest.approx(expected, abs=5e-7)


@pytest.mark.parametrize(("plane", "horizon"), [(None, 15), ("strain", 60)])
def test_the_textbook_constant_is_right_on_a_fine_lattice(plane, horizon):
    lattice = Lattice(horizon=horizon, spacing=0.01, plane=plane, thickness=0.3)
    assert STUDY.run(Setup(preset("pyroceram"), lattice)).textbook.error_percent < 0.5


def test_without_a_bound_the_setups_or_the_mean_is_taken():
    assert STUDY.run(PYROCERAM).bounded.micromoduli.min() == pytest.approx(0.231388, abs=5e-7)
    bounded = Setup(preset("pyroceram"), bounds=Bounds(lower=0.2))
    assert STUDY.run(bounded).bounded.micromoduli.min() == 0.2


def test_a_bound_too_high_and_an_anisotropic_material_draw_warnings():
    assert "Nearest fit" in STUDY.run(PYROCERAM, bound=0.3).findings(GPA)[-1].text
    assert "not isotropic" in STUDY.run(Setup(preset("si"))).findings(GPA)[1].text
    with pytest.raises(InputError, match="above zero"):
        STUDY.run(PYROCERAM, bound=-1)
