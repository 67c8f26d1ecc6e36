"""The whole judgement of a calibration: its fit, its stability, and what would mend either."""

from dataclasses import dataclass

from perianiso_gui.analysis.remedies import Remedy, advise
from perianiso_gui.analysis.stability import Stability, scan_stability, stabilising_remedy
from perianiso_gui.analysis.youngs_modulus import worst_deviation
from perianiso_gui.calibration.result import Calibration
from perianiso_gui.calibration.verdict import Verdict, verdict
from perianiso_gui.elasticity.units import UnitSystem
from perianiso_gui.progress import Progress, silent

# A small error in norm can hide a large one in a soft direction; from here the verdict says so.
_NOTABLE_PERCENT = 20


@dataclass(frozen=True)
class Assessment:
    verdict: Verdict
    stability: Stability
    remedies: tuple[Remedy, ...]


def assess(calibration: Calibration, units: UnitSystem, progress: Progress = silent) -> Assessment:
    fit, stability = verdict(calibration), scan_stability(calibration, progress)
    advice = advise(calibration, units, progress)
    paragraphs, remedies = [fit.explanation], advice.remedies
    if abs((young := worst_deviation(calibration)).percent) >= _NOTABLE_PERCENT:
        where = "" if young.uniform else "In its worst direction, "
        fault = "high" if young.percent > 0 else "low"
        paragraphs[0] += f" {where}Young's modulus is {abs(young.percent):.0f} % too {fault}."
    if advice.text:
        paragraphs[0] += f" {advice.text}"
    if not stability.stable:
        paragraphs.append(stability.warning)
        matched = calibration.status == "matched"
        # A remedy for the fit gives other bonds, whose stability is then another question.
        if not remedies:
            cure = stabilising_remedy(calibration, units, progress)
            remedies = () if cure is None else (cure,)
            paragraphs[-1] += " A lower bound cures it." if cure else " No lower bound cures it."
        headline = "Fits, but is unstable" if matched else "Not matched, and unstable"
        fit = Verdict("warning", headline, fit.explanation)
    return Assessment(fit._replace(explanation="\n\n".join(paragraphs)), stability, remedies)
