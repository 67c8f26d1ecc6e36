"""Where both programs of the stand-alone application start; each knows itself by its name."""

import io
import os
import sys
from pathlib import Path

import platformdirs


def main(program: str) -> int:
    if program == "perianiso":
        from perianiso_gui.cli.main import main as command_line

        return command_line()

    from perianiso_gui.gui.start.launch import main as window

    return window()


def _undo_bootloader() -> None:
    # Programs that we start, such as LAMMPS or a browser, must load the system's libraries.
    if sys.platform == "linux":
        os.environ.pop("LD_LIBRARY_PATH", None)
        if original := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
            os.environ["LD_LIBRARY_PATH"] = original
    else:
        os.environ["PERIANISO_NO_TERMINAL"] = "1"
    # A windowed program on Windows has no streams.
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, io.StringIO())
    # With PyInstaller's temporary folder, matplotlib would index every font at every start.
    cache = platformdirs.user_cache_path("PeriAniso", appauthor=False) / "matplotlib"
    os.environ["MPLCONFIGDIR"] = str(cache)


if __name__ == "__main__":
    _undo_bootloader()
    sys.exit(main(Path(sys.executable).stem))
