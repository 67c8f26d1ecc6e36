from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import pyvista as pv

import perianiso_gui as pa
from perianiso_gui.body.mechanics.forces import internal_forces
from perianiso_gui.formats.exports.body.catalog import BODY_EXPORTS
from perianiso_gui.progress import Cancelled
from tests.body.bodies import cloud, copper, setup

MM = pa.unit_system("mpa-mm")
# As the first release that had bodies wrote it. Never regenerate it.
VERSION_1 = Path(__file__).with_name("samples") / "body_version1.npz"


def calibrated(match):
    shaken = cloud(7, 6, 5)
    body = pa.Body(shaken.points * 1e-3, shaken.volumes * 1e-9, 1 + (shaken.points[:, 0] > 3))
    energies = pa.FractureEnergies((50, 60, 70))
    return pa.calibrate_body(
        body, replace(setup(copper(20, 35, 50), match), fracture_energies=energies)
    )


@pytest.fixture(scope="module")
def exact():
    return calibrated("exact")


def moves(result):
    """In mm."""
    return np.random.default_rng(1).normal(0, 1e-3, result.points.shape)


def newtons(result):
    return 1e9 * internal_forces(result, 1e-3 * moves(result), linear=True)


def forces_of(points, volumes, pairs, stiffness, coupling, u):
    """The law of the manual, in plain NumPy."""
    i, j = pairs.T
    length = np.linalg.norm(points[j] - points[i], axis=1)
    n = (points[j] - points[i]) / length[:, None]
    stretch = ((u[j] - u[i]) * n).sum(axis=1) / length
    zeta = n[:, [0, 1, 2, 1, 2, 0]] * n[:, [0, 1, 2, 2, 0, 1]]
    stress, forces = np.zeros((len(u), 6)), np.zeros_like(u)
    for end, other in ((i, j), (j, i)):
        np.add.at(stress, end, (stiffness * stretch * length * volumes[other] / 2)[:, None] * zeta)
    e = np.einsum("nab,nb->na", coupling, stress)
    pull = stiffness * (stretch + (zeta * (e[i] + e[j])).sum(axis=1) / 2) * volumes[i] * volumes[j]
    np.add.at(forces, i, pull[:, None] * n)
    np.add.at(forces, j, -pull[:, None] * n)
    return forces


def close(found, expected):
    return np.abs(found - expected).max() < 1e-9 * np.abs(expected).max()


def test_the_body_file_alone_gives_the_forces(exact, tmp_path):
    pa.write_body(exact, tmp_path / "body.npz", MM)
    with np.load(tmp_path / "body.npz", allow_pickle=False) as f:
        assert (f["format"], f["version"], f["unit_system"]) == ("perianiso-body", 1, "mpa-mm")
        model = f["points"], f["volumes"], f["pairs"], f["omega"] * f["micromodulus"], f["coupling"]
        assert (f["pairs"][:, 0] < f["pairs"][:, 1]).all()
        assert np.array_equal(f["critical_stretch"], exact.critical_stretches)
    assert close(forces_of(*model, moves(exact)), newtons(exact))
    again = pa.read_body(tmp_path / "body.npz")
    assert close(again.points, exact.points) and np.array_equal(again.blocks, exact.body.blocks)


def test_a_body_file_of_version_1_opens_and_keeps_its_arrays(exact, tmp_path):
    body = pa.read_body(VERSION_1)
    assert len(body) == 27 and body.volumes.sum() == pytest.approx(27e-9)
    pa.write_body(exact, tmp_path / "body.npz")
    with np.load(VERSION_1) as old, np.load(tmp_path / "body.npz") as new:
        assert {name: old[name].ndim for name in old}.items() <= {
            n: new[n].ndim for n in new
        }.items()


def test_the_two_tables_give_the_forces(exact, tmp_path):
    pa.write_body(exact, tmp_path / "bar.csv", MM, kind="csv")
    pairs, particles = (pd.read_csv(tmp_path / name) for name in ("bar.csv", "bar.particles.csv"))
    assert pairs.columns[-1] == "critical_stretch"
    coupling, upper = np.zeros((len(particles), 6, 6)), np.triu_indices(6)
    coupling[:, *upper] = coupling[:, *upper[::-1]] = particles.filter(like="coupling")
    model = (
        particles[["x [mm]", "y [mm]", "z [mm]"]].to_numpy(),
        particles["volume [mm^3]"].to_numpy(),
        pairs[["i", "j"]].to_numpy(),
        (pairs["omega"] * pairs["micromodulus [MPa/mm^4]"]).to_numpy(),
    )
    assert close(forces_of(*model, coupling, moves(exact)), newtons(exact))
    first = pairs[(pairs.i == 0) | (pairs.j == 0)]
    assert particles["bonds"][0] == len(first)
    assert particles["least_critical_stretch"][0] == pytest.approx(first.critical_stretch.min())
    mean = first["micromodulus [MPa/mm^4]"].mean()
    assert particles["mean_micromodulus [MPa/mm^4]"][0] == pytest.approx(mean)


@pytest.mark.parametrize("suffix", [".vtp", ".vtu", ".vtk"])
def test_vtk_reads_the_particles(exact, tmp_path, suffix):
    pa.write_body(exact, path := tmp_path / f"body{suffix}", MM, kind="vtk")
    read = pv.read(path)
    assert close(read.points, 1e3 * exact.points) and read.n_cells == len(exact.body)
    assert np.array_equal(read["block"], exact.body.blocks)
    assert close(read["coupling [1/MPa]"].reshape(-1, 6, 6), 1e-3 * exact.coupling)


def test_peripys_arrays_give_the_forces(tmp_path):
    result = calibrated("young")
    pa.write_body(result, tmp_path / "peripy.npz", MM, kind="peripy")
    with np.load(tmp_path / "peripy.npz") as f:
        x, volume, nlist, counts = f["coords"], f["volume"], f["nlist"], f["n_neigh"]
        stiffness, breaking = (
            f["bond_stiffness"] * f["stiffness_corrections"],
            f["critical_stretch"],
        )
    assert (nlist.dtype, stiffness.dtype, nlist.shape[1]) == (np.int32, np.float64, 128)
    assert counts.max() > 64 and np.array_equal((nlist >= 0).sum(axis=1), counts)
    u, forces = moves(result), np.zeros_like(x)
    for i, count in enumerate(counts):
        j = nlist[i, :count]
        bond = x[j] + u[j] - x[i] - u[i]
        now, rest = np.linalg.norm(bond, axis=1), np.linalg.norm(x[j] - x[i], axis=1)
        density = (now / rest - 1) * stiffness[i, :count] * volume[j]
        forces[i] = volume[i] * (density / now) @ bond
    assert close(forces, 1e9 * internal_forces(result, 1e-3 * u))
    i, j = result.pairs[5]
    assert breaking[i][nlist[i] == j] == breaking[j][nlist[j] == i] == result.critical_stretches[5]


def test_peripy_is_refused_the_coupling(exact, tmp_path):
    with pytest.raises(pa.InputError, match="young"):
        pa.write_body(exact, tmp_path / "peripy.npz", kind="peripy")


@pytest.mark.parametrize("kind", BODY_EXPORTS)
def test_a_cancelled_export_leaves_the_old_file(kind, tmp_path):
    export, result, calls = BODY_EXPORTS[kind], calibrated("young"), []
    (path := tmp_path / f"old{export.suffix}").write_text("old")

    def cancel_soon(share, step):
        calls.append(step)
        if len(calls) == 3:
            raise Cancelled

    with pytest.raises(Cancelled):
        export.writer(result, path, MM, cancel_soon)
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == "old"
