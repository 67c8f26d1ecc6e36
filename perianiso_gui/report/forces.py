"""Forces as engineers read them, whatever the unit system."""

from perianiso_gui.analysis.springs import PASCALS_IN_GPA
from perianiso_gui.report.numbers import short


def force_unit_for(largest: float) -> tuple[str, float]:
    """N or kN for forces up to this one, in GPa·m²; and how many of them make one GPa·m²."""
    kilo = abs(largest) * PASCALS_IN_GPA >= 1e4
    return ("kN", PASCALS_IN_GPA / 1e3) if kilo else ("N", PASCALS_IN_GPA)


def force_text(force: float) -> str:
    unit, scale = force_unit_for(force)
    return f"{short(force * scale, 4)} {unit}"
