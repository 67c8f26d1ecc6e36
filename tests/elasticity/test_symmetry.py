import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from perianiso_gui import Stiffness, preset
from perianiso_gui.elasticity import voigt
from perianiso_gui.elasticity.symmetry import SYMMETRY_CLASSES, form_of, symmetry_of
from tests.reference import MATERIALS

# As the paper classes its eight materials.
CLASSES = {
    "kio3": "triclinic",
    "coteo4": "monoclinic",
    "te2w": "orthotropic",
    "ta2c": "trigonal",
    "si": "tetragonal",
    "mon": "transversely isotropic",
    "spinel": "cubic",
    "pyroceram": "isotropic",
}


def turned(key, axis, degrees):
    turn = Rotation.from_rotvec(np.divide(axis, np.linalg.norm(axis)) * degrees, degrees=True)
    return voigt.rotated(preset(key).stiffness.matrix, turn.as_matrix())


@pytest.mark.parametrize("key", MATERIALS)
@pytest.mark.parametrize(("degrees", "axis"), [(0, 3), (120, 1), (240, 2)])
def test_presets_have_their_class_along_any_axis(key, degrees, axis):
    form = form_of(turned(key, [1, 1, 1], degrees))
    assert form.name == CLASSES[key]
    assert form.axis in (None, axis)


@pytest.mark.parametrize("key", ["ta2c", "si"])
def test_seven_constant_forms(key):
    matrix = turned(key, [0, 0, 1], 17).round(0)
    assert max(abs(matrix[0, 4]), abs(matrix[0, 5])) > 1
    assert symmetry_of(Stiffness(matrix)) == CLASSES[key]


def test_the_class_is_that_of_the_given_axes():
    assert symmetry_of(Stiffness(turned("spinel", [0, 0, 1], 45))) == "tetragonal"
    assert symmetry_of(Stiffness(turned("te2w", [0, 1, 0], 30))) == "monoclinic"
    assert symmetry_of(Stiffness(turned("spinel", [1, 2, 3], 30))) == "triclinic"


def test_tungsten_is_nearly_isotropic_but_cubic():
    matrix = SYMMETRY_CLASSES["cubic"].matrix({"C11": 522.4, "C12": 204.4, "C44": 160.8})
    assert symmetry_of(Stiffness(matrix)) == "cubic"


@given(st.sampled_from(list(CLASSES)), st.integers(-9, 9))
def test_the_unit_does_not_change_the_class(key, power):
    assert symmetry_of(Stiffness(preset(key).stiffness.matrix * 10.0**power)) == CLASSES[key]


def test_counts_of_independent_constants_are_the_papers():
    counts = [len(set(f.constants) - {f.optional_constant}) for f in SYMMETRY_CLASSES.values()]
    assert counts == [21, 13, 9, 6, 6, 5, 3, 2]
