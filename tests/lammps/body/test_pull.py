"""in.pull in the real LAMMPS, and the reader of its results."""

import re

import numpy as np
import pytest

from perianiso_gui import InputError, unit_system
from perianiso_gui.lammps.body.deck import BodyDeck
from perianiso_gui.lammps.body.results import read_pull, run_pull
from perianiso_gui.lammps.runner import run_lammps
from perianiso_gui.progress import Cancelled
from tests.body.bodies import PMMA, STEEL, ply
from tests.lammps.body.decks import BRITTLE, SPLITTING, solved, written
from tests.lammps.installed import needs_lammps

pytestmark = needs_lammps

NOTCHED, ROOT = "notch:64x24,depth=8", np.array([32e-3, 8e-3])


def crack_angle(frame, root=ROOT):
    """In degrees from the load: that of a line fitted to the damage beyond the notch's root."""
    x, y = (frame.points[:, :2] - root).T
    assert np.histogram(y[frame.damage > 0.25], bins=8, range=(0, y.max()))[0].all()
    return np.degrees(np.arctan2(1, np.polyfit(y, x, 1, w=frame.damage * (y > 0))[0]))


@pytest.mark.parametrize(
    ("bar", "material", "match", "axis", "system", "young"),
    [
        ("box:24x8x8", STEEL, "young", "x", "si", 200),
        ("box:6x6x20", PMMA, "exact", "z", "micro", 3),
        ("box:16x48", ply(0), "exact", "y", "gpa-m", 10),
        # 1/E = (1/E1 + 1/E2 + 1/G12 − 2 ν12/E1)/4
        ("box:48x16", ply(45), "exact", "x", "mpa-mm", 4 / (1 / 140 + 1 / 10 + 1 / 5 - 0.6 / 140)),
    ],
)
def test_the_slope_of_a_bar_is_youngs_modulus(tmp_path, bar, material, match, axis, system, young):
    result = solved(bar, material, match)
    written(tmp_path, result, units=unit_system(system))
    run = run_pull(tmp_path)
    curve, last = run.curve, run.frame()
    assert (run.axis, run.ending) == (axis, "strain") and not last.damage.any()
    assert curve.modulus == pytest.approx(young, rel=0.03)
    assert curve.forces == pytest.approx(
        curve.slope * curve.displacements, abs=2e-3 * curve.peak_force
    )

    # The same from the frame, as an extensometer on the middle half would measure it.
    assert last.points == pytest.approx(result.points, abs=1e-10)
    x, u = (values[:, "xyz".index(axis)] for values in (last.points, last.displacement))
    middle, length = np.abs(x - x.mean()) < np.ptp(x) / 4, np.ptp(x) + 1e-3
    stress = curve.forces[-1] / (result.volumes.sum() / length)
    assert stress / np.polyfit(x[middle], u[middle], 1)[0] == pytest.approx(young, rel=0.03)
    assert np.ptp(u) == pytest.approx(curve.displacements[-1])


def test_a_ply_splits_along_its_fibres_on_one_rank_and_on_two(tmp_path):
    deck = written(tmp_path, solved(NOTCHED, ply(45), "exact", SPLITTING, horizon=4.5), 1600.0)
    assert not deck.notes
    peaks = []
    for ranks in (1, 2):
        run = run_pull(tmp_path, ranks)
        assert run.ending == "broken" and crack_angle(run.frame()) == pytest.approx(45, abs=10)
        assert 10 <= len(run.moments) <= 61
        peaks.append(run.curve.peak_force)
    assert peaks[1] == pytest.approx(peaks[0], rel=1e-3)


def test_so_does_a_solid_ply_at_the_default_horizon(tmp_path):
    deck = written(tmp_path, solved("notch:48x20x4,depth=6", ply(45), "young", SPLITTING), 1600.0)
    run = run_pull(tmp_path)
    assert not deck.notes and run.ending == "broken"
    assert crack_angle(run.frame(), [24e-3, 6e-3]) == pytest.approx(45, abs=10)


def test_a_small_horizon_is_doubted_for_such_a_ply():
    assert "stray" in BodyDeck(solved("box:16x8", ply(45), energies=SPLITTING), 1600.0).notes[0]


def test_an_isotropic_plate_cracks_straight_across_and_slowly_enough(tmp_path):
    result = solved(NOTCHED, PMMA, "exact", BRITTLE)
    deck, shares = written(tmp_path, result, 1200.0), []
    one = run_pull(tmp_path, 1, lambda share, step: shares.append(share) if "Run" in step else None)
    last, curve = one.frame(), one.curve
    assert one.ending == "broken" and crack_angle(last) == pytest.approx(90, abs=2)
    assert np.abs(last.points[last.damage > 0, 0] - ROOT[0]).max() < 5e-3
    first_break = curve.displacements[(curve.broken > 0).argmax()] / curve.length
    assert first_break == pytest.approx(deck.loading.first_break, rel=0.02)
    assert (known := [share for share in shares if share]) and known == sorted(known)

    two = run_pull(tmp_path, 2)
    assert two.curve.forces == pytest.approx(curve.forces, abs=1e-6 * curve.peak_force)
    assert (two.frame().damage == last.damage).all()
    slow = run_pull(tmp_path, variables={"periods": 50}).curve
    assert slow.steps[-1] > 1.5 * curve.steps[-1]
    assert slow.peak_force == pytest.approx(curve.peak_force, rel=0.03)


def test_a_plain_bar_breaks_between_its_grips(tmp_path):
    written(tmp_path, solved("box:30x6x6", energies=BRITTLE))
    last = run_pull(tmp_path).frame()
    x = last.points[last.damage > 0, 0]
    assert last.damage.max() > 0.3 and 5e-3 < x.min() < x.max() < 25e-3


def test_the_limits_can_be_set_and_a_run_can_be_cancelled(tmp_path):
    def cancel(share, step):
        if share and share >= 0.1:
            raise Cancelled

    written(tmp_path, solved("box:24x8", energies=BRITTLE))
    run = run_pull(tmp_path, variables={"strain": 1e-5, "frames": 2})
    assert run.ending == "strain" and len(run.moments) == 2
    assert run.curve.displacements[-1] == pytest.approx(1e-5 * run.curve.length)
    assert run_pull(tmp_path, variables={"steps": 50}).ending == "steps"
    assert run_pull(tmp_path, variables={"damping": 0}).curve.broken[-1] > 0
    for variables in ({"rate": 1}, {"periods": 0}, {"strain": np.nan}):
        with pytest.raises(InputError, match=next(iter(variables))):
            run_pull(tmp_path, variables=variables)
    with pytest.raises(Cancelled):
        run_pull(tmp_path, 1, cancel, {"periods": 1e6})
    assert read_pull(tmp_path).ending is None and "unfinished" in read_pull(tmp_path).summary()


def test_files_that_are_cut_off_give_what_is_whole(tmp_path):
    written(tmp_path, solved("box:16x4"))
    whole = run_pull(tmp_path)
    frames = [whole.frame(index) for index in range(len(whole.moments))]
    assert [frame.step for frame in frames] == whole.curve.steps[[f.row for f in frames]].tolist()
    assert whole.index_at(frames[2].step - 1) == 1 and not frames[0].damage.flags.writeable
    ends = [moment.offset for moment in whole.moments[1:]]
    for name in ("pull.dump", "pull.txt"):
        text = (path := tmp_path / name).read_bytes()
        for size in [*range(0, len(text), len(text) // 60), len(text) - 1]:
            path.write_bytes(text[:size])
            try:
                run = read_pull(tmp_path)
            except InputError:
                assert size < (ends[0] if name == "pull.dump" else 300)
                continue
            assert run.moments == whole.moments[: len(run.moments)]
            assert (run.frame().displacement == frames[len(run.moments) - 1].displacement).all()
            assert (run.curve.forces == whole.curve.forces[: len(run.curve.forces)]).all()
            if name == "pull.dump":
                assert len(run.moments) == sum(end <= size for end in ends)
        path.write_bytes(b"\xff" * 5000)
        with pytest.raises(InputError, match="not what a run"):
            read_pull(tmp_path)
        path.write_bytes(text)


def test_the_results_of_another_deck_are_known_as_such(tmp_path):
    result = solved("box:16x4")
    written(tmp_path, result)
    earlier = run_pull(tmp_path)
    written(tmp_path, result)
    assert not read_pull(tmp_path).stale
    written(tmp_path, solved("box:16x4", PMMA))
    assert read_pull(tmp_path).stale and not run_pull(tmp_path).stale
    with pytest.raises(InputError, match="a new run has replaced it"):
        earlier.frame(0)


@pytest.mark.parametrize(
    ("name", "value"), [("strain", -0.01), ("strain", 0), ("steps", 0), ("damping", -1)]
)
def test_the_script_itself_refuses_a_setting_that_would_end_it_at_once(tmp_path, name, value):
    written(tmp_path, solved("box:12x6"))
    with pytest.raises(InputError, match=rf"ERROR: -var {name} must be"):
        run_lammps(tmp_path / "in.pull", variables={name: value})
    assert not (tmp_path / "pull.txt").exists()


@pytest.mark.parametrize("system", ["gpa-m", "micro"])
def test_forces_are_in_newtons_in_any_unit_system(tmp_path, system):
    written(tmp_path, solved("box:24x8"), units=unit_system(system))
    (force,) = re.findall(r"Peak force: (\S+) N$", run_pull(tmp_path).summary(), re.MULTILINE)
    assert float(force) == pytest.approx(200e9 * 1e-4 * 8e-3 * 2e-3, rel=0.03)  # E ε A
