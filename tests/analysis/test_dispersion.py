import numpy as np
import pytest

from perianiso_gui import InputError
from perianiso_gui.analysis.dispersion import dispersion
from tests.lattices import calibrated, listed, squared_frequencies
from tests.reference import MATERIALS


def test_the_wave_speeds_of_a_cubic_crystal_along_a_face_diagonal():
    c = np.array(MATERIALS["spinel"]["stiffness_gpa"]) * 1e9
    moduli = [(c[0, 0] - c[0, 1]) / 2, c[3, 3], (c[0, 0] + c[0, 1]) / 2 + c[3, 3]]
    waves = dispersion(calibrated("spinel", horizon=3), 3580.0, (2, 2, 0))
    assert waves.material_speeds == pytest.approx(np.sqrt(np.sort(moduli) / 3580))
    assert waves.wavenumbers[-1] == pytest.approx(np.pi * np.sqrt(2))


@pytest.mark.parametrize("direction", [(1, 0, 0), (0.3, -1, 0)])
@pytest.mark.parametrize(
    "calibration",
    [
        lambda: calibrated("kio3", horizon=3, spacing=(1e-6, 2e-6, 1e-6), rotation=(5, 10, 20)),
        lambda: calibrated("ply", plane="stress"),
        listed,
    ],
)
def test_curves_equal_the_sum_and_start_at_the_speeds_of_the_bonds(calibration, direction):
    waves = dispersion(calibration(), 3000.0, direction)
    k = np.outer(waves.wavenumbers, direction) / np.linalg.norm(direction)
    expected = squared_frequencies(calibration(), 3000.0, k)
    assert waves.frequencies**2 == pytest.approx(expected, abs=1e-9 * expected.max())
    assert waves.frequencies[1] / waves.wavenumbers[1] == pytest.approx(waves.bond_speeds, 1e-5)


def test_waves_stay_in_the_plane():
    with pytest.raises(InputError, match="third component"):
        dispersion(calibrated("ply", plane="stress"), 1600.0, (1, 0, 1))
