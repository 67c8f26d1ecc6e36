import numpy as np
import pytest
from hypothesis import given
from scipy.optimize import lsq_linear

from perianiso_gui import Bounds, InputError, Lattice, Setup, calibrate, preset
from perianiso_gui.calibration import nearest, newton
from tests.calibration.cases import design, random_material, setups
from tests.reference import MATERIALS


@pytest.mark.parametrize("solver", ["newton", "quadprog"])
@pytest.mark.parametrize("key", MATERIALS)
def test_errors_by_horizon_equal_the_reference(key, solver):
    least = MATERIALS[key]["printed_in_paper"]["error_percent"]
    for horizon, error in MATERIALS[key]["computed_least_error_percent_by_horizon"].items():
        result = calibrate(Setup(preset(key), Lattice(horizon=float(horizon)), solver=solver))
        assert round(result.error_percent, 4) == error
        assert result.status == ("matched" if error == least else "nearest")


@given(setups())
def test_scipy_comes_no_nearer(setup):
    matrix, target = design(setup)
    c, bounds = calibrate(setup, live=True).micromoduli, setup.bounds
    if bounds.lower == bounds.upper:
        assert set(c) == {bounds.lower}
        return
    scale, norm = np.abs(c).max(), np.linalg.norm(target)
    limits = bounds.lower / scale, bounds.upper / scale
    theirs = scale * lsq_linear(matrix * scale / norm, target / norm, limits, "bvls").x.clip(
        *limits
    )
    assert (
        np.linalg.norm(matrix @ c - target)
        <= np.linalg.norm(matrix @ theirs - target) + 1e-9 * norm
    )


def test_bonds_in_one_line_share_their_load_with_least_norm():
    result = calibrate(Setup(preset("coteo4"), Lattice(horizon=3, influence="constant")))
    c = dict(zip(map(tuple, result.neighborhood.offsets.tolist()), result.micromoduli, strict=True))
    # Only Σ c|ξ| counts along a line, so the c of least norm is proportional to |ξ|.
    assert result.status == "nearest"
    assert c[0, 0, 1] > 0
    assert [c[0, 0, 2], c[0, 0, 3]] == pytest.approx([2 * c[0, 0, 1], 3 * c[0, 0, 1]])


def test_without_bounds_a_rank_deficient_lattice_gets_the_pseudoinverse():
    setup = Setup(preset("kio3"), Lattice(horizon=2), Bounds(-np.inf))
    matrix, target = design(setup)
    result = calibrate(setup)
    assert (result.status, result.steps) == ("nearest", ("pinv",))
    assert result.micromoduli == pytest.approx(np.linalg.pinv(matrix, 1e-12) @ target)


@pytest.mark.parametrize("bounds", [Bounds(), Bounds(1e-5, 3e-4), Bounds(-np.inf, 2e-3)])
def test_among_many_bonds_none_that_may_move_would_help(bounds):
    setup = Setup(random_material(1, 100), Lattice(horizon=15), bounds)
    matrix, target = design(setup)
    result = calibrate(setup)
    c = result.micromoduli
    pull = (target - matrix @ c) @ matrix / np.linalg.norm(matrix, axis=0) / np.linalg.norm(target)
    assert result.status == "nearest"
    assert pull[c < bounds.upper].max() < 1e-9
    assert pull[c > bounds.lower].min() > -1e-9


def test_a_search_that_stops_short_does_not_pass_for_nearest(monkeypatch):
    monkeypatch.setattr(nearest, "_ROUNDS", 1)
    monkeypatch.setattr(nearest, "_EXCHANGES", 3)
    with pytest.raises(InputError, match="rounding"):
        calibrate(Setup(preset("coteo4"), Lattice(horizon=3)))


def test_a_wrong_answer_from_newton_is_not_returned(monkeypatch):
    monkeypatch.setattr(newton.Dual, "hurry", lambda self, tick: True)
    monkeypatch.setattr(newton.Dual, "persist", lambda self, tick: 1.001 * self.c)
    with pytest.raises(InputError, match="rounding"):
        calibrate(Setup(preset("coteo4"), solver="newton"))
