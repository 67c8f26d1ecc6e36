import itertools
import weakref

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from perianiso_gui import InputError, Lattice
from perianiso_gui.lattice.bond_list import BondList


@given(st.tuples(*[st.floats(-360, 360)] * 3))
def test_bonds_turn_by_rx_ry_rz(angles):
    bonds = Lattice(horizon=2, spacing=0.5, rotation=angles).neighborhood()
    turn = Rotation.from_euler("XYZ", angles, degrees=True)
    assert bonds.vectors == pytest.approx(turn.apply(0.5 * bonds.offsets), abs=1e-12)
    assert np.array_equal(bonds.vectors, -bonds.vectors[::-1])


def test_a_cuboid_has_its_own_half_edge_along_each_axis():
    bonds = Lattice("cuboid", semi_axes=(1, 3.5, 2), influence="inverse").neighborhood()
    box = itertools.product(range(-1, 2), range(-3, 4), range(-2, 3))
    assert bonds.offsets.tolist() == [list(point) for point in box if any(point)]
    assert bonds.omega == pytest.approx(3.5 / bonds.lengths)


def test_unequal_spacings_keep_the_horizon_a_sphere():
    bonds = Lattice(horizon=3, spacing=(0.2, 0.1, 0.3)).neighborhood()
    expected = [
        [i, j, k]
        for i, j, k in itertools.product(range(-6, 7), repeat=3)
        if 0 < (2 * i) ** 2 + j**2 + (3 * k) ** 2 <= 36
    ]
    assert bonds.offsets.tolist() == expected
    assert bonds.vectors == pytest.approx(np.array(expected) * [0.2, 0.1, 0.3])
    assert bonds.lengths == pytest.approx(np.linalg.norm(bonds.vectors, axis=1))
    assert bonds.volumes == pytest.approx(0.006)


@pytest.mark.parametrize(("rule", "count"), [("inside", 122), ("extended", 178)])
def test_partial_volumes_shrink_across_the_horizon(rule, count):
    bonds = Lattice(horizon=3, spacing=0.1, partial_volume=rule).neighborhood()
    assert len(bonds) == count
    assert bonds.volumes == pytest.approx(1e-3 * np.minimum((0.35 - bonds.lengths) / 0.1, 1))


def test_a_neighbor_without_volume_is_no_bond():
    # The sphere of 3 has 122 bonds, of which 30 are exactly 3 long.
    assert len(Lattice(horizon=2.5, partial_volume="extended").neighborhood()) == 92


def test_a_plane_lattice_is_one_layer_with_a_thickness():
    bonds = Lattice(horizon=3, spacing=0.1, plane="stress", thickness=0.02).neighborhood()
    assert len(bonds) == 28  # Gauss's circle problem, less the centre
    assert not bonds.vectors[:, 2].any()
    assert bonds.volumes == pytest.approx(2e-4)


def test_the_limit_holds_in_a_plane_and_for_a_box():
    for lattice in (Lattice(horizon=800, plane="strain"), Lattice("cube", horizon=63)):
        with pytest.raises(InputError, match=r"2,000,000 bonds, and this neighborhood has 2,0"):
            lattice.neighborhood()


def test_listed_bonds_count_in_the_shortest_and_reach_to_the_longest():
    listed = BondList([[0.2, 0, 0], [0, 0.6, 0]], [1, 2])
    bonds = Lattice(influence="r + 10*delta", rotation=(0, 0, 90), bond_list=listed).neighborhood()
    assert bonds.omega == pytest.approx([31, 33])
    assert bonds.vectors.tolist() == [[0, 0.2, 0], [-0.6, 0, 0]]
    assert bonds.offsets is None


@pytest.mark.parametrize(
    ("options", "field"),
    [
        ({"horizon": 0.9}, "horizon"),
        ({"horizon": np.nan}, "horizon"),
        ({"horizon": 0.5, "partial_volume": "extended"}, "horizon"),
        ({"shape": "cuboid", "semi_axes": (0.5, 0.5, 0.5)}, "semi_axes"),
        ({"shape": "ball"}, "shape"),
        ({"spacing": 0}, "spacing"),
        ({"spacing": (1, 2)}, "spacing"),
        ({"spacing": (1, 1, 1e-6)}, "spacing"),
        ({"rotation": (0, np.inf, 0)}, "rotation"),
        ({"horizon": 1, "influence": "hat"}, "influence"),
        ({"shape": "cube", "partial_volume": "inside"}, "partial_volume"),
        ({"plane": "flat"}, "plane"),
        ({"plane": "stress", "thickness": -1}, "thickness"),
        ({"plane": "stress", "rotation": (10, 0, 0)}, "rotation"),
        ({"plane": "stress", "bond_list": BondList([[1, 0, 1]], [1])}, "bond_list"),
    ],
)
def test_bad_input_names_its_field(options, field):
    with pytest.raises(InputError) as refusal:
        Lattice(**options).neighborhood()
    assert refusal.value.field == field


def test_equal_lattices_share_their_bonds_and_keep_none_alive():
    bonds = Lattice(horizon=2.75).neighborhood()
    assert Lattice(horizon=2.75).neighborhood() is bonds
    assert Lattice(horizon=2.75, spacing=2).neighborhood() is not bonds
    held = weakref.ref(bonds)
    del bonds
    assert held() is None
