"""Influence functions ω(r, δ), with r and δ in spacings."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from perianiso_gui.errors import choose
from perianiso_gui.types import Floats


class Influence(NamedTuple):
    formula: str
    evaluate: Callable[[Floats, float], Floats]


INFLUENCES = {
    "inverse": Influence("δ/r", lambda r, delta: delta / r),
    "constant": Influence("1", lambda r, delta: np.ones_like(r)),
    "hat": Influence("1 − r/δ", lambda r, delta: 1 - r / delta),
    "power": Influence("1 − (r/δ)^(3/2)", lambda r, delta: 1 - (r / delta) ** 1.5),
}


def influence_function(text: str) -> Influence:
    return choose(INFLUENCES, text, "influence function", "influence")
