"""Light and dark colors, for the 3D view and the flat plots alike."""

from typing import TYPE_CHECKING, NamedTuple

from perianiso_gui.formats.atomic import whole_file
from perianiso_gui.types import PathLike

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class Theme(NamedTuple):
    background: str
    text: str
    muted: str
    accent: str
    #: Stands out beside `accent`, also to a color-blind eye.
    contrast: str
    #: The central particle; in none of the color maps.
    center: str


LIGHT = Theme("#ffffff", "#1d2127", "#a9afb8", "#2166ac", "#d95f02", "#ff2d55")
DARK = Theme("#23262b", "#e6e8eb", "#6b727c", "#6cb2ff", "#ffa24d", "#ff4d6d")


def rgb(color: str) -> tuple[float, float, float]:
    red, green, blue = bytes.fromhex(color[1:])
    return red / 255, green / 255, blue / 255


def new_figure(theme: Theme = LIGHT, inches: tuple[float, float] = (8, 4.5)) -> "Figure":
    from matplotlib.figure import Figure

    return Figure(figsize=inches, layout="constrained", facecolor=theme.background)


def style_axes(axes: "Axes", theme: Theme) -> None:
    axes.set_facecolor(theme.background)
    axes.tick_params(which="both", colors=theme.muted, labelcolor=theme.text, labelsize=9)
    for label in (axes.xaxis.label, axes.yaxis.label, axes.title):
        label.set_color(theme.text)
    for side, spine in axes.spines.items():
        spine.set_color(theme.muted)
        spine.set_visible(side not in ("top", "right"))


def save_figure(figure: "Figure", path: PathLike, dpi: float = 200) -> None:
    with whole_file(path) as stream:
        figure.savefig(stream, format="png", dpi=dpi)
