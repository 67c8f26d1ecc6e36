import numpy as np
import pytest

from perianiso_gui import Bounds, Lattice, Setup, calibrate, preset
from tests.reference import MATERIALS, bond_sum, error_percent


@pytest.mark.parametrize("key", MATERIALS)
def test_error_and_anisotropy_equal_the_papers(key):
    printed = MATERIALS[key]["printed_in_paper"]
    result = calibrate(Setup(preset(key)))
    bonds = result.neighborhood
    achieved = bond_sum(bonds.vectors, bonds.omega, bonds.volumes, result.micromoduli)
    target = np.array(MATERIALS[key]["stiffness_gpa"])
    assert result.status == "matched"
    assert round(error_percent(achieved, target), 4) == printed["error_percent"]
    assert round(result.error_percent, 4) == printed["error_percent"]
    assert round(result.cauchy_error_percent, 4) == printed["error_percent"]
    assert round(preset(key).stiffness.anisotropy_index, 4) == printed["anisotropy_index"]


@pytest.mark.parametrize("key", MATERIALS)
def test_micromoduli_equal_the_reference(key):
    expected = MATERIALS[key]["computed_at_defaults"]
    result = calibrate(Setup(preset(key)))
    c, tolerance = result.micromoduli, 1e-6 * expected["c_max"]
    by_offset = dict(zip(map(tuple, result.neighborhood.offsets.tolist()), c, strict=True))
    for offset, value in expected["micromodulus_at_offset"].items():
        assert by_offset[tuple(map(int, offset.split(",")))] == pytest.approx(value, abs=tolerance)
    figures = [expected["c_min"], expected["c_mean"], expected["c_max"]]
    assert [c.min(), c.mean(), c.max()] == pytest.approx(figures, abs=tolerance)
    assert result.zero_bonds == expected["zero_bonds"]
    assert result.steps == (("pinv", "quadprog") if expected["needs_qp"] else ("pinv",))


def test_lower_bound_on_the_isotropic_case():
    setup = Setup(preset("pyroceram"), Lattice(influence="constant"), Bounds(lower=0.23))
    c = calibrate(setup).micromoduli
    assert c.min() == 0.23
    assert round(c.mean(), 4) == 0.2435  # printed in the paper
