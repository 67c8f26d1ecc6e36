"""Where the user's settings, library and recovery files live."""

import os
from pathlib import Path

from platformdirs import user_data_path

from perianiso_gui.about import NAME


def user_folder() -> Path:
    """The platform's folder for this application, unless PERIANISO_HOME names another."""
    return Path(os.environ.get("PERIANISO_HOME") or user_data_path(NAME, appauthor=False))
