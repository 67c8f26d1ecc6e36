"""How far Young's modulus is off where a body's particles match."""

from perianiso_gui.analysis.youngs_modulus import rough_deviation
from perianiso_gui.body.fit.targets import quartic_of
from perianiso_gui.body.result import BodyCalibration

#: A mesh may orient each particle, but its materials are few.
_KINDS = 100


def young_deviation(result: BodyCalibration) -> float:
    """In per cent, in the worst direction of the worst material. It comes of the match alone."""
    if result.coupling is not None:
        return 0.0
    targets, places = result.targets, quartic_of(result.targets.stiffness.shape[1])
    kinds = range(0, len(targets.aims), 1 + len(targets.aims) // _KINDS)
    return max(
        (rough_deviation(targets.stiffness[k], targets.aims[k][places]) for k in kinds), key=abs
    )
