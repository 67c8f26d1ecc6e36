"""c/c_max and its change against bond number, a row for each transformation."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import ScaledTranslation

from perianiso_gui.analysis.studies import symmetry
from perianiso_gui.elasticity.units import UnitSystem
from perianiso_gui.scene.studies.style import FONT_SIZE, dots, finish, legend_style, mark
from perianiso_gui.scene.theme import Theme

_VERDICTS = {
    symmetry.YES: "a symmetry",
    symmetry.ROUNDED: "a symmetry within rounding",
    symmetry.CAUCHY_ONLY: "a symmetry of the Cauchy part only",
    symmetry.NO: "not a symmetry",
}


def draw_check(
    figure: Figure, check: symmetry.SymmetryCheck, units: UnitSystem, theme: Theme
) -> None:
    rows = figure.subplots(len(check.outcomes), 2, sharex=True, squeeze=False)
    bond = np.arange(len(check.relative)) + 1
    dot = dots(len(bond))
    halo = {**dot, "markersize": 1.7 * dot["markersize"]}
    unmoved = "unmoved lattice" + mark(check.original.status)
    for (left, right), outcome in zip(rows, check.outcomes, strict=True):
        left.plot(bond, check.relative, color=theme.muted, label=unmoved, **halo)
        left.plot(bond, outcome.relative, color=theme.accent, label="moved lattice", **dot)
        right.plot(bond, outcome.difference, color=theme.contrast, **dot)
        # Round-off must not fill the plot.
        reach = max(1.2 * outcome.largest, 0.01)
        right.set_ylim(-reach, reach)
        if np.ptp([check.relative, outcome.relative]) < 0.01:
            left.set_ylim(0.9, 1.1)
        across = "Bond number" if outcome is check.outcomes[-1] else ""
        finish(left, theme, across, "c/c_max")
        finish(right, theme, across, "Δc [%]")
        name = outcome.name[0].upper() + outcome.name[1:]
        for axes, title in (
            (left, f"{name}: {_VERDICTS[outcome.symmetry]}{mark(outcome.status)}"),
            (right, f"Largest difference: {outcome.largest:.4f} % of c_max"),
        ):
            color = theme.contrast if outcome.status == "nearest" else theme.text
            axes.set_title(title, loc="left", fontsize=FONT_SIZE + 1, color=color, pad=3)
            axes.yaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10]))
    above = rows[0, 0].transAxes + ScaledTranslation(0, 0.2, figure.dpi_scale_trans)
    place = {"loc": "lower left", "bbox_to_anchor": (0, 1), "bbox_transform": above}
    rows[0, 0].legend(ncols=2, borderaxespad=0, **place, **legend_style(theme))
    figure.align_ylabels()
