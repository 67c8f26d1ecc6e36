import math
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from perianiso_gui import calibrate, unit_system
from perianiso_gui.analysis.stability import count_sublattices, scan_stability, stabilising_remedy
from perianiso_gui.progress import Cancelled
from tests.lattices import by_hand, calibrated, listed, squared_frequencies
from tests.reference import MATERIALS

LAYERS_SLIDING = [0, 0, np.pi]


@pytest.mark.parametrize("key", MATERIALS)
@pytest.mark.parametrize("horizon", [4, 6])
def test_the_papers_materials_raise_no_alarm(key, horizon):
    found = scan_stability(calibrated(key, horizon=horizon))
    assert found.stable and found.scanned and found.warning == ""


@pytest.mark.parametrize(
    ("key", "lattice"),
    [
        ("ply", {}),
        ("ply", {"plane": "stress"}),
        ("kio3", {"horizon": 3, "spacing": 1e-9, "rotation": (10, 20, 30)}),
        ("si", {"horizon": 4, "spacing": (1.0, 0.25, 2.0)}),
        ("si", {"horizon": 3, "plane": "strain", "thickness": 1e-6}),
        ("coteo4", {"horizon": 20}),
    ],
)
def test_sound_lattices_raise_no_alarm(key, lattice):
    assert scan_stability(calibrated(key, **lattice)).stable


@pytest.mark.parametrize("spacing", [1.0, 1e-6])
def test_te2w_at_horizon_3_is_caught_and_cured(spacing):
    sliding = calibrated("te2w", horizon=3, spacing=spacing)
    k = np.array(LAYERS_SLIDING) / spacing
    lowest, _, highest = squared_frequencies(sliding, 1.0, k)[0]
    assert sliding.status == "matched" and lowest < 1e-12 * highest
    found = scan_stability(sliding)
    assert not found.stable
    assert all(part in found.warning for part in ("Zero-energy", "along e2", "(0, 0, 1)π"))

    remedy = stabilising_remedy(sliding, unit_system("mpa-mm"))
    cured = calibrate(remedy.setup)
    # Half of the largest feasible bound, 0.075098, to two digits.
    assert cured.setup.bounds.lower * spacing**4 == pytest.approx(0.038)
    assert "MPa/mm⁴" in remedy.label and cured.status == "matched"
    assert squared_frequencies(cured, 1.0, k)[0, 0] > 1e-3 * highest
    assert scan_stability(cured).stable


def test_a_token_lower_bound_leaves_a_nearly_zero_mode():
    assert "Nearly zero" in scan_stability(calibrated("te2w", 1e-4, horizon=3)).warning


def test_a_cure_that_loses_the_match_says_so():
    remedy = stabilising_remedy(calibrated("coteo4", horizon=1.5), unit_system("si"))
    cured = calibrate(remedy.setup)
    assert f"error {cured.error_percent:.3g} %" in remedy.label and scan_stability(cured).stable


def test_no_bound_cures_bonds_along_the_axes_alone():
    axes_only = calibrated("si", horizon=1)
    assert "uniform strain" in scan_stability(axes_only).warning
    assert stabilising_remedy(axes_only, unit_system("si")) is None


@pytest.mark.parametrize(
    ("micromodulus", "parts"),
    [
        (lambda i, j, k: (i + j + k) % 2 == 0, "2 sub-lattices"),
        (lambda i, j, k: (i + 2 * j + 3 * k) % 7 == 0, "7 sub-lattices"),
        (lambda i, j, k: k == 0, "layers"),
        (lambda i, j, k: 0 * k, "No bond"),
    ],
)
def test_unconnected_parts(micromodulus, parts):
    assert parts in scan_stability(by_hand(micromodulus, horizon=4)).warning


@pytest.mark.parametrize("period", [2, 3, 5, 7])
@pytest.mark.parametrize("plane", [None, "strain"])
def test_barely_connected_parts_are_found_off_the_search_grid(period, plane):
    weak = by_hand(
        lambda i, j, k: np.where((i + 2 * j + 3 * k) % period == 0, 1, 1e-4), horizon=6, plane=plane
    )
    assert "Nearly zero" in scan_stability(weak).warning


def test_negative_stiffness_of_short_waves():
    buckling = by_hand(
        lambda i, j, k: np.where(i * i + j * j + k * k == 1, -20, 1),
        horizon=4,
        influence="constant",
    )
    assert np.linalg.eigvalsh(buckling.achieved)[0] > 0
    assert squared_frequencies(buckling, 1.0, LAYERS_SLIDING).min() < 0
    assert "Negative stiffness" in scan_stability(buckling).warning


@given(st.lists(st.tuples(*[st.integers(-6, 6)] * 3), min_size=3, max_size=7))
def test_sublattices_equal_the_common_divisor_of_all_minors(offsets):
    minors = (round(np.linalg.det(three)) for three in combinations(offsets, 3))
    assert count_sublattices(np.array(offsets)) == (math.gcd(*minors) or math.inf)


def test_listed_bonds_say_what_was_not_checked():
    found = scan_stability(listed())
    assert found.stable and not found.scanned and "cannot be ruled out" in found.summary
    assert not scan_stability(listed(horizon=1)).stable


def test_the_scan_can_be_cancelled_halfway():
    def cancel(share, step):
        if share > 0.5:
            raise Cancelled

    with pytest.raises(Cancelled):
        scan_stability(calibrated("kio3"), cancel)
