"""Linear statics: some particles are held, and the rest find their equilibrium."""

import math
from typing import NamedTuple

import numpy as np

from perianiso_gui.body.arrays import frozen
from perianiso_gui.body.mechanics.forces import ForceLaw
from perianiso_gui.body.mechanics.linear import LinearLaw, inner
from perianiso_gui.body.threads import within
from perianiso_gui.errors import InputError
from perianiso_gui.progress import Progress, silent
from perianiso_gui.types import Floats, Mask

#: The share of the unbalanced force that may remain. The energy's error is about its square.
_TOLERANCE = 1e-4
_STEPS = 20_000


class Equilibrium(NamedTuple):
    #: N×3, in m.
    displacement: Floats
    #: In GPa·m³.
    energy: float


def relax(
    law: ForceLaw,
    start: Floats,
    held: Mask,
    progress: Progress = silent,
    step: str = "Relaxing the body",
) -> Equilibrium:
    """Conjugate gradients from `start`, whose held components (N×3, or N×1 for all) stay.

    Loose pieces and rigid motions need no support: no force acts along them.
    """
    u, report = start.copy(), within(progress, 0.0, step)
    linear = LinearLaw(law, report)
    scale = ~held / np.where(linear.diagonal > 0, linear.diagonal, np.inf)[:, None]
    residual = linear.forces(u, report)
    # A start that is already in balance leaves only rounding, which cannot be reduced.
    floor = 1e-20 * abs(inner(u, residual))
    direction = scale * residual
    first = size = inner(residual, direction)
    share = 0.0
    for _ in range(_STEPS):
        if size <= max(_TOLERANCE**2 * first, floor):
            energy = -inner(u, linear.forces(u, report)) / 2
            return Equilibrium(frozen(u), energy)
        share = max(share, math.log(size / first) / math.log(_TOLERANCE**2))
        change = linear.forces(direction, within(progress, share, step))
        if (curvature := -inner(direction, change)) <= 0:
            raise InputError(
                "The body is unstable: some motion costs it no energy, or less than none. "
                "Use a lower bound of zero or more, or a larger horizon."
            )
        u += size / curvature * direction
        residual += size / curvature * change
        preconditioned = scale * residual
        last, size = size, inner(residual, preconditioned)
        direction = preconditioned + size / last * direction
    raise InputError(
        f"The body found no equilibrium in {_STEPS:,} steps: some part of it is all but loose. "
        "Use a larger horizon."
    )
