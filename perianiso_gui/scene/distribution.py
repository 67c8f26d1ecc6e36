"""How the micromoduli are distributed."""

from typing import TYPE_CHECKING

import numpy as np

from perianiso_gui.calibration.result import Calibration
from perianiso_gui.elasticity.units import UnitSystem
from perianiso_gui.scene.coloring import colored_values
from perianiso_gui.scene.theme import Theme, style_axes

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def draw_distribution(
    figure: "Figure", calibration: Calibration, units: UnitSystem, theme: Theme
) -> None:
    """A histogram of c. Bonds with c = 0 would dwarf it, so they are counted apart."""
    c, scale = colored_values(calibration, "c", units)
    counts, edges = np.histogram(c[c != 0], bins=48, range=(scale.low, scale.high))
    axes = figure.add_subplot(xlabel=scale.title, ylabel="Bonds")
    axes.stairs(counts, edges, fill=True, color=theme.accent)
    axes.axvline(float(c.mean()), color=theme.contrast, linestyle="--", label="mean")
    if calibration.zero_bonds:
        axes.plot([], [], " ", label=f"not drawn: {calibration.zero_bonds:,} bonds with c = 0")
    axes.margins(y=0.25)
    axes.legend(frameon=False, labelcolor=theme.text, fontsize=9, loc="upper right", ncols=2)
    style_axes(axes, theme)
