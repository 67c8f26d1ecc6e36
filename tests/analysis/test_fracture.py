import numpy as np
import pytest

from perianiso_gui import InputError
from perianiso_gui.analysis.fracture import critical_stretch, fracture
from tests.lattices import by_hand, calibrated, listed


def energy(calibration, stretch, normals):
    bonds = calibration.neighborhood
    load = 1e9 * bonds.omega * calibration.micromoduli * bonds.lengths * bonds.volumes
    return stretch**2 / 4 * load @ np.abs(bonds.vectors @ np.transpose(normals))


@pytest.mark.parametrize(
    ("plane", "textbook"),
    [(None, np.pi * 0.02**5 / 10), ("stress", 0.003 * 0.02**4 / 4)],
)
def test_constant_bonds_tend_to_the_textbook(plane, textbook):
    grid = {"horizon": 20, "spacing": 1e-3, "plane": plane, "thickness": 0.003}
    even = by_hand(
        lambda i, j, k: 7 + 0 * i, influence="constant", partial_volume="extended", **grid
    )
    assert 7e9 * textbook * critical_stretch(even, 50.0, (0, 1, 0)) ** 2 == pytest.approx(50, 0.01)


def test_the_energy_is_the_work_of_the_bonds_that_cross_the_plane():
    calibration = calibrated("kio3", horizon=3, spacing=(1e-3, 2e-3, 1e-3))
    bonds, stretch = calibration.neighborhood, critical_stretch(calibration, 10.0, (0, 5, 0))
    stored = 1e9 * bonds.omega * calibration.micromoduli * stretch**2 * bonds.lengths / 2
    # A bond that rises j layers crosses the plane from j particles of each column below it.
    crossings = np.maximum(bonds.offsets[:, 1], 0)
    work = np.sum(crossings * stored * bonds.volumes) * bonds.particle_volume
    assert work / (1e-3 * 1e-3) == pytest.approx(10)


@pytest.mark.parametrize("calibration", [lambda: calibrated("coteo4", horizon=4), listed])
def test_energy_by_direction(calibration):
    cracks = fracture(calibration(), 10.0, (1, 2, 3))
    cos, sin, zero = np.cos(cracks.angles), np.sin(cracks.angles), 0 * cracks.angles
    circles = ([cos, sin, zero], [zero, cos, sin], [sin, zero, cos])
    for curve, normals in zip(cracks.energies, circles, strict=True):
        expected = energy(calibration(), cracks.critical_stretch, np.transpose(normals))
        assert curve == pytest.approx(expected)
    normals = np.random.default_rng(0).normal(size=(20_000, 3))
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    sampled = energy(calibration(), cracks.critical_stretch, normals)
    assert cracks.weakest.energy <= sampled.min() < sampled.max() <= 1.001 * cracks.toughest.energy
    for plane in (cracks.weakest, cracks.toughest):
        unit = plane.normal / np.linalg.norm(plane.normal)
        assert plane.energy == pytest.approx(energy(calibration(), cracks.critical_stretch, unit))


def test_a_ply_splits_along_its_fibres():
    cracks = fracture(calibrated("ply", plane="stress"), 200.0, (1, 1, 0))
    assert cracks.weakest.normal == pytest.approx([0, 1, 0], abs=0.01)
    assert len(cracks.energies) == 1


def test_a_plane_that_no_bond_crosses_is_refused():
    with pytest.raises(InputError, match="No stiff bonds cross"):
        critical_stretch(by_hand(lambda i, j, k: k == 0, horizon=2), 1.0, (0, 0, 1))
