from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linprog

from perianiso_gui import Bounds, Lattice, Material, Setup, calibrate, preset, unit_system
from perianiso_gui.analysis import remedies
from perianiso_gui.analysis.remedies import Advice, advise, largest_lower_bound
from perianiso_gui.lattice.bond_list import BondList
from perianiso_gui.progress import Cancelled
from tests.calibration.cases import FIBRES, design
from tests.reference import MATERIALS

COTEO4, UNITS = preset("coteo4"), unit_system("gpa-m")


def advice_for(setup, units=UNITS):
    advice = advise(calibrate(setup, live=True), units)
    for remedy in advice.remedies:
        assert calibrate(remedy.setup, live=True).status == "matched"
    return advice


def labels(advice):
    return [remedy.label for remedy in advice.remedies]


@pytest.mark.parametrize("key", MATERIALS)
def test_the_largest_lower_bound_equals_the_reference(key):
    expected = MATERIALS[key]["computed_at_defaults"]["largest_lower_bound"]
    assert largest_lower_bound(Setup(preset(key))) == pytest.approx(expected, rel=1e-6)


def test_the_largest_lower_bound_under_an_upper_one_equals_a_linear_program():
    setup = Setup(COTEO4, Lattice(horizon=4), Bounds(0, 8))
    matrix, target = design(setup)
    axes, values, rows = np.linalg.svd(matrix, full_matrices=False)
    count = matrix.shape[1]
    program = linprog(
        -np.eye(count + 1)[-1],
        A_ub=np.c_[-np.eye(count), np.ones(count)],
        b_ub=np.zeros(count),
        A_eq=np.c_[rows[:15], np.zeros(15)],
        b_eq=target @ axes[:, :15] / values[:15],
        bounds=(0, 8),
    )
    assert largest_lower_bound(setup) == pytest.approx(-program.fun, rel=1e-6)


@pytest.mark.parametrize("horizon", [2, 3])
def test_there_is_no_lower_bound_where_zero_fails(horizon):
    assert largest_lower_bound(Setup(COTEO4, Lattice(horizon=horizon))) is None


def test_a_match_needs_no_advice():
    assert advice_for(Setup(preset("kio3"))) == Advice("", ())


@pytest.mark.parametrize("key", MATERIALS)
def test_the_smallest_horizon_equals_the_reference(key):
    errors = MATERIALS[key]["computed_least_error_percent_by_horizon"]
    first = next(horizon for horizon, error in errors.items() if error == errors["3.5"])
    assert labels(advice_for(Setup(preset(key), Lattice(horizon=1)))) == [f"Use horizon {first}"]


def test_a_distant_horizon_is_still_the_smallest():
    setup = Setup(
        Material("fibres", FIBRES, orientation=(2, 0, 0)), Lattice(horizon=3), solver="quadprog"
    )
    cured = advice_for(setup).remedies[0].setup
    smaller = replace(cured.lattice, horizon=cured.lattice.horizon - 0.5)
    assert cured.lattice.horizon > 11
    assert calibrate(replace(cured, lattice=smaller)).status == "nearest"


def test_half_axes_grow_in_proportion():
    advice = advice_for(Setup(COTEO4, Lattice("ellipsoid", semi_axes=(2, 1, 2))))
    a, b, c = advice.remedies[0].setup.lattice.semi_axes
    assert a == 2 * b == c


@pytest.mark.parametrize(
    ("system", "shown"), [("gpa-m", "0.0181 GPa/m⁴"), ("si", "1.81e+07 Pa/m⁴")]
)
def test_a_lower_bound_is_rounded_down_in_the_users_units(system, shown):
    advice = advice_for(Setup(COTEO4, bounds=Bounds(0.05)), unit_system(system))
    assert advice.remedies[0].label == f"Use lower bound {shown}"  # the edge is at 0.0181922
    assert advice.remedies[0].setup.bounds.lower == 0.0181
    assert shown in advice.text


def test_an_upper_bound_is_the_smallest_of_three_digits():
    cured = advice_for(Setup(COTEO4, bounds=Bounds(0, 0.3))).remedies[0].setup
    assert 1 < cured.bounds.upper == round(cured.bounds.upper, 2)
    tighter = replace(cured, bounds=Bounds(0, cured.bounds.upper - 0.01))
    assert calibrate(tighter, live=True).status == "nearest"


def test_two_changes_are_offered_when_one_is_not_enough():
    advice = advice_for(Setup(COTEO4, Lattice(horizon=2), Bounds(0.5, 3)))
    assert labels(advice) == ["Use horizon 3.5 and c ≥ 0 as the only bound"]


def test_it_says_when_no_horizon_can_help():
    # The Cauchy part has C12 = (C12 + 2 C44)/3 = 17 above C11 = 10, so C11 − C12 < 0.
    matrix = np.diag([9.0, 9, 9, 25, 25, 25]) + np.pad(np.ones((3, 3)), (0, 3))
    advice = advice_for(Setup(Material("cubic", matrix)))
    assert advice.text.startswith("No horizon can help")
    assert not advice.remedies


def test_a_list_of_bonds_has_no_horizon_to_change():
    advice = advice_for(Setup(COTEO4, Lattice(bond_list=BondList(np.eye(3), np.ones(3)))))
    assert advice == Advice("The list needs bonds in more directions.", ())


def test_the_search_can_be_cancelled_and_ends_in_time(monkeypatch):
    def cancel(share, step):
        raise Cancelled

    result = calibrate(Setup(COTEO4, Lattice(horizon=3)))
    with pytest.raises(Cancelled):
        advise(result, UNITS, cancel)
    monkeypatch.setattr(remedies, "_SECONDS", -1.0)
    assert "cut short" in advise(result, UNITS).text
