import tracemalloc

import numpy as np
import pytest

import perianiso_gui as pa
from perianiso_gui.body.geometry import memory
from tests.body.bodies import STEEL, grid, grid_points, setup

POINTS = grid_points(3, 3, 3)


def with_value(array, index, value):
    changed = np.array(array, dtype=float)
    changed[index] = value
    return changed


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"points": np.zeros((0, 3))}, "shape"),
        ({"points": [1.0, 2.0, 3.0]}, "shape"),
        ({"points": np.zeros((27, 4))}, "shape"),
        ({"points": [[0, 0, 0], [1, 1]]}, "not a table of numbers"),
        ({"points": with_value(POINTS, (4, 1), np.nan)}, "Particle 5 lies at"),
        ({"volumes": [1.0, 2.0]}, "there are 27 particles"),
        ({"volumes": "large"}, "not a table of numbers"),
        ({"volumes": with_value(np.ones(27), 6, 0)}, "Particle 7 has a volume of 0"),
        ({"volumes": with_value(np.ones(27), [2, 9], -1)}, "Particle 3 .* 1 more is like it"),
        ({"volumes": with_value(np.ones(27), 0, np.inf)}, "Particle 1 has a volume of inf"),
        ({"blocks": with_value(np.ones(27), 1, 1.5)}, "Particle 2 is in block 1.5"),
        ({"axes": np.zeros((27, 3))}, "shape"),
        ({"axes": np.diag([1, 1, -1])}, "Particle 1 has the axes"),
        ({"axes": 2 * np.eye(3)}, "unit length"),
    ],
)
def test_a_bad_body(arguments, words):
    with pytest.raises(pa.InputError, match=words):
        pa.Body(**{"points": POINTS, "volumes": 1.0, **arguments})


def test_rounded_axes_become_a_rotation():
    axes = pa.Body(POINTS, 1, axes=[[0.86603, -0.5, 0], [0.5, 0.86603, 0], [0, 0, 1]]).axes[0]
    np.testing.assert_allclose(axes.T @ axes, np.eye(3), atol=1e-14)


@pytest.mark.parametrize(
    ("body", "lattice", "options", "words"),
    [
        (pa.Body(with_value(POINTS, 20, POINTS[3]), 1), {}, {}, "Particles 4 and 21 coincide"),
        (pa.Body([[1, 2, 3]], 1), {}, {}, "one point"),
        (grid(4, 4), {}, {}, "Choose a plane model"),
        (grid(4, 4, 1), {}, {}, "Choose a plane model"),
        (grid(4, 1, 4), {"plane": "stress"}, {}, "Turn the mesh"),
        (grid(4, 4, 2), {"plane": "stress"}, {}, "one layer"),
        (grid(3, 3, 3), {}, {"materials": {7: STEEL}}, "no block 7. Use one of: 1"),
        (grid(3, 3, 3), {}, {"materials": {1: "steel"}}, "needs a Material"),
        (grid(3, 3, 3), {}, {"interface": "mean"}, "harmonic, arithmetic"),
        (grid(3, 3, 3), {}, {"horizon": 3, "horizon_length": 3}, "not both"),
        (grid(3, 3, 3), {}, {"horizon": np.nan}, "cannot be nan"),
        (grid(3, 3, 3), {}, {"horizon_length": -1}, "cannot be -1"),
        (grid(3, 3, 3), {}, {"horizon_length": 0.003}, "No two particles"),
        (grid(3, 3, 3), {}, {"cracks": [[(0, 0), (1, 1)]]}, "only a plane model"),
        (grid(3, 3, 3), {"shape": "cube"}, {}, "the shape cube"),
        (grid(3, 3, 3), {"rotation": (0, 0, 30)}, {}, "turned lattice"),
        (grid(3, 3, 3), {"partial_volume": "inside"}, {}, "partial volumes"),
        (grid(3, 3, 3), {"bond_list": pa.BondList([[1, 0, 0]], [1])}, {}, "list of bonds"),
        (grid(3, 3, 3), {"influence": "1/(r-2)"}, {}, "not finite"),
        (grid(3, 3, 3), {"influence": "-r"}, {}, "zero or negative"),
    ],
)
def test_a_bad_calibration(body, lattice, options, words):
    with pytest.raises(pa.InputError, match=words):
        pa.calibrate_body(body, setup(**lattice), **options)


def test_too_many_pairs_are_refused_before_they_are_counted(monkeypatch):
    monkeypatch.setattr(memory, "usable_memory", lambda: 8e9)
    pa.calibrate_body(grid(3, 3, 3), setup())
    body, steps = grid(50, 50, 40), []
    tracemalloc.start()
    with pytest.raises(pa.InputError, match=r"about [45],\d{3},\d{3},\d{3} pairs.* 8.0 GB are"):
        pa.calibrate_body(body, setup(), lambda _, step: steps.append(step), horizon_length=3000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 300 * len(body)
    assert "Counting the pairs" not in steps


def test_the_memory_of_this_machine_is_known():
    assert 1e8 < memory.usable_memory() < 1e14
