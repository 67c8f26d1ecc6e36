import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import minimize

from perianiso_gui.analysis.time_step import time_step
from tests.lattices import by_hand, calibrated, listed, squared_frequencies


def brute_force(calibration, density):
    """Random waves, the best of them polished by Nelder and Mead's method."""
    to_k = np.linalg.inv(calibration.neighborhood.cell).T
    phases = np.random.default_rng(1).uniform(-np.pi, np.pi, (12_000, 3))
    squares = squared_frequencies(calibration, density, phases @ to_k)[:, -1]
    scale = squares.max()

    def minus_peak(phase):
        return -squared_frequencies(calibration, density, phase @ to_k)[0, -1] / scale

    options = {"xatol": 1e-5, "fatol": 1e-11}
    starts = phases[np.argsort(-squares)[:6]]
    best = min(minimize(minus_peak, s, method="Nelder-Mead", options=options).fun for s in starts)
    return 2 / np.sqrt(-best * scale)


def test_a_chain_of_springs():
    # Between nearest neighbors alone, Ω_max = 2 √(k/m).
    chains = by_hand(lambda i, j, k: 5.0 + 0 * i, horizon=1, spacing=0.01, influence="constant")
    spring, mass = 5e9 * 1e-6**2 / 0.01, 2000 * 1e-6
    step = time_step(chains, 2000.0)
    assert step.critical == pytest.approx(np.sqrt(mass / spring), rel=1e-8, abs=0)
    assert step.silling_askari == pytest.approx(np.sqrt(2 * mass / (6 * spring)), rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("key", "lattice"),
    [
        ("kio3", {}),
        ("coteo4", {"horizon": 3}),
        ("pyroceram", {"horizon": 4}),
        ("ply", {"plane": "stress", "horizon": 12, "rotation": (0, 0, 30)}),
        ("si", {"horizon": 3, "spacing": (1e-6, 2e-6, 0.7e-6), "rotation": (10, 20, 30)}),
        ("mon", {"horizon": 3, "partial_volume": "extended"}),
    ],
)
def test_the_step_equals_brute_force(key, lattice):
    calibration = calibrated(key, **lattice)
    step = time_step(calibration, 3000.0)
    assert step.critical / brute_force(calibration, 3000.0) == pytest.approx(1, abs=1e-7)
    assert step.silling_askari < step.critical


@settings(max_examples=6)
@given(st.integers(0, 10**6))
def test_no_wave_of_sparse_random_bonds_is_faster(seed):
    rng = np.random.default_rng(seed)
    spiky = by_hand(lambda i, j, k: rng.random(len(i)) ** 12, horizon=3.5)
    assert time_step(spiky, 1.0).critical <= brute_force(spiky, 1.0) * (1 + 1e-7)


def test_listed_bonds_get_the_bound_alone():
    bonds, c = listed().neighborhood, listed().micromoduli
    total = 1e9 * np.sum(bonds.omega * c * bonds.volumes / bonds.lengths)
    assert time_step(listed(), 3000.0) == (None, pytest.approx(np.sqrt(6000 / total)))
