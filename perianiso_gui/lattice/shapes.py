"""The shapes that a neighborhood can have."""

from typing import NamedTuple


class Shape(NamedTuple):
    #: An ellipsoid if true, else a box.
    rounded: bool
    #: Sized by three half-axes if true, else by the horizon alone.
    three_axes: bool
    description: str


SHAPES = {
    "sphere": Shape(True, False, "all neighbors within the horizon"),
    "cube": Shape(False, False, "a cube whose half-edge is the horizon"),
    "cuboid": Shape(False, True, "a box with three half-edges"),
    "ellipsoid": Shape(True, True, "an ellipsoid with three half-axes"),
}
