"""The decks, run by the real LAMMPS."""

import re
import time

import numpy as np
import pytest

from perianiso_gui import InputError, unit_system
from perianiso_gui.analysis.simulation_inputs import SimulationInputs
from perianiso_gui.analysis.time_step import time_step
from perianiso_gui.elasticity.units import Quantity
from perianiso_gui.lammps.lattice.deck import Deck, DeckOptions
from perianiso_gui.lammps.lattice.dump import read_plate_frame
from perianiso_gui.lammps.lattice.structures import LOWER_GRIP, NOTCH_FACE, UPPER_GRIP
from perianiso_gui.lammps.lattice.verification import verification_deck, verify
from perianiso_gui.lammps.runner import run_lammps
from perianiso_gui.progress import Cancelled
from tests.lammps.installed import needs_lammps
from tests.lattices import calibrated
from tests.reference import bond_sum

pytestmark = needs_lammps

TURNED = {"horizon": 3, "spacing": (1e-6, 1.5e-6, 0.8e-6), "rotation": (10, 20, 30)}
PLANE = {"horizon": 3, "plane": "stress", "spacing": 1e-4, "thickness": 2e-3}


def write(folder, calibration, system, energy=None, normal=(0, 1, 0), **options):
    inputs = SimulationInputs(3000.0, energy, normal)
    deck = Deck(calibration, inputs, unit_system(system), DeckOptions(**options))
    deck.write(folder)
    return deck


def summed(calibration):
    bonds = calibration.neighborhood
    full = bond_sum(bonds.vectors, bonds.omega, bonds.volumes, calibration.micromoduli)
    return full if bonds.dimension == 3 else full[np.ix_([0, 1, 5], [0, 1, 5])]


@pytest.mark.parametrize("ranks", [1, 2])
@pytest.mark.parametrize(("key", "horizon"), [("kio3", 3), ("coteo4", 3.5)])
def test_all_36_entries_agree(key, horizon, ranks, tmp_path):
    calibration = calibrated(key, horizon=horizon)
    write(tmp_path, calibration, "gpa-m")
    output = run_lammps(tmp_path / "in.elastic", ranks)
    measured, expected = np.loadtxt(tmp_path / "elastic.txt"), summed(calibration)
    assert f"on {ranks} procs" in output
    assert set(re.findall("WARNING: (.*)", output)) <= {"Inconsistent image flags"}
    assert measured.shape == (6, 6)
    assert np.abs(measured - expected).max() < 1e-6 * expected.max()


@pytest.mark.parametrize(
    ("system", "key", "lattice"),
    [
        ("gpa-m", "kio3", TURNED),
        ("si", "te2w", {"horizon": 2, "spacing": 3e-10}),
        ("cgs", "kio3", {"horizon": 2.5, "partial_volume": "extended", "spacing": 1e3}),
        ("micro", "coteo4", {**TURNED, "horizon": 2}),
        ("mpa-mm", "ply", {**PLANE, "rotation": (0, 0, 30)}),
        ("si", "coteo4", {"horizon": 2.5, "lower": -np.inf}),
    ],
)
def test_verify_in_every_unit_system_and_on_every_kind_of_grid(system, key, lattice):
    calibration = calibrated(key, **lattice)
    check = verify(verification_deck(calibration, unit_system(system)))
    assert np.abs(check.measured - summed(calibration)).max() < 1e-6 * check.achieved.max()
    assert check.agrees


@pytest.mark.parametrize(
    ("system", "key", "lattice", "ranks"),
    [
        ("gpa-m", "kio3", {"horizon": 3}, 1),
        ("micro", "coteo4", TURNED, 2),
        ("cgs", "ply", PLANE, 1),
    ],
)
def test_stable_just_below_the_time_step_and_not_above(system, key, lattice, ranks, tmp_path):
    calibration = calibrated(key, **lattice)
    write(tmp_path, calibration, system)
    reported = time_step(calibration, 3000.0).critical
    for factor, outcome in ((0.98, "stable"), (1.05, "diverged")):
        output = run_lammps(tmp_path / "in.timestep", ranks, variables={"factor": factor})
        assert re.findall(r"^Result: (\w+)", output, re.MULTILINE) == [outcome]
        used = float(re.search(r"Time step +: (\S+)", output)[1])
        assert unit_system(system).to_base(Quantity.TIME, used) / reported == pytest.approx(factor)


@pytest.mark.parametrize(
    ("system", "key", "lattice", "normal", "ranks"),
    [
        ("mpa-mm", "kio3", {"horizon": 3, "spacing": 1e-4}, (0, 1, 0), 2),
        ("micro", "si", {**TURNED, "horizon": 2.5}, (0, 1, 1), 1),
        ("si", "ply", {**PLANE, "spacing": 1e-8}, (0, 1, 0), 1),
    ],
)
def test_the_plate_cracks_from_its_notch(system, key, lattice, normal, ranks, tmp_path):
    size = (40, 24, 3)
    deck = write(
        tmp_path, calibrated(key, **lattice), system, 2.0, normal, breakable=True, plate=size
    )
    output = run_lammps(tmp_path / "in.plate", ranks)
    rows = re.findall(r"^ +(\d+) +\S+ +\S+ +(\S+) +(\S+) *$", output, re.MULTILINE)
    steps, stress, broken = np.array(rows, dtype=float).T
    assert broken[1] == 0 and np.abs(stress[-3:]).mean() < 0.3 * stress.max()

    first = read_plate_frame(tmp_path / "plate.dump", steps[broken > 0][0])
    horizon, (width, height, _) = deck.model.horizon, deck.plate.extent
    from_tip = np.linalg.norm(first.positions[first.damage > 0] - [width / 4, 0], axis=1)
    assert from_tip.min() < horizon / 2 and from_tip.max() < 2.5 * horizon

    last = read_plate_frame(tmp_path / "plate.dump")
    x = last.positions[last.damage > 0.2, 0]
    assert np.histogram(x, bins=10, range=(width / 4, width))[0].all()
    assert not last.damage[np.isin(last.types, (LOWER_GRIP, UPPER_GRIP))].any()
    faces = last.types == NOTCH_FACE
    opening = last.displacements[faces, 1] * np.sign(last.positions[faces, 1])
    assert opening.mean() > 0.1 * deck.critical_stretch * height


def test_without_breaking_the_plate_carries_its_modulus(tmp_path):
    calibration = calibrated("pyroceram", **PLANE)
    write(tmp_path, calibration, "mpa-mm")
    output = run_lammps(tmp_path / "in.plate")
    strain, stress, broken = map(float, re.findall(r"^ +\d+ +\S+ (.*)", output, re.M)[-1].split())
    # The notch and the free edges soften it somewhat.
    youngs_modulus = 1e3 / np.linalg.inv(summed(calibration))[1, 1]
    assert 0.6 < stress / strain / youngs_modulus < 1 and broken == 0


@pytest.mark.parametrize("ranks", [1, 2])
def test_cancelling_stops_lammps(ranks, tmp_path):
    write(tmp_path, calibrated("si", **PLANE), "si")
    script, log = tmp_path / "in.timestep", tmp_path / "log.lammps"

    def cancel_once_running(share, step):
        if log.exists() and re.search(r"^ +100 ", log.read_text(), re.MULTILINE):
            raise Cancelled

    with pytest.raises(Cancelled):
        run_lammps(script, ranks, cancel_once_running, {"steps": 3_000_000})
    time.sleep(0.3)
    size = log.stat().st_size
    time.sleep(0.5)
    assert log.stat().st_size == size


def test_an_error_of_lammps_is_passed_on(tmp_path):
    write(tmp_path, calibrated("si", **PLANE), "si")
    (tmp_path / "block.data").unlink()
    with pytest.raises(InputError, match=r"ERROR.*block\.data"):
        run_lammps(tmp_path / "in.elastic")
