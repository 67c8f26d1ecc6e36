"""Young's modulus as surfaces, as a map of the deviation, and in cuts."""

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.gridspec import SubplotSpec
from matplotlib.patheffects import withStroke
from mpl_toolkits.mplot3d import Axes3D  # type: ignore[import-untyped]
from mpl_toolkits.mplot3d.art3d import Poly3DCollection  # type: ignore[import-untyped]
from numpy.typing import NDArray

from perianiso_gui.analysis.studies.youngs import YoungsMap, circle, globe
from perianiso_gui.elasticity.rotation import heading
from perianiso_gui.elasticity.units import Quantity, UnitSystem
from perianiso_gui.scene.coloring import Scale
from perianiso_gui.scene.studies.polar_cuts import draw_row
from perianiso_gui.scene.studies.style import FONT_SIZE, finish, mark
from perianiso_gui.scene.theme import Theme
from perianiso_gui.types import Floats

COLOR_MAP = "viridis"
#: Where an axis ends and where its name stands, in the largest radius of the surfaces.
AXIS_END, AXIS_LABEL = 1.2, 1.36
_SURFACE_STEPS = 60
_SMALLEST_RANGE = 0.01  # per cent; round-off must not fill a scale


def draw_moduli(figure: Figure, survey: YoungsMap, units: UnitSystem, theme: Theme) -> None:
    if survey.calibration.neighborhood.dimension == 2:
        draw_flat_part(figure, survey, units, theme)
        return
    rows = figure.add_gridspec(2, 1, height_ratios=(4, 3))
    upper = rows[0].subgridspec(1, 2, width_ratios=(5, 3))
    _draw_surfaces(figure, upper[0], survey, units, theme)
    _draw_chart(figure, figure.add_subplot(upper[1]), survey, theme)
    draw_row(figure, rows[1], survey, units, theme)


def draw_flat_part(figure: Figure, survey: YoungsMap, units: UnitSystem, theme: Theme) -> None:
    """The cuts; in a plane, with the deviation under its one cut."""
    if survey.calibration.neighborhood.dimension == 2:
        rows = figure.add_gridspec(2, 1, height_ratios=(3, 2))
        draw_row(figure, rows[0], survey, units, theme)
        _draw_curve(figure.add_subplot(rows[1]), survey, theme)
    else:
        draw_row(figure, figure.add_gridspec(1, 1)[0], survey, units, theme)


def draw_deviation(figure: Figure, survey: YoungsMap, units: UnitSystem, theme: Theme) -> None:
    _draw_chart(figure, figure.add_subplot(), survey, theme)


def surfaces(
    survey: YoungsMap, directions: Floats, units: UnitSystem
) -> tuple[dict[str, Floats], Scale]:
    """The moduli of both surfaces under their titles, and the range of their colors."""
    target, achieved = (units.from_base(Quantity.STRESS, e) for e in survey.moduli(directions))
    low, high = float(np.min([target, achieved])), float(np.max([target, achieved]))
    scale = Scale(f"E [{units.label(Quantity.STRESS)}]", 0 if low > 0.999 * high else low, high)
    return {"Target": target, "Achieved" + mark(survey.calibration.status): achieved}, scale


def corners(grid: NDArray[Any]) -> NDArray[Any]:
    """For each cell of a grid of rows and columns, what it holds at the four corners."""
    four = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=2)
    return four.reshape(-1, *four.shape[2:])


def _draw_surfaces(
    figure: Figure, place: SubplotSpec, survey: YoungsMap, units: UnitSystem, theme: Theme
) -> None:
    moduli, scale = surfaces(survey, globe(_SURFACE_STEPS), units)
    colors = ScalarMappable(Normalize(scale.low, scale.high), colormaps[COLOR_MAP])
    azimuth, elevation = survey.viewpoint
    halves = place.subgridspec(1, 2)
    pair: list[Axes3D] = [figure.add_subplot(halves[n], projection="3d") for n in (0, 1)]
    for axes, (title, modulus) in zip(pair, moduli.items(), strict=True):
        axes.view_init(elevation, azimuth)
        _draw_surface(axes, modulus, scale.high, colors, theme)
        axes.set_title(title, fontsize=FONT_SIZE + 1, color=theme.text)
    _color_bar(figure, colors, pair, scale.title, theme)


def _draw_surface(
    axes: Axes3D, modulus: Floats, high: float, colors: ScalarMappable, theme: Theme
) -> None:
    eye = heading(axes.azim, axes.elev)
    axes.computed_zorder = False
    axes.add_collection3d(_faces(modulus, high, colors, eye))
    halo = [withStroke(linewidth=2.5, foreground=theme.background)]
    label = {"ha": "center", "va": "center", "fontsize": FONT_SIZE, "path_effects": halo}
    quarter = _SURFACE_STEPS // 2
    starts = modulus[[quarter, quarter, 0], [0, quarter, 0]] / high
    for number, (axis, start) in enumerate(zip(np.eye(3), starts, strict=True), 1):
        # An axis that points away goes behind the surface.
        style = {"color": theme.text, "zorder": 5 if axis @ eye >= 0 else 0}
        axes.plot(*np.outer(axis, [start, AXIS_END]), linewidth=0.8, **style)
        axes.text(*AXIS_LABEL * axis, f"e{number}", **style, **label)
    axes.set(xlim=(-1, 1), ylim=(-1, 1), zlim=(-0.85, 1.15), facecolor=theme.background)
    axes.set_proj_type("ortho")
    axes.set_box_aspect((1, 1, 1), zoom=1.25)
    axes.set_axis_off()


def _faces(modulus: Floats, high: float, colors: ScalarMappable, eye: Floats) -> Poly3DCollection:
    quads = corners(globe(_SURFACE_STEPS) * (modulus / high)[..., None])
    normals = np.cross(quads[:, 2] - quads[:, 0], quads[:, 3] - quads[:, 1])
    lit = np.abs(normals @ eye) / np.maximum(np.linalg.norm(normals, axis=1), 1e-30)
    faces = colors.to_rgba(corners(modulus).mean(axis=1))[:, :3] * (0.6 + 0.4 * lit[:, None])
    return Poly3DCollection(quads, facecolors=faces, linewidths=0, antialiased=False)


def _draw_chart(figure: Figure, axes: Axes, survey: YoungsMap, theme: Theme) -> None:
    """E(n) = E(−n), so the upper half of the sphere shows everything."""
    reach = max(abs(survey.worst.percent), _SMALLEST_RANGE)
    image = axes.imshow(
        survey.deviation(globe(180)[:91]),
        extent=(-0.5, 360.5, 90.5, -0.5),
        aspect="auto",
        cmap="RdBu_r",
        norm=Normalize(-reach, reach),
        interpolation="bilinear",
    )
    if not survey.worst.uniform:
        x, y, z = np.array(survey.worst.direction) * (-1 if survey.worst.direction[2] < 0 else 1)
        place = np.degrees(np.arctan2(y, x)).round(3) % 360, np.degrees(np.arccos(min(z, 1)))
        ring: dict[str, Any] = {"markersize": 10, "markerfacecolor": "none", "markeredgewidth": 2}
        axes.plot(*place, "o", color="#ffc233", clip_on=False, **ring)
    axes.set(xticks=range(0, 361, 90), yticks=range(0, 91, 30))
    finish(axes, theme, "Azimuth from e1 [°]", "Angle from e3 [°]")
    title = "Deviation" if survey.worst.uniform else "Deviation, the worst ringed"
    axes.set_title(title, fontsize=FONT_SIZE + 1, color=theme.text)
    _color_bar(figure, image, [axes], "Achieved against target [%]", theme)


def _draw_curve(axes: Axes, survey: YoungsMap, theme: Theme) -> None:
    e1, e2, _ = np.eye(3)
    deviation: Floats = survey.deviation(circle(e1, e2, 1440)[:721])
    axes.plot(np.linspace(0, 180, 721), deviation, color=theme.accent)
    if not survey.worst.uniform:
        x, y, _ = survey.worst.direction
        angle = np.degrees(np.arctan2(y, x)) % 180
        axes.plot(angle, survey.worst.percent, "o", color=theme.contrast, clip_on=False)
    reach = 1.1 * max(abs(survey.worst.percent), _SMALLEST_RANGE)
    axes.set(xlim=(0, 180), ylim=(-reach, reach), xticks=range(0, 181, 30))
    finish(axes, theme, "Angle from e1 [°]", "Deviation [%]")


def _color_bar(
    figure: Figure, colors: ScalarMappable, beside: list[Axes], label: str, theme: Theme
) -> None:
    bar = figure.colorbar(colors, ax=beside, shrink=0.9, aspect=22, pad=0.02)
    bar.set_label(label, color=theme.text, fontsize=FONT_SIZE)
    bar.ax.tick_params(colors=theme.muted, labelcolor=theme.text, labelsize=FONT_SIZE)
    bar.ax.yaxis.get_offset_text().set_color(theme.text)
    bar.ax.set_frame_on(False)
