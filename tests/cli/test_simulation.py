"""The simulation flags of calibrate, and the commands verify and crack."""

import json
from pathlib import Path

import numpy as np
import pytest
from matplotlib.image import imread

from perianiso_gui import InputError
from perianiso_gui.cli.main import main
from perianiso_gui.lammps.lattice.dump import read_plate_frame
from tests.lammps.installed import hide_lammps, needs_lammps
from tests.reference import MATERIALS


@pytest.fixture
def shell(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(command, status=0):
        assert main(command.split()) == status
        return capsys.readouterr()

    return run


def test_the_json_is_in_si_whatever_the_unit_system(shell):
    flags = "calibrate spinel --horizon 3 --density 3580 --fracture-energy 5 --json"
    metres = json.loads(shell(f"{flags} --spacing 1e-3").out)
    micro = json.loads(shell(f"{flags} --spacing 1000 --unit-system micro").out)
    for key in ("time_step_s", "silling_askari_time_step_s", "critical_stretch"):
        assert micro[key] / metres[key] == pytest.approx(1)
    c11 = 1e9 * MATERIALS["spinel"]["stiffness_gpa"][0][0]
    assert micro["target_wave_speeds_m_s"][-1] == pytest.approx(np.sqrt(c11 / 3580))
    assert micro["fracture_energy_min_j_m2"] <= 5 <= micro["fracture_energy_max_j_m2"]
    assert micro["stable"] is micro["stability_scanned"] is True


def test_te2w_is_unstable_until_it_has_a_lower_bound(shell):
    flags = "calibrate te2w --horizon 3 --density 9430 --json"
    assert json.loads(shell(flags).out)["stable"] is False
    assert json.loads(shell(f"{flags} --lower 0.0375").out)["stable"] is True


def test_the_text_and_the_files_follow_the_unit_system(shell):
    printed = shell(
        "calibrate spinel --horizon 3 --unit-system micro --density 3580 --fracture-energy 5 "
        "--dispersion waves.csv --fracture cracks.csv --vtk b.vtp --c-header b.h "
        "--python-module b.py --lammps deck --block 7"
    )
    assert "µs" in printed.out and "3.58 pg/µm³" in printed.out and "7 × 7 × 7" in printed.err
    assert Path("waves.csv").read_text().startswith("wavenumber [rad/um],bonds_1 [rad/us]")
    waves = np.loadtxt("waves.csv", delimiter=",", skiprows=1)
    c11 = 1e9 * MATERIALS["spinel"]["stiffness_gpa"][0][0]
    assert waves[1, [3, 6]] / waves[1, 0] == pytest.approx(np.sqrt(c11 / 3580), rel=1e-5)
    cracks = np.loadtxt("cracks.csv", delimiter=",", skiprows=1)
    assert cracks[cracks[:, 0] == 90, 1] == pytest.approx(5000)  # fJ/µm²
    assert all(Path(name).stat().st_size for name in ("b.vtp", "b.h", "b.py", "deck/in.plate"))


def test_the_curves_are_drawn(shell):
    shell("calibrate si --density 2330 --fracture-energy 5 --dispersion w.png --fracture f.png")
    for name in ("w.png", "f.png"):
        red, _, blue, _ = imread(name).reshape(-1, 4).T
        assert (blue - red > 0.3).sum() > 500 and (red - blue > 0.3).sum() > 500


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--density 0", "above zero"),
        ("--density nan", "finite"),
        ("--dispersion w.png", "Add --density"),
        ("--density 1 --dispersion w.jpg", ".png"),
        ("--density 1 --wave-direction 0 0 0", "not all zero"),
        ("--plane stress --fracture-energy 1 --crack-normal 0 0 1", "third component"),
        ("--vtk bonds.txt", ".vtp"),
        ("--block 9", "Add --lammps"),
        ("--lammps d --block 9 9", "3 numbers"),
        ("--lammps d --block 4", "needs at least"),
        ("--lammps d --density 1 --breakable", "--fracture-energy"),
    ],
)
def test_bad_flags_are_refused_and_nothing_is_written(shell, tmp_path, flags, message):
    refused = shell(f"calibrate spinel --horizon 3 --csv b.csv --c-header b.h {flags}", status=2)
    assert message in refused.err and not refused.out and not list(tmp_path.iterdir())


@needs_lammps
def test_verify(shell):
    result = json.loads(shell("verify spinel --horizon 2 --unit-system cgs --json").out)
    assert result["agrees"] and result["relative_difference"] < 1e-6
    assert result["measured_gpa"][0][1] == pytest.approx(143)  # spinel's Cauchy part
    assert "LAMMPS confirms" in shell("verify spinel --horizon 2 --plane strain").out


def test_verify_without_lammps(shell, tmp_path, monkeypatch):
    hide_lammps(monkeypatch, tmp_path)
    assert "lammps[mpi]" in shell("verify si --horizon 2", status=2).err


@needs_lammps
def test_from_a_deck_to_a_picture_of_the_crack(shell):
    assert "--lammps DIR" in shell("crack deck --image c.png", status=2).err
    shell(
        "calibrate pyroceram --horizon 3 --plane stress --spacing 1e-3 --density 2600 "
        "--fracture-energy 20 --lammps deck --breakable --plate 36 24"
    )
    assert "Add --run" in shell("crack deck --image c.png", status=2).err
    shell("crack deck --run --image after.png")
    assert " 0 of 864 particles" in shell("crack deck --step 0 --image before.png").out
    dark = [(imread(f"{name}.png")[..., :3].sum(2) < 0.1).sum() for name in ("before", "after")]
    assert 0.4 * dark[0] < dark[1] < 0.95 * dark[0]

    dump = Path("deck/plate.dump")
    last, whole = read_plate_frame(dump).step, dump.read_bytes()
    dump.write_bytes(whole[:-5])
    assert read_plate_frame(dump).step == last - last // 20
    for broken in (whole[:500], b"", b"no dump\n" * 20):
        dump.write_bytes(broken)
        with pytest.raises(InputError, match="no whole frame"):
            read_plate_frame(dump)


@needs_lammps
def test_exact_from_a_deck_without_its_plugin_to_a_crack(shell, monkeypatch):
    flags = "pyroceram --horizon 3 --plane stress --spacing 1e-3 --match exact"
    with monkeypatch.context() as bare:
        bare.setenv("CXX", "no-such-compiler")
        assert "install g++" in shell(f"verify {flags}", status=2).err
        deck = "--density 2600 --fracture-energy 20 --lammps deck --breakable --plate 36 24"
        assert "WARNING: The deck will not run" in shell(f"calibrate {flags} {deck}").err
    assert " 0 of 864" not in shell("crack deck --run --image after.png").out
    assert "LAMMPS confirms" in shell(f"verify {flags}").out
