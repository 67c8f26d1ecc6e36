import copy
import gc
import pickle
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor

import pytest

from perianiso_gui import Lattice, Setup, calibrate, preset, scan_stability
from perianiso_gui.analysis.derived import derived
from perianiso_gui.analysis.time_step import time_step
from perianiso_gui.analysis.youngs_modulus import worst_deviation
from perianiso_gui.progress import Cancelled

PATIENCE = 30


def fresh(key="kio3"):
    return calibrate(Setup(preset(key), Lattice(horizon=3)))


def cancel(share, step):
    raise Cancelled


class Slow:
    """A computation that lasts until it is let go, and counts its runs."""

    def __init__(self):
        self.runs, self.started, self.go = 0, threading.Event(), threading.Event()

    def __call__(self, calibration, progress):
        self.runs += 1
        progress(0.25, "Thinking")
        self.started.set()
        assert self.go.wait(PATIENCE)
        progress(1.0, "Done")
        return self.runs


def test_each_result_has_its_own_values():
    stable, sliding = fresh(), fresh("te2w")
    for ask in (scan_stability, worst_deviation):
        assert ask(stable) is ask(stable)
        assert ask(stable) != ask(sliding)


def test_another_density_needs_no_new_search():
    result = fresh()
    light, heavy = time_step(result, 1000.0), time_step(result, 4000.0, cancel)
    assert heavy == pytest.approx([2 * step for step in light], rel=1e-14)  # Δt ∝ √ρ


def test_a_second_asker_waits_and_sees_the_progress_of_the_first():
    result, slow, seen = fresh(), Slow(), []

    def watch(*report):
        seen.append(report)
        slow.go.set()

    with ThreadPoolExecutor() as pool:
        first = pool.submit(derived, result, slow)
        assert slow.started.wait(PATIENCE)
        assert derived(result, slow, watch) == first.result() == slow.runs == 1
    assert seen[0] == (0.25, "Thinking")


def test_cancelling_the_one_who_waits_leaves_the_work_running():
    result, slow = fresh(), Slow()
    with ThreadPoolExecutor() as pool:
        first = pool.submit(derived, result, slow)
        assert slow.started.wait(PATIENCE)
        with pytest.raises(Cancelled):
            derived(result, slow, cancel)
        slow.go.set()
        assert first.result() == derived(result, slow) == 1


def test_the_one_who_waits_takes_over_from_one_who_is_cancelled():
    result, slow = fresh(), Slow()
    with ThreadPoolExecutor() as pool:
        first = pool.submit(derived, result, slow, lambda share, _: share == 1 and cancel(1, ""))
        assert slow.started.wait(PATIENCE)
        assert derived(result, slow, lambda *_: slow.go.set()) == 2
        assert isinstance(first.exception(), Cancelled)


def test_a_result_can_still_be_copied_pickled_and_freed():
    result = fresh("te2w")
    found = scan_stability(result), worst_deviation(result), time_step(result, 1.0)
    for twin in (copy.deepcopy(result), pickle.loads(pickle.dumps(result))):
        assert scan_stability(twin) == found[0]
    alive = weakref.ref(result)
    del result
    gc.collect()
    assert alive() is None
