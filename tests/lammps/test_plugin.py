"""Building the plugin, and the decks of the match "exact" in the real LAMMPS."""

import os
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from perianiso_gui import InputError, Lattice, Material, Setup, calibrate, preset, unit_system
from perianiso_gui.analysis.simulation_inputs import SimulationInputs
from perianiso_gui.analysis.time_step import time_step
from perianiso_gui.lammps import plugin
from perianiso_gui.lammps.lattice.deck import Deck, DeckOptions
from perianiso_gui.lammps.lattice.dump import read_plate_frame
from perianiso_gui.lammps.lattice.verification import verification_deck, verify
from perianiso_gui.lammps.runner import find_lmp, run_lammps
from tests.lammps.installed import needs_lammps
from tests.lattices import isotropic

pytestmark = needs_lammps

SI = unit_system("si")
TURNED = Material("turned", preset("coteo4").stiffness, orientation=(20, 35, 50))
RUBBERY = Material("rubbery", isotropic(3.0, 0.49))
SKEW = {"horizon": 2.5, "spacing": (1e-6, 1.2e-6, 0.9e-6), "rotation": (10, 20, 30)}
PLANE = {"horizon": 3, "plane": "strain", "spacing": 1e-4, "thickness": 2e-3}


def solved(material=TURNED, match="exact", **lattice):
    return calibrate(Setup(material, Lattice(**(lattice or PLANE)), match=match))


def written(folder, calibration, energy=None, **options):
    deck = Deck(calibration, SimulationInputs(3000.0, energy), SI, DeckOptions(**options))
    deck.write(folder)
    return deck


@pytest.mark.parametrize("ranks", [1, 2])
@pytest.mark.parametrize(
    ("system", "lattice"),
    [
        ("micro", SKEW),
        ("si", {"horizon": 2.5, "partial_volume": "extended", "spacing": 1e-3}),
        ("mpa-mm", {**PLANE, "plane": "stress", "rotation": (0, 0, 30)}),
    ],
)
def test_lammps_measures_the_material_itself(shared_cache, system, lattice, ranks):
    calibration = solved(**lattice)
    check, target = (
        verify(verification_deck(calibration, unit_system(system)), ranks),
        calibration.target,
    )
    assert np.abs(calibration.bond_stiffness - target).max() > 1e-3 * target.max()
    assert np.abs(check.measured - target).max() < 1e-6 * target.max() and check.agrees


@pytest.mark.parametrize(("ranks", "newton"), [(1, "off"), (2, "on off"), (3, "off on")])
def test_a_moved_deck_runs_however_newton_is_set(shared_cache, tmp_path, ranks, newton):
    calibration = solved(horizon=2, spacing=1e-3)
    written(tmp_path / "deck", calibration, block=(5, 5, 5))
    script = (tmp_path / "deck").rename(tmp_path / "moved é $x") / "in.elastic"
    script.write_text(f"newton {newton}\n{script.read_text()}")
    run_lammps(script, ranks)
    measured = np.loadtxt(script.with_name("elastic.txt")) / 1e9
    assert measured == pytest.approx(calibration.target, abs=1e-6 * calibration.target.max())


def test_young_needs_no_plugin(monkeypatch):
    monkeypatch.setenv("CXX", "no-such-compiler")
    check = verify(verification_deck(solved(RUBBERY, "young", horizon=2), SI))
    assert 1 / np.linalg.inv(check.measured)[0, 0] == pytest.approx(3.0, rel=1e-6)


def test_the_coupling_sets_the_time_step(shared_cache, tmp_path):
    exact, young = (solved(RUBBERY, m, horizon=3, spacing=1e-3) for m in ("exact", "young"))
    assert time_step(exact, 3000.0).critical < 0.6 * time_step(young, 3000.0).critical
    written(tmp_path, exact, plate=(12, 12, 1))
    for factor, outcome in ((0.98, "stable"), (1.05, "diverged")):
        output = run_lammps(tmp_path / "in.timestep", variables={"factor": factor})
        assert re.findall(r"^Result: (\w+)", output, re.MULTILINE) == [outcome]


@pytest.mark.parametrize(
    ("material", "lattice", "ranks"),
    [(preset("kio3"), {"horizon": 2.5, "spacing": 1e-4}, 2), (RUBBERY, PLANE, 1)],
)
def test_the_plate_cracks_from_its_notch(shared_cache, tmp_path, material, lattice, ranks):
    deck = written(tmp_path, solved(material, **lattice), 2.0, breakable=True, plate=(40, 24, 3))
    run_lammps(tmp_path / "in.plate", ranks)
    last, width = read_plate_frame(tmp_path / "plate.dump"), deck.plate.extent[0]
    x = last.positions[last.damage > 0.2, 0]
    assert np.histogram(x, bins=8, range=(width / 4, width))[0].all()
    assert (last.damage == 0).mean() > 0.5


def test_builds_at_once_leave_one_file_which_is_then_reused(private_home, monkeypatch):
    sources = plugin.source_files()
    with ThreadPoolExecutor(2) as pool:
        built = list(pool.map(plugin.built_library, [sources] * 2))
    (cached,) = (private_home / "cache").iterdir()
    assert re.match(r"lammps-\d+-\w+-20\d\d-", cached.name) and cached.read_bytes() in built
    monkeypatch.setenv("CXX", "no-such-compiler")
    assert plugin.built_library(sources) in built
    with pytest.raises(InputError, match="apt-get install g"):
        plugin.built_library(sources | {plugin.SOURCE: b"// changed"})


def test_without_a_compiler_the_deck_says_so_and_is_built_elsewhere(tmp_path, monkeypatch):
    monkeypatch.setenv("CXX", "no-such-compiler")
    calibration = solved()
    (tmp_path / plugin.FOLDER).mkdir()
    (tmp_path / plugin.LIBRARY).write_text("of an earlier release")
    assert "no C++ compiler" in written(tmp_path, calibration).warning
    assert not (tmp_path / plugin.LIBRARY).exists()
    with pytest.raises(InputError, match=r"no C\+\+ compiler"):
        verify(verification_deck(calibration, SI))
    with pytest.raises(InputError, match=r"is missing.*plugin/build\.sh"):
        run_lammps(tmp_path / "in.elastic")

    monkeypatch.delenv("CXX")
    compiler, headers, mpi = plugin._compiler(find_lmp(), serial=False)
    build, variables = ["sh", plugin.BUILD, headers[2:], mpi, "-O0"], os.environ | {"CXX": compiler}
    subprocess.run(
        [*build, '-DLAMMPS_VERSION="1 Jan 2000"'], cwd=tmp_path, env=variables, check=True
    )
    with pytest.raises(InputError, match="built for LAMMPS 1 Jan 2000"):
        run_lammps(tmp_path / "in.elastic")
    subprocess.run(build, cwd=tmp_path, env=variables, check=True)
    monkeypatch.setenv("CXX", "no-such-compiler")
    assert written(tmp_path, calibration).warning is None
    assert "Done: 100 %" in run_lammps(tmp_path / "in.elastic")


@pytest.mark.parametrize(("packages", "advice"), [("PLUGIN", "bond.h"), ("BPM", "no PLUGIN")])
def test_a_lammps_that_cannot_take_the_plugin(tmp_path, monkeypatch, packages, advice):
    (lmp := tmp_path / "lmp").write_text(
        f"#!/bin/sh\necho Massively Parallel Simulator - 29 Aug 2024\necho {packages}\n"
    )
    lmp.chmod(0o755)
    monkeypatch.setattr("sys.executable", str(tmp_path / "python"))
    with pytest.raises(InputError, match=advice):
        plugin.built_library(plugin.source_files())
