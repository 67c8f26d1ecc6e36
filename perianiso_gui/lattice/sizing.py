"""The size of a grid's neighborhood as one number, whatever its shape."""

from dataclasses import replace

from perianiso_gui.lattice.lattice import Lattice
from perianiso_gui.lattice.shapes import SHAPES


def with_horizon(lattice: Lattice, horizon: float, digits: int = 17) -> Lattice:
    """The same shape with δ = `horizon` spacings; three half-axes keep their proportions."""
    if not SHAPES[lattice.shape].three_axes:
        return replace(lattice, horizon=horizon)
    scaled = (axis * horizon / lattice.horizon_ratio for axis in lattice.semi_axes)
    a, b, c = (float(f"{axis:.{digits}g}") for axis in scaled)
    return replace(lattice, semi_axes=(a, b, c))


def size_text(lattice: Lattice) -> str:
    if SHAPES[lattice.shape].three_axes:
        return "half-axes " + ", ".join(f"{a:g}" for a in lattice.semi_axes[: lattice.dimension])
    return f"horizon {lattice.horizon:g}"
