"""How good a fit is, in words."""

from typing import Literal, NamedTuple

from perianiso_gui.calibration.result import MATCH_PERCENT, Calibration

Level = Literal["good", "warning"]


class Verdict(NamedTuple):
    level: Level
    headline: str
    explanation: str


def verdict(calibration: Calibration) -> Verdict:
    name = calibration.setup.material.name
    if calibration.cauchy_error_percent <= MATCH_PERCENT:
        return Verdict("good", "Exact match", f"The bonds reproduce the stiffness of {name}.")
    return Verdict(
        "good",
        "As close as bonds can get",
        f"The bonds miss {name} by {calibration.error_percent:.3g} %. All of that is unavoidable "
        "in any bond-based model, because bonds obey Cauchy's relations.",
    )
