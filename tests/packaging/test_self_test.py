"""The self-test is only worth something if it can fail."""

import subprocess
import sys

import pytest

from shell import ROOT

FAULTS = {
    "shows no colored spheres": (
        "from perianiso_gui.gui.result.view_panel import ViewPanel;"
        "ViewPanel.choose_cut = lambda self, _: "
        "([part.RemoveAllViewProps() for part in self.viewport.renderers], self.viewport.update())"
    ),
    "division by zero": (
        "from perianiso_gui.workspace.session import Session; from PySide6.QtCore import QTimer;"
        "accept = Session.accept;"
        "Session.accept = lambda *given: (accept(*given), QTimer.singleShot(0, lambda: 1 / 0))"
    ),
}


@pytest.mark.parametrize("message", FAULTS)
def test_fault_is_reported(tmp_path, private_home, message):
    launch = "import sys; from perianiso_gui.gui.start.launch import main; sys.exit(main())"
    command = [sys.executable, "-c", f"{FAULTS[message]}\n{launch}", "--self-test", tmp_path]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=300)
    assert done.returncode == 1
    assert message in done.stderr.partition("Self-test failed")[2], done.stderr
    assert not list(private_home.iterdir())
