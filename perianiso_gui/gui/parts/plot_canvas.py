"""A matplotlib figure in a widget."""

from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg

from perianiso_gui.gui.parts.theme import current_theme
from perianiso_gui.scene.theme import new_figure


class PlotCanvas(FigureCanvasQTAgg):
    """Draw on `figure` between `clear` and `draw_idle`. Importing this takes a while."""

    def __init__(self) -> None:
        super().__init__(new_figure(current_theme(), (4, 1.5)))  # type: ignore[no-untyped-call]
        self.setMinimumSize(240, 140)

    def clear(self) -> None:
        self.figure.clear()
        self.figure.set_facecolor(current_theme().background)
