"""The galleries and the horizon sweep."""

import numpy as np
import pytest

from perianiso_gui import Bounds, InputError, Lattice, Setup, preset, unit_system
from perianiso_gui.analysis.studies.catalog import STUDIES
from perianiso_gui.lattice.bond_list import BondList
from perianiso_gui.progress import Cancelled
from tests.reference import MATERIALS, REFERENCE

COUNTS = REFERENCE["bond_counts"]
KIO3, GPA = Setup(preset("kio3")), unit_system("gpa-m")
LISTED = Setup(preset("kio3"), Lattice(bond_list=BondList(np.eye(3), np.ones(3))))


@pytest.mark.parametrize(
    ("key", "bonds", "nearest"),
    [
        ("gallery-horizon", [COUNTS[f"sphere {h}"] for h in (3, 5, 7)], ["CoTeO4, horizon 3"]),
        ("gallery-shape", [COUNTS[k] for k in ("cube 6", "cuboid 4 5 6", "ellipsoid 4 5 6")], []),
        ("gallery-influence", [924, 894, 894], []),  # 30 bonds lie on the horizon, where ω = 0
    ],
)
def test_the_papers_galleries(key, bonds, nearest):
    gallery = STUDIES[key].run(KIO3)
    table = gallery.table()
    assert table.column("bonds") == np.repeat(bonds, 8).tolist()
    missed = [n for n, status in enumerate(table.column("status")) if status == "nearest"]
    assert [gallery.name(n) for n in missed] == nearest
    assert gallery.findings(GPA)[0].warns == bool(nearest)
    printed = [entry["printed_in_paper"]["error_percent"] for entry in MATERIALS.values()]
    assert np.round(table.column("error")[8:], 4).tolist() == 2 * printed


@pytest.mark.parametrize("key", MATERIALS)
def test_errors_by_horizon_equal_the_reference(key):
    expected = MATERIALS[key]["computed_least_error_percent_by_horizon"]
    table = STUDIES["horizon"].run(Setup(preset(key)), first=1, last=3.5).table()
    assert table.column("horizon") == list(map(float, expected))
    assert np.round(table.column("error"), 4).tolist() == list(expected.values())
    reached = [error == expected["3.5"] for error in expected.values()]
    assert [status == "matched" for status in table.column("status")] == reached


def test_range_and_zero_bonds_follow_the_units():
    table = STUDIES["horizon"].run(Setup(preset("te2w")), first=6, last=6).table()
    si, expected = unit_system("si"), MATERIALS["te2w"]["computed_at_defaults"]
    row = dict(zip(table.header(si), next(table.values(si)), strict=True))
    assert row["c_max [Pa/m^4]"] == pytest.approx(1e9 * expected["c_max"])
    assert row["zero_bonds"] == expected["zero_bonds"]


def test_findings_say_which_horizons_suffice():
    def first_finding(setup):
        return STUDIES["horizon"].run(setup).findings(GPA)[0].text

    assert first_finding(Setup(preset("coteo4"))).startswith("From horizon 3.5 to 8")
    assert "no horizon" in first_finding(Setup(preset("coteo4"), bounds=Bounds(lower=1e3)))


def test_half_axes_keep_their_proportions():
    setup = Setup(preset("si"), Lattice("ellipsoid", semi_axes=(8, 10, 12)))
    table = STUDIES["horizon"].run(setup, first=6, last=6).table()
    assert table.column("bonds") == [COUNTS["ellipsoid 4 5 6"]]


def test_steps_of_a_tenth_land_on_whole_horizons():
    sweep = STUDIES["horizon"].run(KIO3, first=2.7, last=3, step=0.1)
    assert sweep.horizons == [2.7, 2.8, 2.9, 3.0]


@pytest.mark.parametrize(
    ("key", "setup", "values", "message"),
    [
        ("horizon", KIO3, {"step": 0}, "above zero"),
        ("horizon", KIO3, {"step": 1e-300}, "Enlarge the step"),
        ("horizon", KIO3, {"last": float("nan")}, "above zero"),
        ("horizon", KIO3, {"first": 9}, "below the first"),
        ("horizon", KIO3, {"last": 100}, "limit is 2,000,000"),
        ("horizon", KIO3, {"first": 0.5}, "Horizon 0.5: No neighbor"),
        ("horizon", LISTED, {}, "list of bonds"),
        ("gallery-shape", LISTED, {}, "list of bonds"),
        ("isotropic", LISTED, {}, "list of bonds"),
        ("gallery-horizon", KIO3, {"horizons": [40]}, "fewer cases"),
        ("gallery-horizon", KIO3, {"horizons": []}, "from 1 to 6 horizons"),
        ("gallery-shape", KIO3, {"shapes": ["ball"]}, "no shape 'ball'"),
    ],
)
def test_bad_options_are_refused(key, setup, values, message):
    with pytest.raises(InputError, match=message):
        STUDIES[key].run(setup, **values)


@pytest.mark.parametrize("key", STUDIES)
def test_every_study_reports_progress_and_can_be_cancelled(key):
    shares = []
    STUDIES[key].run(Setup(preset("si"), Lattice(horizon=2)), lambda share, _: shares.append(share))
    known = [share for share in shares if share is not None]
    assert known and known == sorted(known) and known[-1] < 1

    def cancel(share, step):
        raise Cancelled

    with pytest.raises(Cancelled):
        STUDIES[key].run(KIO3, cancel)
