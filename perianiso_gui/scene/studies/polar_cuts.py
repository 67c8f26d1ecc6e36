"""Young's modulus in plane cuts, target against achieved."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.gridspec import SubplotSpec
from matplotlib.ticker import MaxNLocator

from perianiso_gui.analysis.studies.youngs import YoungsMap, circle
from perianiso_gui.calibration.result import Calibration
from perianiso_gui.elasticity.units import Quantity, UnitSystem
from perianiso_gui.report.numbers import direction, short
from perianiso_gui.scene.studies.style import FONT_SIZE, legend_style, mark, write
from perianiso_gui.scene.theme import Theme
from perianiso_gui.types import Floats

_STEPS = 720
_RING = circle(np.eye(2)[0], np.eye(2)[1], _STEPS).T


class PlaneCut(NamedTuple):
    across: Floats
    up: Floats
    across_name: str
    up_name: str


def plane_cuts(survey: YoungsMap) -> list[PlaneCut]:
    """The coordinate planes, and one through the worst direction if they all miss it."""
    axes, worst = np.eye(3), np.array(survey.worst.direction)
    planar = survey.calibration.neighborhood.dimension == 2
    pairs = [(0, 1)] if planar else [(0, 1), (0, 2), (1, 2)]
    cuts = [PlaneCut(axes[i], axes[j], f"e{i + 1}", f"e{j + 1}") for i, j in pairs]
    if not survey.worst.uniform and np.abs(worst).min() > 1e-3:
        level = np.array([*worst[:2], 0]) / np.hypot(*worst[:2])
        cuts.append(PlaneCut(level, axes[2], "", "e3"))
    return cuts


def draw_polar_cuts(
    figure: Figure, calibration: Calibration, units: UnitSystem, theme: Theme
) -> None:
    """Replace the figure's contents by a row of cuts and their key; made for a low, wide one."""
    figure.clear()
    figure.set_facecolor(theme.background)
    draw_row(figure, figure.add_gridspec(1, 1)[0], YoungsMap(calibration), units, theme)


def draw_row(
    figure: Figure, place: SubplotSpec, survey: YoungsMap, units: UnitSystem, theme: Theme
) -> None:
    cuts = plane_cuts(survey)
    grid = place.subgridspec(1, len(cuts) + 1, wspace=0)
    *plots, key = (figure.add_subplot(grid[n]) for n in range(grid.ncols))
    for axes, cut in zip(plots, cuts, strict=True):
        _draw_cut(axes, survey, cut, units, theme)
    _draw_key(key, plots, survey, units, theme)


def _draw_cut(
    axes: Axes, survey: YoungsMap, cut: PlaneCut, units: UnitSystem, theme: Theme
) -> None:
    result, directions = survey.calibration, circle(cut.across, cut.up, _STEPS)
    target, achieved = (units.from_base(Quantity.STRESS, e) for e in survey.moduli(directions))
    reach = 1.06 * max(target.max(), achieved.max())
    faint: dict[str, Any] = {"color": theme.muted, "linewidth": 0.6}
    radii = [r for r in MaxNLocator(3, steps=[1, 2, 5, 10]).tick_values(0, reach) if 0 < r < reach]
    for radius in radii:
        axes.plot(*radius * _RING, **faint)
    axes.plot([-reach, reach, np.nan, 0, 0], [0, 0, np.nan, -reach, reach], **faint)
    axes.plot(
        *target * _RING, color=theme.text, linewidth=1.2, dashes=(3, 2), label="target", zorder=3
    )
    off = f": {survey.worst.percent:+.3g} %" if survey.worst.uniform and not survey.exact else ""
    name = "achieved" + off + mark(result.status)
    axes.plot(*achieved * _RING, color=theme.accent, linewidth=1.8, label=name)
    within = np.array([cut.across, cut.up]) @ survey.worst.direction
    if not survey.worst.uniform and np.hypot(*within) > 1 - 1e-6:
        line = np.outer(within, [-reach, reach])
        axes.plot(*line, color=theme.contrast, linewidth=1.2, label="worst direction")
    write(axes, 1.03 * reach, 0, cut.across_name, color=theme.text, va="center")
    write(axes, 0, 1.03 * reach, cut.up_name, color=theme.text, ha="center", va="bottom")
    plane = f"{cut.across_name}–{cut.up_name}" if cut.across_name else "worst"
    scale = f"{plane}, rings of {short(radii[0], 3)}"
    write(axes, 0, -1.05 * reach, scale, color=theme.text, ha="center", va="top", fontsize=8)
    axes.set(xlim=(-1.05 * reach, 1.3 * reach), ylim=(-1.3 * reach, 1.3 * reach), aspect="equal")
    axes.set_axis_off()


def _draw_key(
    axes: Axes, plots: list[Axes], survey: YoungsMap, units: UnitSystem, theme: Theme
) -> None:
    axes.set_axis_off()
    lines = {str(line.get_label()): line for plot in plots for line in plot.lines}
    named = {name.replace(" (", "\n("): line for name, line in lines.items() if name[0] != "_"}
    dimension = survey.calibration.neighborhood.dimension
    if "worst direction" in named:
        along = direction(survey.worst.direction[:dimension])
        named[f"worst: {survey.worst.percent:+.3g} %\n{along}"] = named.pop("worst direction")
    legend = axes.legend(
        list(named.values()),
        list(named),
        loc="center left",
        title=f"Young's modulus [{units.label(Quantity.STRESS)}]",
        title_fontsize=FONT_SIZE,
        alignment="left",
        handlelength=1.4,
        borderaxespad=0,
        borderpad=0,
        **legend_style(theme),
    )
    legend.get_title().set_color(theme.text)
