from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial import KDTree

import perianiso_gui as pa
from perianiso_gui.body.mechanics.forces import internal_forces
from perianiso_gui.elasticity import rotation
from tests.body.bodies import (
    STEEL,
    cloud,
    copper,
    grid,
    grid_points,
    isotropic,
    layered,
    ply,
    setup,
)

ANGLES = st.tuples(*[st.floats(0, 360)] * 3)


def table(result, numbers=None):
    """The micromoduli as a full matrix, under the given numbers of the particles."""
    i, j = (result.pairs if numbers is None else numbers[result.pairs]).T
    matrix = np.zeros((len(result.body),) * 2)
    matrix[i, j] = matrix[j, i] = result.micromoduli
    return matrix


def assert_alike(found, expected, share=1e-6):
    np.testing.assert_allclose(found, expected, rtol=0, atol=share * np.abs(expected).max())


@pytest.mark.parametrize("body", [grid(9, 7, 5), cloud(12, 9, 8), cloud(20, 20)])
@pytest.mark.parametrize("horizon", [1.5, 3, 4.2])
def test_the_pairs_are_those_of_a_tree(body, horizon):
    plane = "strain" if body.dimension == 2 else None
    result = pa.calibrate_body(body, setup(plane=plane), horizon_length=horizon)
    expected = KDTree(body.points).query_pairs(horizon * (1 + 1e-9))
    assert sorted(map(tuple, result.pairs.tolist())) == sorted(expected)
    lengths = np.linalg.norm(np.subtract(*body.points[result.pairs.T]), axis=1)
    np.testing.assert_allclose(result.omega, horizon / lengths)


@pytest.mark.parametrize(
    ("material", "match", "lattice", "bounds"),
    [
        (STEEL, "stiffness", {}, pa.Bounds()),
        (STEEL, "young", {"influence": "hat"}, pa.Bounds()),
        (STEEL, "young", {"influence": "constant"}, pa.Bounds(2.6e12, 5e12)),
        (copper(20, 35, 50), "exact", {"influence": "exp(-(r/delta)^2)"}, pa.Bounds()),
        (ply(30), "young", {}, pa.Bounds()),
        (ply(15), "young", {}, pa.Bounds()),
        (ply(10), "exact", {"plane": "stress"}, pa.Bounds()),
        (pa.preset("coteo4"), "young", {}, pa.Bounds()),
        (copper(), "young", {"influence": "constant"}, pa.Bounds(2e12, 4e12)),
        (layered(), "young", {}, pa.Bounds()),
        (ply(30), "stiffness", {}, pa.Bounds(-np.inf)),
        (pa.preset("coteo4"), "stiffness", {}, pa.Bounds()),
        (ply(30), "exact", {"plane": "stress", "thickness": 0.02}, pa.Bounds()),
        (pa.preset("kio3"), "stiffness", {"plane": "strain"}, pa.Bounds()),
    ],
)
def test_far_from_surfaces_the_micromoduli_are_those_of_a_lattice(material, match, lattice, bounds):
    chosen = replace(setup(material, match, horizon=3, spacing=1e-3, **lattice), bounds=bounds)
    dimension = chosen.lattice.dimension
    body = pa.Body(grid_points(*[13] * dimension) * 1e-3, 1e-3**dimension)
    result, expected = pa.calibrate_body(body, chosen), pa.calibrate(chosen)
    centre = len(body) // 2
    mine = (result.pairs == centre).any(axis=1)
    found = result.micromoduli[mine][np.argsort(result.pairs[mine].sum(axis=1))]
    assert_alike(found, expected.micromoduli, 1e-3)
    assert_alike(result.achieved[centre], expected.achieved, 1e-3)
    assert bounds.lower <= result.micromoduli.min() <= result.micromoduli.max() <= bounds.upper


@pytest.mark.parametrize("material", [ply(15), layered()])
def test_a_nearest_fit_is_the_same_in_a_renumbered_and_turned_body(material):
    body, angles = grid(7, 6, 5), (20, 35, 50)
    order, turn = np.random.default_rng(0).permutation(len(body)), rotation.from_bunge(angles)
    both = rotation.to_bunge(turn @ rotation.from_bunge(material.orientation))
    turned = pa.Material("turned", material.stiffness, orientation=both)
    first = pa.calibrate_body(body, setup(material, "young"))
    second = pa.calibrate_body(pa.Body(body.points[order] @ turn.T, 1.0), setup(turned, "young"))
    assert_alike(np.sort(second.micromoduli), np.sort(first.micromoduli), 1e-5)


def test_particles_whose_bonds_miss_a_strain_keep_a_finite_nearest_fit():
    strays = [[30, 0, 0], [40, 0, 0], [41, 0, 0], *(grid_points(4, 4, 1) + 20)]
    result = pa.calibrate_body(pa.Body([*strays, *grid_points(6, 6, 6)], 1.0), setup(ply(15)))
    alone = pa.calibrate_body(grid(6, 6, 6), setup(ply(15)))
    inside = result.pairs[:, 0] >= len(strays)
    assert np.isfinite(result.micromoduli).all()
    assert np.isfinite(result.coupling).all()
    assert_alike(np.sort(result.micromoduli[inside]), np.sort(alone.micromoduli), 1e-6)


def test_the_lattices_horizon_and_spacing_are_not_used():
    result = pa.calibrate_body(pa.Body(grid_points(5, 5, 5) * 2, 8.0), pa.Setup(STEEL))
    assert (result.spacing, result.horizon, result.horizon_length) == pytest.approx((2, 3, 6))


@settings(max_examples=10)
@given(st.integers(0, 99), st.booleans(), st.floats(-9, 3), ANGLES)
def test_renumbering_moving_rescaling_and_turning_change_nothing(seed, regular, exponent, angles):
    body, scale = grid(7, 6, 5) if regular else cloud(7, 6, 5, seed=seed), 10**exponent
    order, turn = np.random.default_rng(seed).permutation(len(body)), rotation.from_bunge(angles)
    other = pa.Body(
        (body.points[order] @ turn.T + [300, -70, 11]) * scale, body.volumes[order] * scale**3
    )
    turned = replace(ply(), orientation=angles)
    first, second = pa.calibrate_body(body, setup(ply())), pa.calibrate_body(other, setup(turned))
    assert_alike(table(second, order) * scale**4, table(first))
    assert_alike(second.fit_error_percent, first.fit_error_percent[order])


@pytest.mark.parametrize(
    ("counts", "plane", "angles"),
    [
        ((6, 5, 5), None, (20, 35, 50)),
        ((9, 8), "stress", (40, 0, 0)),
        ((9, 8), "strain", (5, 9, 0)),
    ],
)
def test_axes_orient_particles_as_angles_do_blocks(counts, plane, angles):
    body, turn = cloud(*counts), rotation.from_bunge(angles)
    points, half = body.points[:, : len(counts)], body.points[:, 0] > 3
    axes = np.where(half[:, None, None], turn, np.eye(3))
    turned = replace(ply(), orientation=rotation.to_bunge(turn @ rotation.about(2, 10)))
    chosen = setup(ply(10), plane=plane)
    by_axes = pa.calibrate_body(pa.Body(points, body.volumes, 1 + half, axes=axes), chosen)
    blocks = pa.Body(points, body.volumes, 1 + half)
    by_block = pa.calibrate_body(blocks, chosen, materials={2: turned})
    assert_alike(by_axes.micromoduli, by_block.micromoduli)
    assert_alike(by_axes.own_fit(len(body) - 1).target, by_block.target[-1])


def test_blocks_of_one_stiffness_have_no_interface():
    body = cloud(8, 5, 5)
    marked = pa.Body(body.points, body.volumes, 1 + (body.points[:, 0] > 4))
    same = replace(STEEL, name="grip", orientation=(10, 20, 30))
    found = pa.calibrate_body(marked, setup(), materials={2: same})
    assert_alike(found.micromoduli, pa.calibrate_body(body, setup()).micromoduli)


@pytest.mark.parametrize("interface", ["harmonic", "arithmetic"])
def test_a_pair_takes_the_mean_of_its_ends(interface):
    points = cloud(6, 5, 5).points
    body = pa.Body(points, 1.0, 1 + (points[:, 0] > 3))
    result = pa.calibrate_body(body, setup(), materials={2: isotropic(5, 0.2)}, interface=interface)
    own = np.zeros((len(body), len(body)))
    for i in range(len(body)):
        own[i, result.neighbors(i)] = result.own_fit(i).micromoduli
    expected = (own + own.T) / 2
    across = (body.blocks[:, None] != body.blocks) & (expected > 0) & (interface == "harmonic")
    expected[across] = (own * own.T)[across] / expected[across]
    assert_alike(table(result), expected, 1e-12)


def test_a_particles_own_fit_is_the_papers_on_its_bonds():
    result = pa.calibrate_body(cloud(7, 7, 7), setup(copper(20, 35, 50), "stiffness"))
    own = result.own_fit(171)
    listed = pa.Setup(own.setup.material, own.setup.lattice, solver="quadprog")
    # A list takes its longest bond for δ, which scales ω and so c.
    scale = own.neighborhood.lengths.max() / result.horizon_length
    assert_alike(own.micromoduli, pa.calibrate(listed).micromoduli * scale)
    assert own.status == "matched"
    corner = result.own_fit(0)
    assert corner.status == "nearest"
    miss = corner.excess_percent / np.sqrt(1 - (corner.cauchy_error_percent / 100) ** 2)
    assert result.fit_error_percent[0] == pytest.approx(miss)


def test_with_a_coupling_every_particle_has_its_material():
    body, material = cloud(7, 6, 5), copper(20, 35, 50)
    result = pa.calibrate_body(body, setup(material))
    assert_alike(result.achieved, np.broadcast_to(material.oriented.matrix, (len(body), 6, 6)))
    assert result.error_percent.max() < 1e-6
    strain = np.array([1.0, -2, 0.5, 3, 1, -1])
    u = body.points @ (strain / [1, 1, 1, 2, 2, 2])[[[0, 5, 4], [5, 1, 3], [4, 3, 2]]]
    work = -np.vdot(u, internal_forces(result, u, linear=True))
    assert work == pytest.approx(strain @ material.oriented.matrix @ strain * body.volumes.sum())


def test_the_figures_follow_the_micromoduli():
    result = pa.calibrate_body(grid(13, 13, 13), setup(isotropic(1, 0.25), "stiffness"))
    halved = replace(result, micromoduli=result.micromoduli / 2)
    assert result.error_percent[1098] < 1e-6
    assert halved.error_percent[1098] == pytest.approx(50)
    assert halved.coupling is None


@pytest.mark.parametrize("counts", [(12, 9), (12, 2), (60, 50)])
def test_a_flat_mesh_in_three_dimensions_has_its_thickness_in_its_volumes(counts):
    points = grid_points(*counts) * 1e-3
    plane = pa.calibrate_body(pa.Body(points, 1e-6), setup(plane="stress", thickness=0.005))
    layer = pa.Body(np.column_stack([points, np.full(len(points), 0.3)]), 5e-9)
    flat = pa.calibrate_body(layer, setup(plane="stress"))
    assert (flat.spacing, flat.thickness) == pytest.approx((1e-3, 0.005))
    assert_alike(flat.volumes, plane.volumes)
    assert_alike(np.sort(flat.micromoduli), np.sort(plane.micromoduli))
    assert flat.coupling.shape == (len(points), 3, 3)
    assert not flat.points[:, 2].any()


def test_a_result_is_read_only():
    result = pa.calibrate_body(grid(4, 4, 4), setup())
    arrays = [getattr(result, name) for name in dir(result) if not name.startswith("_")]
    arrays = [array for array in arrays if isinstance(array, np.ndarray)]
    assert len(arrays) > 10
    assert not any(array.flags.writeable for array in arrays)
