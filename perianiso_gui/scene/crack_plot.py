"""The notched plate, seen along its thickness."""

from typing import TYPE_CHECKING

import numpy as np

from perianiso_gui.lammps.lattice.dump import PlateFrame
from perianiso_gui.lammps.lattice.structures import NOTCH_FACE
from perianiso_gui.scene.theme import Theme, style_axes
from perianiso_gui.types import Floats

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MAX_CELLS = 250_000


def draw_crack(figure: "Figure", frame: PlateFrame, theme: Theme) -> None:
    """Damage and opening, each averaged through the thickness, on the plate at rest."""
    unit = frame.length_unit.replace("um", "µm")
    fields = _through_thickness(frame)
    # A few fragments fly far, and must not set the scale.
    opening = float(np.percentile(np.abs(fields[1]), 98)) or 1.0
    panels = (
        ("Damage: share of bonds broken", "inferno", 0.0, max(0.5, float(fields[0].max()))),
        (f"Displacement along y [{unit}]", "RdBu_r", -opening, opening),
    )
    (left, bottom), (right, top) = frame.positions.min(axis=0), frame.positions.max(axis=0)
    notch = frame.positions[frame.types == NOTCH_FACE, 0]
    for number, (field, (title, colors, low, high)) in enumerate(zip(fields, panels, strict=True)):
        axes = figure.add_subplot(1, 2, number + 1, xlabel=f"x [{unit}]", ylabel=f"y [{unit}]")
        image = axes.imshow(
            field, colors, vmin=low, vmax=high, origin="lower", extent=(left, right, bottom, top)
        )
        if len(notch):
            axes.plot([left, notch.max()], [0, 0], color="#00c8ff", linewidth=2, label="notch")
        bar = figure.colorbar(image, ax=axes, location="bottom", shrink=0.8, label=title)
        for part in (axes, bar.ax):
            style_axes(part, theme)
    if len(notch):
        figure.axes[0].legend(loc="upper left", frameon=False, labelcolor="white")
    figure.suptitle(f"Step {frame.step:,}", color=theme.text)


def _through_thickness(frame: PlateFrame) -> Floats:
    """Two images, whose pixels take the mean of the particles nearest to them in x and y."""
    from scipy.spatial import KDTree

    low, high = frame.positions.min(axis=0), frame.positions.max(axis=0)
    pixel = float(np.sqrt(np.prod(high - low) / _MAX_CELLS))
    # Particles that fall on one pixel form a column through the plate.
    _, first, column = np.unique(
        np.round((frame.positions - low) / pixel), return_index=True, return_inverse=True, axis=0
    )
    column = column.ravel()
    values = (frame.damage, frame.displacements[:, 1])
    means = np.array([np.bincount(column, value) / np.bincount(column) for value in values])
    x, y = (np.arange(start + pixel / 2, end, pixel) for start, end in zip(low, high, strict=True))
    nearest = KDTree(frame.positions[first]).query(np.stack(np.meshgrid(x, y), axis=-1))[1]
    return means[:, nearest]
