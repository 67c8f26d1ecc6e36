import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from perianiso_gui import InputError
from perianiso_gui.elasticity import rotation

ANGLE = st.floats(-360, 360) | st.sampled_from([0, 90, 180, 1e-7, 180 - 1e-7])
AXIS = st.tuples(*3 * [st.integers(-3, 3)]).filter(any)


@given(st.tuples(ANGLE, ANGLE, ANGLE))
def test_bunge_angles_are_intrinsic_zxz(angles):
    expected = Rotation.from_euler("ZXZ", angles, degrees=True).as_matrix()
    assert rotation.from_bunge(angles) == pytest.approx(expected, abs=1e-12)


@given(AXIS, ANGLE)
def test_an_axis_and_angle_survive_as_bunge_angles(axis, degrees):
    vector = np.divide(axis, np.linalg.norm(axis)) * degrees
    expected = Rotation.from_rotvec(vector, degrees=True).as_matrix()
    turn = rotation.from_bunge(rotation.to_bunge(rotation.from_axis_angle(axis, degrees)))
    assert turn == pytest.approx(expected, abs=1e-11)
    again = rotation.from_axis_angle(*rotation.to_axis_angle(turn))
    assert again == pytest.approx(expected, abs=1e-10)


def test_plain_turns_have_plain_numbers():
    assert rotation.to_bunge(rotation.from_axis_angle((0, 0, 2), 30)) == (30, 0, 0)
    assert rotation.to_axis_angle(rotation.from_bunge((0, -30, 0))) == ((1, 0, 0), -30)
    with pytest.raises(InputError, match="axis"):
        rotation.from_axis_angle((0, 0, 0), 30)
