import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize

from perianiso_gui import Calibration, Lattice, Material, Setup, calibrate, preset
from perianiso_gui.analysis.youngs_modulus import YoungsModulus, worst_deviation
from tests.reference import MATERIALS


def textbook_modulus(stiffness, n):
    """Apply a unit stress along n, solve for the strain, and read off the stretch."""
    x, y, z = np.moveaxis(n / np.linalg.norm(n, axis=-1, keepdims=True), -1, 0)
    rows = (
        [x * x, y * y, z * z, y * z, x * z, x * y] if len(stiffness) == 6 else [x * x, y * y, x * y]
    )
    stress = np.array(rows)
    return 1 / np.sum(stress * np.linalg.solve(stiffness, stress), axis=0)


def brute_force(result):
    def percent(n):
        ratio = textbook_modulus(result.achieved, n) / textbook_modulus(result.target, n)
        return 100 * (ratio - 1)

    directions = np.random.default_rng(0).normal(size=(10_000, 3))
    start = directions[np.abs(percent(directions)).argmax()]
    return float(percent(minimize(lambda n: -abs(percent(n)), start, method="Nelder-Mead").x))


def test_cubic_moduli_equal_the_closed_forms():
    c11, c12, c44 = 252, 145, 142
    modulus = YoungsModulus(preset("spinel").stiffness.matrix)
    along_edge = (c11 - c12) * (c11 + 2 * c12) / (c11 + c12)
    along_diagonal = 3 * c44 * (c11 + 2 * c12) / (c11 + 2 * c12 + c44)
    directions = np.array([[1, 0, 0], np.ones(3) / np.sqrt(3)])
    assert modulus(directions) == pytest.approx([along_edge, along_diagonal])


@pytest.mark.parametrize("key", MATERIALS)
def test_worst_deviation_equals_a_brute_force_search(key):
    result = calibrate(Setup(preset(key), Lattice(horizon=4)))
    worst = worst_deviation(result)
    n = np.array(worst.direction)
    assert worst.percent == pytest.approx(brute_force(result), abs=1e-4)
    assert np.linalg.norm(n) == pytest.approx(1)
    assert worst.target_gpa == pytest.approx(textbook_modulus(result.target, n))
    assert worst.achieved_gpa == pytest.approx(textbook_modulus(result.achieved, n))


def with_bonds(setup, micromoduli):
    bonds = setup.lattice.neighborhood()
    return Calibration(setup, bonds, micromoduli(bonds), ("pinv",))


@given(st.integers(0, 10**6), st.sampled_from([None, "stress"]), st.sampled_from([1, 30, 1000]))
def test_no_direction_is_worse(seed, plane, fibre):
    random = np.random.default_rng(seed)
    root = random.normal(size=(6, 9))
    stiffness = root @ root.T
    stiffness[0, 0] *= fibre
    material = Material("fibre", stiffness, orientation=tuple(random.uniform(0, 180, 3)))
    setup = Setup(material, Lattice(horizon=2.5, plane=plane))
    result = with_bonds(setup, lambda bonds: 20 * random.random(len(bonds)) ** 8 + 1e-3)
    assert abs(worst_deviation(result).percent) >= abs(brute_force(result)) * (1 - 1e-5)


@pytest.mark.parametrize("plane", [None, "strain"])
@pytest.mark.parametrize("c", [1.0, 0.0, -1.0])
def test_bonds_that_cannot_carry_shear_have_no_modulus(plane, c):
    setup = Setup(preset("kio3"), Lattice(horizon=1, plane=plane))
    worst = worst_deviation(with_bonds(setup, lambda bonds: np.full(len(bonds), c)))
    assert (worst.percent, worst.achieved_gpa) == (-100, 0)
    assert np.isfinite(worst.direction).all()
    assert plane is None or worst.direction[2] == 0


def test_a_singular_stiffness_keeps_its_modulus_along_the_bonds():
    assert YoungsModulus(np.diag([5.0, 6, 7, 0, 0, 0]))(np.eye(3)) == pytest.approx([5, 6, 7])
