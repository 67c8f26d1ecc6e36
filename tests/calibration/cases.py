"""Random setups, and the calibration problem written out for outside solvers."""

from dataclasses import replace

import numpy as np
from hypothesis import strategies as st

from perianiso_gui import Bounds, Lattice, Material, Setup, calibrate, preset
from tests.reference import MATERIALS

_W = np.sqrt([1, 1, 1, 2, 2, 2])
KELVIN = np.outer(_W, _W)
#: Fibres along e1, a thousand times as stiff as what lies between them.
FIBRES = np.diag([1000, 1, 1, 0.3, 0.4, 0.4]) + np.pad(0.3 * (1 - np.eye(3)), (0, 3))


def random_material(seed, ratio):
    """Triclinic, with Kelvin moduli from 1 to `ratio`."""
    axes = np.linalg.qr(np.random.default_rng(seed).normal(size=(6, 6))).Q
    return Material("random", axes * np.geomspace(1, ratio, 6) @ axes.T / KELVIN)


angles = st.tuples(*[st.sampled_from([0, 0, 45, 90]) | st.floats(-180, 180)] * 3)
materials = st.one_of(
    st.builds(replace, st.sampled_from(list(MATERIALS)).map(preset), orientation=angles),
    st.builds(random_material, st.integers(0, 10**6), st.sampled_from([2, 10, 1000])),
    st.builds(Material, st.just("fibres"), st.just(FIBRES), orientation=angles),
)
lattices = st.builds(
    Lattice,
    shape=st.sampled_from(["sphere", "cube", "cuboid", "ellipsoid"]),
    horizon=st.sampled_from([3.5, 3, 2.5, 2, 1.5]),  # a sphere up to 2 is rank-deficient
    semi_axes=st.sampled_from([(2, 2.5, 3), (3, 1, 2)]),
    spacing=st.sampled_from([1.0, 1e-6, (1.0, 1.2, 0.9)]),
    influence=st.sampled_from(["inverse", "constant", "hat", "power", "exp(-r^2)"]),
    rotation=angles,
)


@st.composite
def setups(draw):
    """With bounds of every kind, of a size at which they matter."""
    setup = Setup(draw(materials), draw(lattices), Bounds(-np.inf))
    c = np.abs(calibrate(setup).micromoduli)
    lower = c.mean() * draw(st.sampled_from([0, 0, 0.1, 0.6, -0.2, -np.inf]))
    upper = c.max() * draw(st.sampled_from([np.inf, np.inf, 2, 0.8, 0.3]))
    return replace(setup, bounds=Bounds(lower, max(lower, upper)))


def design(setup):
    """X and C of X c = C for a solid: 36 weighted rows, and a column for every bond."""
    bonds = setup.lattice.neighborhood()
    x, y, z = bonds.vectors.T
    zeta = np.array([x * x, y * y, z * z, y * z, x * z, x * y])
    load = 0.5 * bonds.omega * bonds.volumes / bonds.lengths**3
    matrix = KELVIN[..., None] * zeta * zeta[:, None] * load
    return matrix.reshape(36, -1), (KELVIN * setup.target).ravel()
