"""The fracture energy as the crack's normal turns."""

from typing import TYPE_CHECKING

import numpy as np

from perianiso_gui.analysis.fracture import CUTS, Fracture
from perianiso_gui.scene.theme import Theme, style_axes

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def draw_fracture(figure: "Figure", cracks: Fracture, theme: Theme, relative: bool = False) -> None:
    """Half a turn, since a normal and its opposite are one plane.

    `relative` is for curves of a fracture energy of 1, which are shares of any other.
    """
    axes = figure.add_subplot(xlim=(0, 180), xticks=range(0, 181, 45))
    styles = ((theme.accent, "-"), (theme.contrast, "--"), (theme.text, ":"))
    for energies, (a, b), (color, line) in zip(cracks.energies, CUTS, styles, strict=False):
        label = f"e{a + 1} → e{b + 1}"
        axes.plot(np.degrees(cracks.angles), energies, line, color=color, label=label)
    axes.axhline(cracks.given.energy, color=theme.muted, linewidth=1, label="given", zorder=0)
    axes.set_ylim(min(0.0, 1.1 * cracks.weakest.energy), 1.1 * cracks.toughest.energy)
    axes.set_xlabel("Angle of the crack's normal [°]", fontsize=9)
    axes.set_ylabel("G / G of the given crack plane" if relative else "G [J/m²]", fontsize=9)
    axes.legend(
        loc="center left", bbox_to_anchor=(1, 0.5), frameon=False, fontsize=9, labelcolor=theme.text
    )
    style_axes(axes, theme)
