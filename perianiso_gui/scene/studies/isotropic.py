"""The micromoduli without and with a lower bound, beside the textbook constant."""

import numpy as np
from matplotlib.figure import Figure

from perianiso_gui.analysis.studies.cases import micromodulus_text
from perianiso_gui.analysis.studies.isotropic import LowerBound
from perianiso_gui.elasticity.units import Quantity, UnitSystem
from perianiso_gui.scene.studies.style import FONT_SIZE, dots, finish, legend_style, mark
from perianiso_gui.scene.theme import Theme


def draw_lower_bound(figure: Figure, study: LowerBound, units: UnitSystem, theme: Theme) -> None:
    unit = Quantity.MICROMODULUS
    pair = figure.subplots(1, 2, sharey=True)
    for axes, result in zip(pair, (study.free, study.bounded), strict=True):
        c, lower = result.micromoduli, result.setup.bounds.lower
        bond = np.arange(len(c)) + 1
        axes.plot(bond, units.from_base(unit, c), color=theme.accent, **dots(len(c)))
        lines = [
            ("mean", float(c.mean()), theme.text, "-"),
            (f"textbook {study.formula}", study.constant, theme.contrast, "--"),
            *([("lower bound", lower, theme.text, ":")] if lower else []),
        ]
        for name, value, color, dashes in lines:
            label = f"{name}: {micromodulus_text(value, units)}"
            level = units.from_base(unit, value)
            axes.axhline(level, color=color, linestyle=dashes, linewidth=1.2, label=label)
        finish(axes, theme, "Bond number", f"c [{units.label(unit)}]" if axes is pair[0] else "")
        title = f"c ≥ {micromodulus_text(lower, units)}{mark(result.status)}"
        color = theme.contrast if result.status == "nearest" else theme.text
        axes.set_title(title, fontsize=FONT_SIZE + 2, color=color)
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.14), **legend_style(theme))
    pair[0].set_ylim(bottom=0)
