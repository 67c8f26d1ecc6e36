"""The product's name and version, and where its shipped files are."""

from pathlib import Path

NAME = "PeriAniso"
VERSION = "0.1.0"
CITATION = (
    "N. Prakash, A General Numerical Method to Model Anisotropy in Discretized "
    "Bond-Based Peridynamics, arXiv:2011.08013"
)


def shipped(folder: str) -> Path:
    """Find `resources` or `docs`: inside the package when installed, beside it in a clone."""
    package = Path(__file__).resolve().parent
    return package / folder if (package / folder).is_dir() else package.parent / folder
