"""How good a fit is, in words."""

import math
from typing import Literal, NamedTuple

from perianiso_gui.calibration.result import MATCH_PERCENT, Calibration

Level = Literal["good", "warning"]

#: Above this error in per cent, even the best bond-based model is a poor one of the material.
POOR_PERCENT = 10.0


class Verdict(NamedTuple):
    level: Level
    headline: str
    explanation: str


def verdict(calibration: Calibration) -> Verdict:
    if calibration.status == "nearest":
        return Verdict("warning", "Not matched: nearest fit", _shortfall(calibration))
    name = calibration.setup.material.name
    if calibration.cauchy_error_percent <= MATCH_PERCENT:
        return Verdict("good", "Exact match", f"The bonds reproduce the stiffness of {name}.")
    explanation = (
        f"The bonds miss {name} by {_percent(calibration.error_percent)}. All of that is "
        "unavoidable in any bond-based model, because bonds obey Cauchy's relations."
    )
    if calibration.cauchy_error_percent <= POOR_PERCENT:
        return Verdict("good", "As close as bonds can get", explanation)
    return Verdict(
        "warning",
        "Bonds suit this material poorly",
        f"{explanation} No lattice does better; a state-based model can.",
    )


def _shortfall(calibration: Calibration) -> str:
    setup, error, forced = (
        calibration.setup,
        calibration.error_percent,
        calibration.cauchy_error_percent,
    )
    lattice, bounds = setup.lattice, setup.bounds
    bonds, cause = "bonds within these bounds", "the lattice and the bounds add"
    if bounds.upper == math.inf and bounds.lower in (0, -math.inf):
        bonds, cause = "non-negative bonds" if bounds.lower == 0 else "bonds", "the lattice adds"
    place = "On this list," if lattice.bond_list else f"At horizon {lattice.horizon_ratio:g},"
    opening = f"{place} {bonds} cannot match {setup.material.name}"
    opening += f": the nearest fit is {_percent(error)} off"
    if forced <= MATCH_PERCENT:
        return f"{opening}. Cauchy's relations force none of that; {cause} it all."
    # The two parts are orthogonal, so this difference has no cancellation.
    added = calibration.excess_percent**2 / (error + forced)
    return (
        f"{opening}, of which {_percent(forced)} is unavoidable in any bond-based model "
        f"(Cauchy's relations); {cause} {_percent(added)}."
    )


def _percent(value: float) -> str:
    return f"{value:,.0f} %" if 100 <= value < 1e6 else f"{value:.3g} %"
