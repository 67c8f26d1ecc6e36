"""Type names that the whole package shares."""

import os

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Mask = NDArray[np.bool_]
PathLike = str | os.PathLike[str]
Triple = tuple[float, float, float]
