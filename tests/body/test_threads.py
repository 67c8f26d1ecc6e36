import os
import shutil
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import perianiso_gui as pa
from perianiso_gui.body.mechanics.pull import pull
from perianiso_gui.body.mechanics.time_step import time_step
from perianiso_gui.body.verdict.verdict import body_verdict
from perianiso_gui.calibration.fracture_energies import FractureEnergies
from perianiso_gui.progress import Cancelled
from tests.body.bodies import cloud, setup


def everything(progress):
    energies = {1: FractureEnergies((900, 3, 3))}
    result = pa.calibrate_body(
        cloud(12, 5, 4), setup(), progress, horizon=2, fracture_energies=energies
    )
    return (
        body_verdict(result, progress),
        time_step(result, 1, progress),
        pull(result, "x", progress),
    )


def stop_at(wanted):
    def progress(share, step):
        if step == wanted:
            raise Cancelled

    return progress


def test_every_step_reports_and_can_be_cancelled():
    reports = []
    everything(lambda share, step: reports.append((share, step)))
    assert all(step and (share is None or 0 <= share <= 1) for share, step in reports)
    for step in {step for _, step in reports}:
        with pytest.raises(Cancelled):
            everything(stop_at(step))


def test_cancelling_leaves_no_thread_behind():
    before, callers = threading.active_count(), set()

    def progress(share, step):
        callers.add(threading.current_thread())
        if step == "Fitting the particles" and share:
            raise Cancelled

    with pytest.raises(Cancelled):
        pa.calibrate_body(cloud(20, 20, 20), setup(), progress)
    assert threading.active_count() == before
    assert callers == {threading.current_thread()}


def test_two_threads_at_once_get_the_same_numbers():
    body = cloud(20, 16, 16)
    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(lambda _: pa.calibrate_body(body, setup()), range(2))
    assert np.array_equal(first.micromoduli, second.micromoduli)
    assert np.array_equal(first.coupling, pa.calibrate_body(body, setup()).coupling)


def test_each_kernel_is_compiled_only_once():
    from perianiso_gui.body.kernels import fit, linear, search, stretch

    everything(lambda share, step: None)
    pa.calibrate_body(cloud(6, 6), setup(plane="stress", influence="hat")).own_fit(3)
    kernels = [fit.fit, fit.wishes, fit.moments, search.scan, search.fingerprint]
    kernels += [fit.loads, stretch.laws, stretch.wishes]
    kernels += [linear.gather, linear.stresses, linear.forces]
    assert [len(kernel.signatures) for kernel in kernels] == [1] * len(kernels)


def python(code, **variables):
    command, environment = [sys.executable, "-c", code], {**os.environ, **variables}
    return subprocess.run(
        command, env=environment, check=True, capture_output=True, text=True
    ).stdout


def test_importing_does_not_load_numba():
    names = ("mechanics.pull", "mechanics.time_step", "verdict.verdict")
    modules = ", ".join(f"perianiso_gui.body.{name}" for name in names)
    assert python(f"import sys, {modules}; print('numba' in sys.modules)") == "False\n"


@pytest.mark.skipif(sys.platform != "linux", reason="sets the cache folder as Linux does")
def test_a_package_that_cannot_be_written_caches_in_the_users_folder(tmp_path):
    source, copy = Path(pa.__file__).parent / "body" / "kernels", tmp_path / "kernels"
    shutil.copytree(source, copy, ignore=shutil.ignore_patterns("__pycache__"))
    (copy / "__pycache__").touch()  # unlike a folder's mode, this stops root too
    code = (
        f"import sys, numpy as np; sys.path.append({str(tmp_path)!r})\n"
        "from kernels.search import tally\n"
        "tally(np.array([[0, 1]]), np.zeros(2, int)); print(len(tally.stats.cache_hits))"
    )
    cache = tmp_path / "cache"
    runs = [python(code, XDG_CACHE_HOME=str(cache), NUMBA_CACHE_DIR="") for _ in range(2)]
    assert runs == ["0\n", "1\n"]
    assert list(cache.rglob("*.nbc"))


@pytest.mark.skipif(sys.platform != "linux", reason="sets the cache folder as Linux does")
def test_a_frozen_program_caches_in_the_users_folder(tmp_path):
    code = (
        "import sys, numpy as np; sys.frozen = True\n"
        "from perianiso_gui.body.kernels.search import tally\n"
        "tally(np.array([[0, 1]]), np.zeros(2, int)); print(len(tally.stats.cache_hits))"
    )
    runs = [python(code, XDG_CACHE_HOME=str(tmp_path), NUMBA_CACHE_DIR="") for _ in range(2)]
    assert runs == ["0\n", "1\n"]
    assert list(tmp_path.rglob("*.nbc"))
    # With nowhere to write, it compiles each time.
    assert python(code, XDG_CACHE_HOME=os.devnull, NUMBA_CACHE_DIR="") == "0\n"
