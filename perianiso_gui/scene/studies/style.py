"""What the studies' plots have in common."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure

from perianiso_gui.scene.theme import Theme, style_axes

FONT_SIZE = 9
NEAREST = "nearest fit"


def write(on: Axes | Figure | SubFigure, x: float, y: float, text: str, **style: Any) -> None:
    """Text that is never read as mathematics, since it may hold a user's words."""
    on.text(x, y, text, parse_math=False, **{"fontsize": FONT_SIZE, **style})


def finish(axes: Axes, theme: Theme, x: str = "", y: str = "") -> None:
    axes.set_xlabel(x, fontsize=FONT_SIZE + 1)
    axes.set_ylabel(y, fontsize=FONT_SIZE + 1)
    axes.grid(color=theme.muted, alpha=0.3, linewidth=0.5)
    axes.set_axisbelow(True)
    style_axes(axes, theme)


def legend_style(theme: Theme) -> dict[str, Any]:
    return {"frameon": False, "fontsize": FONT_SIZE, "labelcolor": theme.text}


def dots(count: int) -> dict[str, Any]:
    """A dot for each bond, as small as their number asks for."""
    size = 3.0 if count <= 1_000 else 1.8 if count <= 20_000 else 0.8
    return {"linestyle": "", "marker": "o", "markersize": size, "markeredgewidth": 0}


def shortened(text: str, length: int) -> str:
    text = " ".join(text.split())
    return text if len(text) <= length else text[: max(length - 1, 1)] + "…"


def mark(status: str) -> str:
    """What follows the name of a case that is only a nearest fit."""
    return f" ({NEAREST})" if status == "nearest" else ""
