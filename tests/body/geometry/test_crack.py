import numpy as np
import pytest

import perianiso_gui as pa
from perianiso_gui.body.verdict.verdict import body_verdict
from perianiso_gui.elasticity import rotation
from tests.body.bodies import cloud, grid, setup


def pairs_of(body, *cracks, plane=None):
    result = pa.calibrate_body(body, setup(plane=plane), horizon_length=3, cracks=cracks)
    return set(map(tuple, result.pairs.tolist()))


def wall(x, top):
    return np.array([(x, -1, -1), (x, top, -1), (x, top, 9), (x, -1, 9)], dtype=float)


def test_a_triangle_cuts_the_bonds_through_it():
    body, corners = cloud(7, 6, 5), np.array([(3, 0, 0), (4, 6, 1), (3.5, 1, 5)])
    whole, expected = pairs_of(body), set()
    for i, j in whole:
        sides = np.column_stack([*(corners[1:] - corners[0]), body.points[i] - body.points[j]])
        u, v, t = np.linalg.solve(sides, body.points[i] - corners[0])
        if min(u, v, 1 - u - v, t, 1 - t) > 0:
            expected.add((i, j))
    assert len(expected) > 100
    assert whole - pairs_of(body, corners) == expected


def test_a_line_cuts_a_plane_up_to_and_with_its_tip():
    body = grid(8, 8)
    whole = pairs_of(body, plane="stress")
    cut = whole - pairs_of(body, [(4, 0), (4, 3.5)], plane="stress")
    assert {(24, 32), (27, 35), (26, 36)} <= cut  # the last two run through the tip
    assert not {(28, 36), (27, 36), (16, 24)} & cut


def test_particles_on_a_crack_stay_with_its_front():
    body = grid(8, 4, 4)
    for corners, last in ((wall(3.5, 9), 3), (wall(3.5, 9)[::-1], 4)):
        pieces = body_verdict(pa.calibrate_body(body, setup(), cracks=[corners])).pieces
        assert ((pieces == pieces[0]) == (body.points[:, 0] < last)).all()


@pytest.mark.parametrize("corners", [wall(3.5, 2.5), wall(4, 2)])
def test_bonds_right_on_a_crack_do_not_depend_on_numbers_or_rounding(corners):
    body, turn = grid(8, 6, 4), rotation.from_bunge((17, 43, 71))
    order = np.random.default_rng(1).permutation(len(body))
    other = pa.Body(body.points[order] @ turn.T + 100.1, 1.0)
    found = pairs_of(other, corners @ turn.T + 100.1)
    assert {tuple(sorted(order[list(pair)])) for pair in found} == pairs_of(body, corners)


def test_the_faces_of_a_crack_are_calibrated_as_surfaces():
    cracked = pa.calibrate_body(grid(12, 5, 5), setup(), cracks=[wall(6, 9)])
    half = pa.calibrate_body(grid(6, 5, 5), setup())
    np.testing.assert_allclose(cracked.bond_stiffness[:150], half.bond_stiffness, atol=1e-6)
    assert cracked.cut_pairs == (len(pairs_of(grid(12, 5, 5))) - 2 * len(half.pairs),)


@pytest.mark.parametrize(
    ("corners", "words"),
    [
        ([(0, 0, 0)], "three or more"),
        ("crack", "three or more"),
        ([(0, 0), (np.nan, 1)], "not finite"),
        ([(1, 1), (1, 1)], "same point"),
        ([(0, 0, 0), (1, 1, 1), (2, 2, 2)], "no area"),
        ([(0, 0, 0), (1, 0, 0), (1, 1, 0.2), (0, 1, 0)], "not flat"),
        ([(0, 0, 0), (2, 0, 0), (0.5, 0.5, 0), (0, 2, 0)], "not convex"),
    ],
)
def test_a_bad_crack(corners, words):
    with pytest.raises(pa.InputError, match=words):
        pa.Crack(corners)
