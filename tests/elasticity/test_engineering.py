import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from perianiso_gui import InputError, Stiffness, preset
from perianiso_gui.elasticity.engineering import ENGINEERING_FORMS
from perianiso_gui.elasticity.symmetry import form_of

PLY = {"E1": 181, "E2": 10.3, "G12": 7.17, "nu12": 0.28, "nu23": 0.4}


@given(st.floats(1e-3, 1e3), st.floats(-0.9, 0.499))
def test_isotropic_moduli(young, poisson):
    stiffness = Stiffness(ENGINEERING_FORMS["isotropic"].matrix({"E": young, "nu": poisson}))
    textbook = (young / (3 - 6 * poisson), young / (2 + 2 * poisson))
    for moduli in (stiffness.voigt_moduli, stiffness.reuss_moduli, stiffness.hill_moduli):
        assert moduli == pytest.approx(textbook)
        assert (moduli.young, moduli.poisson) == pytest.approx((young, poisson), abs=1e-9)


def test_the_bounds_of_a_cubic_crystal():
    stiffness, difference, c44 = preset("spinel").stiffness, 252 - 145, 142
    assert stiffness.voigt_moduli.shear == pytest.approx((difference + 3 * c44) / 5)
    assert stiffness.reuss_moduli.shear == pytest.approx(5 / (4 / difference + 3 / c44))


def test_a_ply_has_the_reduced_stiffness_of_laminate_theory():
    stiffness = Stiffness(ENGINEERING_FORMS["ply"].matrix(PLY))
    d = 1 - 0.28**2 * 10.3 / 181
    q = np.array([[181 / d, 0.28 * 10.3 / d, 0], [0.28 * 10.3 / d, 10.3 / d, 0], [0, 0, 7.17]])
    assert stiffness.in_plane("stress") == pytest.approx(q)
    form = form_of(stiffness.matrix)
    assert (form.name, form.axis) == ("transversely isotropic", 1)


def test_orthotropic_constants_read_back():
    form, matrix = ENGINEERING_FORMS["orthotropic"], preset("te2w").stiffness.matrix
    assert form.matrix(form.constants_of(matrix)) == pytest.approx(matrix)


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("E2", 0, "greater than zero"),
        ("nu12", 5, "4.192"),
        ("nu23", 1, "ν23"),
        ("nu12", 3, "Together"),
    ],
)
def test_unstable_constants_are_refused(name, value, message):
    with pytest.raises(InputError, match=message):
        ENGINEERING_FORMS["ply"].matrix(PLY | {name: value})
