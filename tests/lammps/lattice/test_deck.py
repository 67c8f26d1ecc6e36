import shutil
import tracemalloc
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial import KDTree

from perianiso_gui import InputError, unit_system
from perianiso_gui.analysis.simulation_inputs import SimulationInputs
from perianiso_gui.lammps.lattice.deck import Deck, DeckOptions
from perianiso_gui.lammps.lattice.verification import Verification, verification_deck, verify
from perianiso_gui.progress import Cancelled
from tests.lammps.installed import hide_lammps
from tests.lattices import calibrated, listed

SI = unit_system("si")
KNOWN = SimulationInputs(2330.0, 3.0)


def deck(calibration=None, inputs=KNOWN, **options):
    return Deck(calibration or calibrated("si", horizon=3), inputs, SI, DeckOptions(**options))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@settings(max_examples=8)
@given(
    st.tuples(*[st.sampled_from([0, 17, 45, 90])] * 3),
    st.sampled_from([(0, 1, 0), (1, 1, 0), (0, 0, 1), (1, 2, 3)]),
)
def test_the_plate_joins_all_neighbors_but_those_across_the_notch(rotation, normal):
    calibration = calibrated("si", 1e-3, horizon=2, spacing=(1, 1.2, 0.9), rotation=rotation)
    plate = deck(calibration, replace(KNOWN, crack_normal=normal), plate=(13, 11, 3)).plate
    particles = np.arange(plate.count)
    positions = plate.atoms(particles)[1]
    assert plate.count == pytest.approx(plate.rough_count, rel=0.2)
    assert (plate.low <= positions).all() and (positions < plate.high).all()
    assert plate.axes[1] == pytest.approx(np.array(normal) / np.linalg.norm(normal))

    expected = set()
    for a, b in KDTree(positions).query_pairs(2 + 1e-9):
        (xa, ya, _), (xb, yb, _) = positions[[a, b]].round(9)
        if (ya >= 0) == (yb >= 0) or xa + (xb - xa) * ya / (ya - yb) > 13 / 4 + 1e-6:
            expected.add((a, b))
    types, first, second = plate.bonds(particles)
    assert sorted(map(tuple, np.sort([first, second], axis=0).T)) == sorted(expected)
    vectors = calibration.neighborhood.vectors[calibration.neighborhood.folded]
    in_model_axes = (positions[second] - positions[first]) @ plate.axes
    assert in_model_axes == pytest.approx(vectors[types % len(vectors)], abs=1e-9)


def test_the_size_is_told_before_writing_and_the_writer_streams(tmp_path, monkeypatch):
    monkeypatch.setattr("perianiso_gui.lammps.lattice.data_file._LINES_AT_ONCE", 200)
    planned = deck(inputs=SimulationInputs(), block=(9, 9, 9))
    assert "44,469 bonds" in planned.describe()[0]  # 9³ · 122/2
    tracemalloc.start()
    written = planned.write(tmp_path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert [path.name for path in written] == ["in.elastic", "block.bonds", "block.data"]
    assert written[-1].stat().st_size == pytest.approx(planned.bytes, rel=0.05)
    assert peak < planned.bytes / 3


def test_the_name_of_the_material_stays_in_a_comment(tmp_path):
    plain = calibrated("si", horizon=2)
    material = replace(plain.setup.material, name='x\nprint "y" ${z} $(1) """ é &')
    named = replace(plain, setup=replace(plain.setup, material=material))
    deck(plain).write(tmp_path / "a")
    deck(named).write(tmp_path / "b")
    for name, text in contents(tmp_path / "b").items():
        first, rest = text.split(b"\n", 1)
        assert rest == (tmp_path / "a" / name).read_bytes().split(b"\n", 1)[1]
        assert not set(first) & set(b'"$&')


def test_a_cancelled_deck_leaves_the_old_one_whole(tmp_path):
    deck(calibrated("kio3", horizon=2)).write(tmp_path)
    before = contents(tmp_path)

    def cancel_in_the_last_file(share, step):
        if any(tmp_path.glob(".plate.data*")):
            raise Cancelled

    with pytest.raises(Cancelled):
        deck().write(tmp_path, cancel_in_the_last_file)
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: deck(block=(7, 6, 7)), "at least 7 × 7 × 7"),
        (lambda: deck(block=(0, 7, 7)), "from 1 to"),
        (lambda: deck(block=(5000, 5000, 5000)), "the limits are"),
        (lambda: deck(plate=(9000, 9000, 9000)), "the limits are"),
        (lambda: deck(plate=(40, 5, 3)), "at least 12 × 12 × 1"),
        (lambda: deck(inputs=SimulationInputs(1.0), breakable=True), "need a fracture energy"),
        (lambda: deck(inputs=SimulationInputs(1.0, 1e15), breakable=True), "critical stretch"),
        (lambda: deck(calibrated("si", horizon=2, spacing=1e-11)), "such as micro"),
        (lambda: deck(listed()), "needs bonds on a grid"),
        (lambda: verification_deck(calibrated("si", horizon=12), SI), "limit for a check"),
    ],
)
def test_refusals(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_a_deck_that_does_not_fit_the_disk_is_not_begun(tmp_path, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda path: SimpleNamespace(free=50_000))
    with pytest.raises(InputError, match="has 50 kB free"):
        deck().write(tmp_path / "deck")
    assert not contents(tmp_path)


def test_without_lammps_the_message_says_how_to_install_it(tmp_path, monkeypatch):
    hide_lammps(monkeypatch, tmp_path)
    with pytest.raises(InputError, match=r'pip install "lammps\[mpi\]"'):
        verify(verification_deck(calibrated("si", horizon=2), SI))


@pytest.mark.parametrize("wrong", [2e-6, np.nan])
def test_a_disagreement_is_reported(wrong):
    check = Verification(np.eye(6) + wrong, np.eye(6), "any", 1)
    assert not check.agrees and "does NOT confirm" in check.summary
