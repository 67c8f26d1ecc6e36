"""Newton's method beside piqp, clarabel and the method as printed.

Run from the root of a clone: python -m benchmarks.solver
The exit status is 1 if a target is missed.
"""

import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path

import clarabel
import numpy as np
import piqp
import quadprog
from scipy import sparse

from benchmarks.timing import best_times, report
from perianiso_gui import Lattice, Material, Setup, calibrate, preset
from perianiso_gui.calibration.calibrate import solve
from perianiso_gui.calibration.moments import MomentSystem
from perianiso_gui.calibration.problem import Problem
from perianiso_gui.elasticity import voigt
from perianiso_gui.progress import silent
from perianiso_gui.types import Floats

Job = Callable[[], Floats]

#: Horizons, and how much faster than the faster peer Newton's method is to be.
PEER_TARGETS = {6: 3, 15: 10, 30: 10}
#: Each has ten times the bonds of the one before, to within 3 %.
GROWTH_HORIZONS = (6.4, 13.8, 29.7, 64)
#: The plain command, all that a simulation asks of it, and a bound that no fit can keep.
MEMORY_FLAGS = (
    "--json",
    "--match exact --density 2000 --fracture-energy 3 --csv bonds.csv",
    "--lower 1e-3",
)
#: An interior-point solver stops short of the bounds; this share of c_max is allowed for that.
PEER_AGREEMENT = 1e-3


def materials() -> list[Material]:
    """Both need the bound c ≥ 0. KIO3 alone does not, so it is blended with CoTeO4."""
    coteo4 = preset("coteo4")
    blend = coteo4.stiffness.matrix + 0.3 * preset("kio3").stiffness.matrix
    return [coteo4, Material("Rotated triclinic", blend, orientation=(20, 35, 50))]


def newton(matrix: Floats, moments: Floats) -> Job:
    """All that follows assembly: orthonormal rows, the iteration and the check of its answer."""
    return lambda: solve(Problem(matrix, moments, 0.0, np.inf), "newton", silent)[0]


def with_piqp(matrix: Floats, moments: Floats) -> Job:
    count = matrix.shape[1]
    identity, equations = sparse.identity(count, format="csc"), sparse.csc_matrix(matrix)

    def job() -> Floats:
        solver = piqp.SparseSolver()
        solver.setup(identity, np.zeros(count), equations, moments, x_l=np.zeros(count))
        solver.solve()
        return np.array(solver.result.x)

    return job


def with_clarabel(matrix: Floats, moments: Floats) -> Job:
    count = matrix.shape[1]
    identity = sparse.identity(count, format="csc")
    constraints = sparse.vstack([sparse.csc_matrix(matrix), -identity], format="csc")
    limits = np.concatenate([moments, np.zeros(count)])
    cones = [clarabel.ZeroConeT(len(moments)), clarabel.NonnegativeConeT(count)]
    settings = clarabel.DefaultSettings()
    settings.verbose = False

    def job() -> Floats:
        solver = clarabel.DefaultSolver(
            identity, np.zeros(count), constraints, limits, cones, settings
        )
        return np.array(solver.solve().x)

    return job


def as_printed(setup: Setup) -> Floats:
    """pinv and quadprog on every bond, without folding."""
    bonds = setup.lattice.neighborhood()
    zeta = np.array([bonds.vectors[:, i] * bonds.vectors[:, j] for i, j in voigt.INDEX_PAIRS[6]])
    load = 0.5 * bonds.omega * bonds.volumes / bonds.lengths**3
    design = (voigt.kelvin_weights(6)[..., None] * zeta * zeta[:, None] * load).reshape(36, -1)
    fit = np.linalg.pinv(design, rcond=1e-12) @ voigt.to_kelvin(setup.target).ravel()
    basis = np.linalg.svd(design).Vh[15:].T
    step = quadprog.solve_qp(basis.T @ basis, -basis.T @ fit, basis.T.copy(), -fit)[0]
    return np.asarray(fit + basis @ step)


def difference(ours: Floats, theirs: Floats, allowed: float) -> float:
    share = float(np.abs(ours - theirs).max() / ours.max())
    if not share <= allowed:
        raise SystemExit(f"The answers differ by {share:.1e} of c_max.")
    return share


def whole(setup: Setup) -> Floats:
    """From the setup to the status, with nothing kept from an earlier call."""
    calibration = calibrate(setup)
    if calibration.status != "matched" or not calibration.zero_bonds:
        raise SystemExit("The benchmark needs a match in which the bound is active.")
    return calibration.micromoduli


def against_the_paper(material: Material) -> bool:
    setup = Setup(material, solver="newton")
    printed: list[Floats] = []
    jobs = {"ours": partial(whole, setup), "printed": lambda: printed.append(as_printed(setup))}
    times = best_times(jobs, rounds=2, burst=0.3)
    print(
        f"924 bonds, whole calibration: Newton {1e3 * times['ours']:.2f} ms, as printed "
        f"{times['printed']:.2f} s (differs by {difference(whole(setup), printed[0], 1e-8):.0e})"
    )
    return report("faster than as printed", times["printed"] / times["ours"], at_least=1_000)


def against_peers(material: Material, horizon: float, target: float) -> bool:
    bonds = Lattice(horizon=horizon).neighborhood()
    system = MomentSystem.assemble(bonds, material.oriented.matrix)
    # The peers' tolerances are absolute: they are given c, and rows, of a size near 1.
    scale = newton(system.matrix, system.moments)().max()
    size = np.linalg.norm(system.matrix, 2)
    problem = system.matrix / size, system.moments / (size * scale)
    jobs = {
        "Newton": newton(*problem),
        "piqp": with_piqp(*problem),
        "clarabel": with_clarabel(*problem),
    }
    ours, times = jobs["Newton"](), best_times(jobs, rounds=3 if horizon > 20 else 7)
    figures = [f"Newton {1e3 * times['Newton']:.2f} ms"] + [
        f"{peer} {1e3 * times[peer]:.1f} ms "
        f"(differs by {difference(ours, jobs[peer](), PEER_AGREEMENT):.0e})"
        for peer in ("piqp", "clarabel")
    ]
    print(f"{len(bonds):,} bonds: {', '.join(figures)}")
    ratio = min(times["piqp"], times["clarabel"]) / times["Newton"]
    return report("faster than the faster peer", ratio, at_least=target)


def growth(material: Material) -> bool:
    base = Setup(material, solver="newton")
    setups = [replace(base, lattice=Lattice(horizon=horizon)) for horizon in GROWTH_HORIZONS]
    jobs = {f"{len(whole(setup)):,}": partial(whole, setup) for setup in setups}
    times = best_times(jobs)
    print(
        "Whole calibration: " + ", ".join(f"{n} bonds {1e3 * t:.1f} ms" for n, t in times.items())
    )
    met = [
        report(f"{few} to {many} bonds", times[many] / times[few], at_most=12)
        for few, many in pairwise(times)
    ]
    return all(met)


def peak_memory(material: Material) -> bool:
    """Of the whole command in a fresh process, with its verdict and its remedies."""
    if not Path("/proc/self/status").exists():
        print("Peak memory is measured on Linux only.")
        return True
    script = (
        "import sys; from perianiso_gui.cli.main import main\n"
        "assert main(sys.argv[1:]) == 0\n"
        "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    )
    met = []
    with tempfile.TemporaryDirectory() as folder:
        np.savetxt(file := Path(folder, "material.txt"), material.oriented.matrix)
        for flags in MEMORY_FLAGS:
            words = ["calibrate", str(file), "--horizon", "64", *flags.split()]
            command = [sys.executable, "-c", script, *words]
            done = subprocess.run(command, cwd=folder, capture_output=True, check=True)
            megabytes = int(done.stdout.split()[-1]) * 1024 / 1e6
            met.append(report(f"peak memory with {flags}", megabytes, at_most=500, unit=" MB"))
    return all(met)


def main() -> int:
    met = []
    for material in materials():
        print(f"\n{material.name}")
        met.append(against_the_paper(material))
        met += [against_peers(material, *target) for target in PEER_TARGETS.items()]
        met += [growth(material), peak_memory(material)]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
