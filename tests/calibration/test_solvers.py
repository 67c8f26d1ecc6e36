from dataclasses import replace

import numpy as np
import piqp
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from perianiso_gui import Bounds, InputError, Lattice, Material, Setup, calibrate, preset
from perianiso_gui.analysis.remedies import largest_lower_bound
from perianiso_gui.progress import Cancelled
from tests.calibration.cases import design, lattices, materials, setups
from tests.reference import MATERIALS, REFERENCE

COTEO4 = preset("coteo4")


def assert_solvers_agree(setup):
    newton, paper = (calibrate(replace(setup, solver=s)) for s in ("newton", "quadprog"))
    c = newton.micromoduli
    assert newton.solver == "newton"
    assert paper.solver in ("pinv", "quadprog")
    assert newton.status == paper.status
    assert np.abs(c - paper.micromoduli).max() <= 1e-8 * np.abs(c).max()
    for found in (c, paper.micromoduli):
        assert setup.bounds.lower <= found.min() <= found.max() <= setup.bounds.upper
    return newton


@settings(max_examples=150)
@given(setups())
def test_newton_and_quadprog_agree(setup):
    assert_solvers_agree(setup)


@given(materials, lattices, st.sampled_from([-1e-6, -1e-12, 0, 1e-12, 1e-6]))
def test_they_agree_on_the_edge_of_feasibility(material, lattice, beyond):
    edge = largest_lower_bound(Setup(material, lattice))
    assume(edge)
    result = assert_solvers_agree(Setup(material, lattice, Bounds(edge * (1 + beyond))))
    assert beyond > 1e-12 or result.status == "matched"


@pytest.mark.parametrize("key", MATERIALS)
def test_newton_gives_the_reference_micromoduli(key):
    expected = MATERIALS[key]["computed_at_defaults"]
    result = calibrate(Setup(preset(key), solver="newton"))
    c, figures = result.micromoduli, [expected[name] for name in ("c_min", "c_mean", "c_max")]
    assert [c.min(), c.mean(), c.max()] == pytest.approx(figures, abs=1e-6 * expected["c_max"])
    assert result.zero_bonds == expected["zero_bonds"]


def test_both_bounds_against_piqp():
    setup = Setup(COTEO4, Lattice(horizon=4), Bounds(0.01, 6.5), "newton")
    result = calibrate(setup)
    matrix, target = design(setup)
    axes, values, rows = np.linalg.svd(matrix, full_matrices=False)
    moments, ones = target @ axes[:, :15] / values[:15], np.ones(matrix.shape[1])
    peer = piqp.DenseSolver()
    peer.settings.eps_abs = peer.settings.eps_duality_gap_abs = 1e-11
    peer.settings.eps_rel = peer.settings.eps_duality_gap_rel = 1e-13
    equations = np.asfortranarray(rows[:15])
    peer.setup(
        np.eye(len(ones), order="F"), 0 * ones, equations, moments, x_l=ones / 100, x_u=6.5 * ones
    )
    assert peer.solve() == piqp.PIQP_SOLVED
    assert (result.micromoduli.min(), result.micromoduli.max()) == (0.01, 6.5)
    assert result.micromoduli == pytest.approx(peer.result.x, abs=1e-6)


@pytest.mark.parametrize("solver", ["newton", "quadprog"])
@pytest.mark.parametrize("horizon", [3, 4])
def test_c_scales_with_stress_over_the_fourth_power_of_length(solver, horizon):
    plain = calibrate(Setup(COTEO4, Lattice(horizon=horizon), solver=solver)).micromoduli
    stiff = Material("", COTEO4.stiffness.matrix * 1e9)
    tiny = calibrate(Setup(stiff, Lattice(horizon=horizon, spacing=1e-6), solver=solver))
    assert tiny.micromoduli / 1e33 == pytest.approx(plain, abs=1e-9 * plain.max())


@pytest.mark.parametrize(
    ("key", "horizon", "solver", "live", "steps"),
    [
        ("kio3", 4, "auto", False, ("pinv",)),
        ("kio3", 4, "quadprog", False, ("pinv",)),
        ("kio3", 4, "newton", False, ("newton",)),
        ("coteo4", 4, "auto", False, ("pinv", "quadprog")),
        ("coteo4", 4, "auto", True, ("newton",)),
        ("coteo4", 4, "quadprog", True, ("pinv", "quadprog")),
        ("coteo4", 6.2, "auto", False, ("newton",)),  # 1,020 bonds
        ("coteo4", 3, "auto", False, ("pinv", "nearest fit", "quadprog")),
        ("coteo4", 3, "newton", False, ("newton", "nearest fit", "newton")),
    ],
)
def test_the_result_names_what_ran(key, horizon, solver, live, steps):
    result = calibrate(Setup(preset(key), Lattice(horizon=horizon), solver=solver), live=live)
    assert (result.steps, result.solver) == (steps, steps[-1])


def test_a_large_neighborhood_has_the_closed_form():
    setup = Setup(COTEO4, Lattice(horizon=30))
    result = calibrate(setup)
    c = result.micromoduli
    assert len(c) == REFERENCE["bond_counts"]["sphere 30"]
    assert (
        round(result.error_percent, 4) == MATERIALS["coteo4"]["printed_in_paper"]["error_percent"]
    )
    # A c that fits and equals max(Xᵀλ, 0) for some λ is the one of least norm.
    columns = design(setup)[0].T
    multipliers = np.linalg.lstsq(columns[c > 0], c[c > 0], rcond=1e-10)[0]
    assert np.abs(np.maximum(columns @ multipliers, 0) - c).max() < 1e-8 * c.max()


def test_the_edge_of_feasibility_among_many_bonds():
    setup = Setup(COTEO4, Lattice(horizon=20))
    edge = largest_lower_bound(setup)
    result = calibrate(replace(setup, bounds=Bounds(edge)))
    assert (result.status, result.micromoduli.min()) == ("matched", edge)


def test_quadprog_is_refused_on_too_many_bonds():
    with pytest.raises(InputError, match=r"14,146 bonds.*newton") as refusal:
        calibrate(Setup(COTEO4, Lattice(horizon=15), solver="quadprog"))
    assert refusal.value.field == "solver"


@pytest.mark.parametrize("step", ["Solving with Newton's method", "Finding the nearest stiffness"])
def test_long_steps_can_be_cancelled(step):
    def cancel(share, name):
        if name == step:
            raise Cancelled

    with pytest.raises(Cancelled):
        calibrate(Setup(COTEO4, Lattice(horizon=3), solver="newton"), cancel)


@pytest.mark.parametrize(
    ("lower", "upper", "field"),
    [
        (2, 1, "upper"),
        (np.nan, 1, "lower"),
        (np.inf, np.inf, "lower"),
        (-1, 0, "upper"),
        (1e200, np.inf, "lower"),
        (0, 1e-200, "upper"),
    ],
)
def test_bad_bounds_name_their_field(lower, upper, field):
    with pytest.raises(InputError) as refusal:
        calibrate(Setup(COTEO4, bounds=Bounds(lower, upper)))
    assert refusal.value.field == field


@pytest.mark.parametrize("horizon", [3, 4])
@pytest.mark.parametrize("upper", [1e12, 1e300])
def test_a_distant_bound_changes_nothing(horizon, upper):
    setup = Setup(COTEO4, Lattice(horizon=horizon))
    bounded = assert_solvers_agree(replace(setup, bounds=Bounds(0, upper)))
    assert bounded.micromoduli == pytest.approx(calibrate(setup).micromoduli, abs=1e-8)
