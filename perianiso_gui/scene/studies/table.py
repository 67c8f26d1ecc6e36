"""A study's table, set as in a journal."""

import numpy as np
from matplotlib.figure import Figure

from perianiso_gui.analysis.studies.report import Report
from perianiso_gui.elasticity.units import UnitSystem
from perianiso_gui.scene.studies.style import FONT_SIZE, shortened, write
from perianiso_gui.scene.theme import Theme

_LONGEST = 26
_GAP = 3  # characters between columns


def draw_table(figure: Figure, report: Report, units: UnitSystem, theme: Theme) -> None:
    table = report.table()
    rows = [[shortened(cell, _LONGEST) for cell in row] for row in table.texts(units)]
    heads = [_two_lines(column.label(units)) for column in table.columns]
    widths = [
        _GAP + max(map(len, [*head.split("\n"), *(row[n] for row in rows)]))
        for n, head in enumerate(heads)
    ]
    edges = np.cumsum([0, *widths])
    axes = figure.add_subplot(xlim=(0, edges[-1]), ylim=(len(rows) + 0.1, -1.6))
    axes.set_axis_off()
    for y, weight in ((-1.55, 1.2), (0, 0.6), (len(rows) + 0.05, 1.2)):
        axes.axhline(y, color=theme.text, linewidth=weight)
    for n, head in enumerate(heads):
        x, side = (edges[n] + 1, "left") if table.is_text(n) else (edges[n + 1] - 2, "right")
        style = {"ha": side, "va": "center", "fontsize": FONT_SIZE + 1}
        write(axes, x, -0.75, head, color=theme.text, fontweight="bold", **style)
        for y, row in enumerate(rows):
            color = theme.contrast if row[n] == "nearest" else theme.text
            write(axes, x, y + 0.55, row[n], color=color, **style)


def _two_lines(label: str) -> str:
    return "\n".join(label.split(" ", 1))
