"""Plane models, partial volumes, unequal spacings and listed bonds, through the solvers."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import nnls

from perianiso_gui import Bounds, InputError, Lattice, Material, Setup, calibrate, preset
from perianiso_gui.lattice.bond_list import BondList
from tests.reference import MATERIALS, bond_sum, error_percent

IN_PLANE = np.ix_([0, 1, 5], [0, 1, 5])
#: A carbon-fibre ply, in GPa.
E1, E2, G12, NU12, NU23 = 181.0, 10.3, 7.17, 0.28, 0.45


def solid(e1, e2, g12, nu12, nu23, orientation=(0, 0, 0)):
    """Transversely isotropic about e1."""
    compliance = np.diag([1 / e1, 1 / e2, 1 / e2, 2 * (1 + nu23) / e2, 1 / g12, 1 / g12])
    compliance[0, 1:3] = compliance[1:3, 0] = -nu12 / e1
    compliance[1, 2] = compliance[2, 1] = -nu23 / e2
    return Material("solid", np.linalg.inv(compliance), orientation=orientation)


def isotropic(e, nu):
    return solid(e, e, e / (2 + 2 * nu), nu, nu)


def summed(result):
    bonds = result.neighborhood
    return bond_sum(bonds.vectors, bonds.omega, bonds.volumes, result.micromoduli)


def ply_stiffness(degrees):
    """The transformed reduced stiffness of laminate theory."""
    q11, q22, q12 = np.array([E1, E2, NU12 * E2]) / (1 - NU12**2 * E2 / E1)
    c, s = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    strain = np.array(
        [[c * c, s * s, c * s], [s * s, c * c, -c * s], [-2 * c * s, 2 * c * s, c * c - s * s]]
    )
    return strain.T @ np.array([[q11, q12, 0], [q12, q22, 0], [0, 0, G12]]) @ strain


@pytest.mark.parametrize(
    ("plane", "nu", "factor"), [("stress", 1 / 3, 9), ("strain", 1 / 4, 48 / 5)]
)
def test_an_isotropic_plate_tends_to_the_textbook_constant(plane, nu, factor):
    e, h, dx, horizon = 70.0, 0.003, 0.001, 60
    lattice = Lattice(horizon=horizon, spacing=dx, influence="1/r", plane=plane, thickness=h)
    result = calibrate(Setup(isotropic(e, nu), lattice))
    assert result.error_percent < 1e-9
    # Under ω = 1/r the c of least norm is uniform. For ω = 1, c = factor·E/(πhδ³) gives
    # ∫c r² dr; the same integral of c·Δx/r is reached by 2δ/(3Δx) times that c.
    textbook = factor * e / (np.pi * h * (horizon * dx) ** 3)
    assert result.micromoduli == pytest.approx(textbook * 2 * horizon / 3, rel=0.01)


@pytest.mark.parametrize(
    ("plane", "nu", "factor"), [("stress", 1 / 3, 9), ("strain", 1 / 4, 48 / 5)]
)
def test_the_textbook_constant_gives_the_plate_its_stiffness(plane, nu, factor):
    c = factor * 70 / (np.pi * 2 * 60**3)
    lattice = Lattice(horizon=60, influence="constant", plane=plane, thickness=2)
    assert calibrate(Setup(isotropic(70, nu), lattice, Bounds(c, c))).error_percent < 0.5


@pytest.mark.parametrize(("plane", "nu"), [("stress", 1 / 4), ("strain", 1 / 3)])
def test_any_other_poisson_ratio_breaks_cauchys_relation(plane, nu):
    result = calibrate(Setup(isotropic(70, nu), Lattice(plane=plane)))
    assert result.status == "matched"
    assert result.error_percent == pytest.approx(result.cauchy_error_percent)
    assert result.error_percent > 3


@pytest.mark.parametrize("solver", ["newton", "quadprog"])
@pytest.mark.parametrize(("degrees", "horizon"), [(0, 3), (30, 6), (45, 3)])
def test_a_ply_in_plane_stress(degrees, horizon, solver):
    ply = solid(E1, E2, G12, NU12, NU23, (degrees, 0, 0))
    lattice = Lattice(horizon=horizon, plane="stress", thickness=0.125)
    result = calibrate(Setup(ply, lattice, solver=solver))
    expected = ply_stiffness(degrees)
    assert result.target == pytest.approx(expected, abs=1e-9)
    expected[0, 1] = expected[1, 0] = expected[2, 2] = (expected[0, 1] + 2 * expected[2, 2]) / 3
    assert result.status == "matched"
    assert result.micromoduli.min() >= 0
    assert summed(result)[IN_PLANE] == pytest.approx(expected, abs=1e-8)


def test_fibres_off_the_axes_need_a_larger_horizon_or_a_turned_lattice():
    ply, lattice = solid(E1, E2, G12, NU12, NU23, (30, 0, 0)), Lattice(horizon=2, plane="stress")
    assert calibrate(Setup(ply, lattice)).status == "nearest"
    turned = calibrate(Setup(ply, replace(lattice, rotation=(0, 0, 30))))
    aligned = calibrate(Setup(replace(ply, orientation=(0, 0, 0)), lattice))
    assert turned.status == "matched"
    assert turned.micromoduli == pytest.approx(aligned.micromoduli)


def test_plane_strain_takes_rows_1_2_and_6():
    target = Setup(preset("kio3"), Lattice(plane="strain")).target
    assert target == pytest.approx(np.array(MATERIALS["kio3"]["stiffness_gpa"])[IN_PLANE])


@pytest.mark.parametrize(
    "options",
    [
        {"partial_volume": "inside"},
        {"partial_volume": "extended"},
        {"spacing": (1e-3, 1.5e-3, 0.7e-3)},
        {"rotation": (10, 20, 30), "shape": "cube"},
        {"influence": "exp(-(r/delta)^2)"},
    ],
)
def test_the_error_does_not_depend_on_the_discretisation(options):
    result = calibrate(Setup(preset("kio3"), Lattice(horizon=3, **options)))
    error = error_percent(summed(result), np.array(MATERIALS["kio3"]["stiffness_gpa"]))
    assert round(error, 4) == MATERIALS["kio3"]["printed_in_paper"]["error_percent"]


@pytest.mark.parametrize("horizon", [3, 4])
def test_a_grid_listed_bond_by_bond_gives_the_same_micromoduli(horizon):
    grid = calibrate(Setup(preset("coteo4"), Lattice(horizon=horizon, spacing=0.002)))
    bonds = BondList(grid.neighborhood.vectors, grid.neighborhood.volumes)
    listed = calibrate(Setup(preset("coteo4"), Lattice(bond_list=bonds)))
    assert listed.status == grid.status
    assert listed.micromoduli == pytest.approx(grid.micromoduli, abs=1e-8 * grid.micromoduli.max())


@pytest.mark.parametrize("solver", ["newton", "quadprog"])
@pytest.mark.parametrize(("count", "status"), [(1, "nearest"), (14, "nearest"), (90, "matched")])
def test_bonds_without_opposites(count, status, solver):
    random = np.random.default_rng(count)
    xi, volumes = random.normal(size=(count, 3)), random.uniform(0.5, 2, count)
    lattice = Lattice(influence="constant", bond_list=BondList(xi, volumes))
    result = calibrate(Setup(preset("kio3"), lattice, solver=solver))
    target, weights = result.target, np.outer(*[np.sqrt([1, 1, 1, 2, 2, 2])] * 2)
    columns = [(weights * bond_sum(xi, 1, volumes, c)).ravel() for c in np.eye(count)]
    least = bond_sum(xi, 1, volumes, nnls(np.transpose(columns), (weights * target).ravel())[0])
    assert result.status == status
    assert bond_sum(xi, 1, volumes, result.micromoduli) == pytest.approx(least, abs=1e-7)


def test_listed_bonds_that_cannot_be_compared_are_refused():
    bonds = BondList([[1e-15, 0, 0], [0, 1e15, 0]], [1e-55, 1e55])
    with pytest.raises(InputError, match="volumes"):
        calibrate(Setup(preset("si"), Lattice(influence="constant", bond_list=bonds)))
