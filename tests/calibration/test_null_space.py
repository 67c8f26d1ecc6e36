"""A quadprog that fails, lies or never returns."""

import subprocess
import sys
import threading

import numpy as np
import pytest
import quadprog

from perianiso_gui import Lattice, Setup, calibrate, preset
from perianiso_gui.calibration import null_space
from perianiso_gui.progress import Cancelled

SETUP = Setup(preset("coteo4"), Lattice(horizon=4))


@pytest.fixture
def stuck(monkeypatch):
    """The threads in which quadprog was called; it returns only after the test."""
    release, threads = threading.Event(), []

    def cycle(*args):
        threads.append(threading.current_thread())
        release.wait()
        raise ValueError

    monkeypatch.setattr(quadprog, "solve_qp", cycle)
    monkeypatch.setattr(null_space, "_places", threading.BoundedSemaphore(2))
    yield threads
    release.set()
    for thread in threads:
        thread.join()


def cancel_in_quadprog(share, step):
    if "quadprog" in step:
        raise Cancelled


def test_cancelled_runs_neither_pile_up_nor_block_the_next(stuck):
    for _ in range(2):
        with pytest.raises(Cancelled):
            calibrate(SETUP, cancel_in_quadprog)
    result = calibrate(SETUP, cancel_in_quadprog)
    assert (result.status, result.solver) == ("matched", "newton")
    assert len(stuck) <= 2


def test_a_run_that_cycles_is_given_up(stuck, monkeypatch):
    monkeypatch.setattr(null_space, "_patience", lambda unknowns: 0.0)
    result = calibrate(SETUP)
    assert (result.status, result.solver) == ("matched", "newton")


def test_a_run_that_cycles_does_not_keep_the_process_alive():
    script = (
        "import threading, quadprog\n"
        "from perianiso_gui import *\n"
        "from perianiso_gui.calibration import null_space\n"
        "quadprog.solve_qp = lambda *args: threading.Event().wait()\n"
        "null_space._patience = lambda unknowns: 0.0\n"
        "print(calibrate(Setup(preset('coteo4'), Lattice(horizon=4))).solver)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], timeout=60).strip() == b"newton"


def test_a_quadprog_that_fails_is_replaced(monkeypatch):
    def inconsistent(*args):
        raise ValueError("constraints are inconsistent, no solution")

    expected = calibrate(SETUP).micromoduli
    monkeypatch.setattr(quadprog, "solve_qp", inconsistent)
    result = calibrate(SETUP)
    assert result.solver == "newton"
    assert result.micromoduli == pytest.approx(expected, abs=1e-8)


def test_an_answer_outside_the_bounds_is_replaced(monkeypatch):
    expected = calibrate(SETUP).micromoduli
    monkeypatch.setattr(quadprog, "solve_qp", lambda g, a, *args: [np.zeros_like(a)])
    result = calibrate(SETUP)
    assert result.solver == "newton"
    assert result.micromoduli == pytest.approx(expected, abs=1e-8)
