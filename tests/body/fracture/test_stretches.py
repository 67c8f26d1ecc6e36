from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import perianiso_gui as pa
from perianiso_gui.body.verdict.verdict import body_verdict
from perianiso_gui.calibration.fracture_energies import FractureEnergies
from perianiso_gui.elasticity import rotation
from tests.body.bodies import STEEL, cloud, grid, grid_points, isotropic, ply, setup, tetrahedra

PLY, BEDDED = FractureEnergies((90_000, 280, 280)), FractureEnergies((40, 30, 15))
ROCK, EVEN = isotropic(30, 0.25), FractureEnergies((40, 40, 40))
X, Y, Z = np.eye(3)


def solved(body, material, energies, **options):
    plane = "stress" if body.dimension == 2 else None
    chosen = replace(setup(material, plane=plane), fracture_energies=energies)
    return pa.calibrate_body(body, chosen, **options)


def cut(result, normal, area, point=None):
    """The energy in J/m² that the pairs through a plane hold when they break."""
    point = result.points.mean(axis=0) if point is None else point
    (i, j), above = result.pairs.T, (result.points - point) @ normal > 1e-6
    lengths = np.linalg.norm(result.points[j] - result.points[i], axis=1)
    springs = result.omega * result.micromoduli * result.volumes[i] * result.volumes[j]
    held = 1e9 / 2 * springs * lengths * result.critical_stretches**2
    return held[above[i] != above[j]].sum() / area


def by_pair(result, numbers=None):
    pairs = np.sort(result.pairs if numbers is None else numbers[result.pairs], axis=1)
    return result.critical_stretches[np.lexsort(pairs.T)]


def halves(*counts):
    points = grid_points(*counts)
    return pa.Body(points, 1.0, 1 + (points[:, -1] > counts[-1] / 2))


def test_all_three_cuts_through_a_thin_bar_take_their_energies():
    result = solved(grid(24, 8, 8), ROCK, BEDDED)
    found = [cut(result, X, 64), cut(result, Y, 192), cut(result, Z, 192)]
    assert found == pytest.approx([40, 30, 15], rel=0.05)


@pytest.mark.parametrize("counts", [(14, 12, 12), (30, 16)])
@pytest.mark.parametrize(
    ("material", "energies", "expected"),
    [
        (ROCK, BEDDED, (40, 30, 15)),
        (ply(), PLY, (90_000, 280, 280)),
        (ply(90), PLY, (280, 90_000, 280)),
    ],
)
def test_a_cut_takes_the_named_energy(counts, material, energies, expected):
    result = solved(grid(*counts), material, energies)
    for normal, count, energy in zip(np.eye(3), counts, expected, strict=False):
        assert cut(result, normal, np.prod(counts) / count) == pytest.approx(energy, rel=0.001)


@pytest.mark.parametrize("counts", [(30, 30, 6), (40, 40)])
def test_a_ply_at_45_degrees_is_weak_along_its_fibres_from_edge_to_edge(counts):
    side, layers = counts[0], np.prod(counts[2:])
    notch = [(0, side / 2), (8, side / 2)]
    if len(counts) == 3:
        notch = [(*notch[0], 0), (*notch[1], 0), (*notch[1], 6), (*notch[0], 6)]
    whole, notched = (solved(grid(*counts), ply(45), PLY, cracks=c) for c in ([], [notch]))
    for normal, energy in ((X + Y, 90_000), (Y - X, 280)):
        for shift in (5.5, 10.5):
            point = whole.points.mean(axis=0) + shift * normal / 2
            area = np.sqrt(2) * (side - shift) * layers
            assert cut(whole, normal, area, point) == pytest.approx(energy, rel=0.05)
    # From the root of the notch to the far edge.
    area, root = np.sqrt(2) * side / 2 * layers, np.array([8.5, side / 2, 0])
    below = 280 * np.sqrt(2) * 8 * layers / area
    assert cut(notched, Y - X, area, root) - below == pytest.approx(280, rel=0.1)
    lattice = replace(whole.setup.lattice, horizon=3)
    bulk = pa.calibrate(replace(whole.setup, lattice=lattice)).critical_stretches
    assert 0.6 * bulk.min() < notched.critical_stretches.min()
    assert notched.critical_stretches.max() < 2 * bulk.max()


@pytest.mark.parametrize("counts", [(14, 14, 12), (24, 24)])
def test_a_particles_axes_turn_its_energies(counts):
    body = grid(*counts)
    turned = pa.Body(grid_points(*counts), 1.0, axes=rotation.about(2, 30))
    first, second = solved(body, ply(45), PLY), solved(turned, ply(15), PLY)
    np.testing.assert_allclose(first.critical_stretches, second.critical_stretches, rtol=1e-5)


@pytest.mark.parametrize("counts", [(8, 8, 28), (12, 28)])
def test_each_block_has_its_own_energy_and_an_interface_its_share(counts):
    body, up, area = halves(*counts), np.eye(3)[len(counts) - 1], np.prod(counts[:-1])
    options = {"materials": {2: ROCK}, "fracture_energies": {2: FractureEnergies((80, 80, 80))}}
    whole, weak = (solved(body, STEEL, EVEN, interface_toughness=f, **options) for f in (1, 0.25))
    for result in (whole, weak):
        assert cut(result, up, area, 7 * up) == pytest.approx(40, rel=0.05)
        assert cut(result, up, area, 21 * up) == pytest.approx(80, rel=0.05)
    assert cut(whole, up, area) == pytest.approx(60, rel=0.01)
    across = np.ptp(body.blocks[whole.pairs], axis=1) > 0
    ratios = weak.critical_stretches / whole.critical_stretches
    np.testing.assert_allclose(ratios, np.where(across, 0.5, 1))
    assert f"The {across.sum():,} pairs across interfaces" in body_verdict(weak).explanation


def test_plies_part_at_their_share_of_the_energy():
    result = solved(halves(14, 14, 12), ply(), PLY, materials={2: ply(90)}, interface_toughness=0.5)
    assert cut(result, Z, 14 * 14) == pytest.approx(140, rel=0.05)
    (plane,) = body_verdict(result).toughness.weakest
    assert plane.energy == pytest.approx(280, rel=0.01)


@pytest.mark.parametrize(("angle", "interface"), [(0, False), (180, False), (90, True)])
def test_grips_are_no_interface_but_turned_blocks_are(angle, interface):
    options = {
        "materials": {2: replace(STEEL, name="grip", orientation=(angle, 0, 0))},
        "fracture_energies": {2: FractureEnergies((400, 400, 400))},
    }
    result = solved(halves(6, 6, 8), STEEL, EVEN, interface_toughness=0.1, **options)
    assert (result.stretches.interface_pairs > 0) == interface
    assert ("changes nothing" in body_verdict(result).explanation) != interface


@settings(max_examples=25, deadline=None, derandomize=True)
@given(
    st.lists(st.floats(1, 3), min_size=3, max_size=3),
    st.lists(st.tuples(*[st.integers(1, 3)] * 3), max_size=1),
    st.tuples(*[st.floats(0, 90)] * 3),
)
def test_a_particle_solves_the_problem_of_a_lattice(energies, normals, angles):
    asked = FractureEnergies(energies, [(*normal, 2.0) for normal in normals])
    result = solved(cloud(7, 7, 7), replace(STEEL, orientation=angles), asked)
    laws, particle = result.stretches.laws, 171
    pairs = np.flatnonzero((result.pairs == particle).any(axis=1))
    pairs = pairs[np.argsort(result.pairs[pairs].sum(axis=1))]
    own = result.own_fit(particle)
    wanted = result.fits.wishes(result.bonds, pairs, result.setup.bounds)
    first, second = laws.wishes(result.bonds, pairs, wanted)
    found = np.sqrt(np.where(result.pairs[pairs, 0] == particle, first, second))
    if laws.coefficients[laws.rows[particle], 0] > 0.51 * np.median(laws.coefficients[:, 0]):
        np.testing.assert_allclose(found, own.critical_stretches, rtol=1e-4)
    assert np.isfinite(result.critical_stretches).all()
    assert result.critical_stretches.min() > 0


@pytest.mark.parametrize("angle", [0, 30, 45])
def test_far_from_surfaces_the_stretches_are_those_of_the_lattice(angle):
    result = solved(grid(21, 21), ply(angle), PLY)
    lattice = pa.calibrate(replace(result.setup, lattice=replace(result.setup.lattice, horizon=3)))
    middle = (result.pairs == 220).any(axis=1) & (result.micromoduli > 0)
    expected = lattice.critical_stretches[lattice.micromoduli > 1e-9 * lattice.micromoduli.max()]
    found = np.sort(result.critical_stretches[middle])
    np.testing.assert_allclose(found, np.sort(expected), rtol=2e-3)


@pytest.mark.parametrize(
    ("body", "material", "energies"),
    [(grid(9, 8, 7), ply(45), PLY), (cloud(7, 6, 6), ROCK, BEDDED), (cloud(12, 9), ply(), PLY)],
)
def test_renumbering_moving_and_rescaling_change_nothing(body, material, energies):
    numbers = np.random.default_rng(0).permutation(len(body))
    points = body.points[numbers, : body.dimension] * 1e-2 + 0.7
    moved = pa.Body(points, body.volumes[numbers] * 1e-2**body.dimension)
    first, second = solved(body, material, energies), solved(moved, material, energies)
    np.testing.assert_allclose(by_pair(second, numbers), 10 * by_pair(first), rtol=1e-4)


def test_stray_particles_and_negative_bonds_get_stretches_too():
    strays = [[30, 0, 0], [40, 0, 0], [40, 1, 0], *(grid_points(4, 4, 1) + 20)]
    body = pa.Body([*strays, *grid_points(7, 7, 7)], 1.0)
    signed = pa.Setup(ply(30), bounds=pa.Bounds(-np.inf), fracture_energies=PLY)
    for result in (
        solved(body, STEEL, FractureEnergies(planes=[(0, 0, 1, 40)])),
        solved(body, ply(), PLY),
        solved(tetrahedra(cells=(4, 3, 3)), ply(), FractureEnergies((1e30, 1e-30, 1))),
        pa.calibrate_body(body, signed),
    ):
        assert np.isfinite(result.critical_stretches).all()
        assert result.critical_stretches.min() > 0
        assert not result.reached[0]
        assert "weakest plane" in body_verdict(result).explanation


def test_no_energy_gives_no_stretches_and_half_of_them_is_refused():
    body = halves(5, 5, 6)
    result = solved(body, STEEL, None)
    assert (result.critical_stretches, body_verdict(result).toughness) == (None, None)
    for words, options in (
        ("Block 2 has no fracture energy", {"fracture_energies": {1: EVEN}}),
        ("no block 3", {"fracture_energies": {3: EVEN}}),
        ("needs a FractureEnergies", {"fracture_energies": {1: 40.0}}),
        ("toughness cannot be 0", {"interface_toughness": 0}),
        ("toughness cannot be nan", {"interface_toughness": np.nan}),
    ):
        with pytest.raises(pa.InputError, match=words):
            solved(body, STEEL, None, **options)


def test_the_verdict_names_each_materials_weakest_plane():
    options = {"materials": {2: ply(45)}, "fracture_energies": {2: PLY}}
    verdict = body_verdict(solved(halves(12, 12, 16), ROCK, BEDDED, **options))
    rock, fibres = verdict.toughness.weakest
    assert (rock.block, rock.energy, *rock.normal) == pytest.approx((1, 15, 0, 0, 1), abs=0.02)
    assert (fibres.block, fibres.energy) == pytest.approx((2, 280), rel=0.01)
    assert abs(fibres.normal @ (X + Y)) < 1e-3
    assert verdict.toughness.reached_share > 0.95
    assert not verdict.toughness.shortfalls
    assert "The weakest plane of ply (block 2) takes 280 J/m²" in verdict.explanation


def test_energies_out_of_reach_come_with_remedies_that_work():
    body, angle = grid(30, 30), np.degrees(np.arctan(1 / 3))
    verdict = body_verdict(solved(body, ply(angle), PLY))
    (short,) = verdict.toughness.shortfalls
    assert (verdict.level, short.asked, short.aligned_grid) == ("warning", 90_000, True)
    assert "No stiff bond lies close enough" in verdict.explanation
    assert short.horizon == 3.5  # the first that holds the bond (3, 1)
    assert solved(body, ply(angle), PLY, horizon=3.5).reached.mean() > 0.7
    lowered = FractureEnergies((short.limit, 280, 280))
    assert solved(body, ply(angle), lowered).reached.mean() > 0.7


def test_curved_fibres_are_offered_no_grid():
    points = grid_points(20, 20)
    body = pa.Body(points, 1.0, axes=[rotation.about(2, 2 * x) for x in points[:, 0]])
    (short,) = body_verdict(solved(body, ply(), PLY)).toughness.shortfalls
    assert not short.aligned_grid
    assert short.limit < 90_000


def test_energies_that_no_bonds_can_have_are_told_apart():
    asked = FractureEnergies((40, 40, 40), [(1, 1, 0, 200)])
    (short,) = body_verdict(solved(grid(8, 8, 8), STEEL, asked)).toughness.shortfalls
    assert "G is convex" in short.text
    assert 40 <= short.limit < 40 * np.sqrt(2)
