"""A named stiffness and how it lies in the model."""

from dataclasses import dataclass
from functools import cached_property

from perianiso_gui.arguments import explained_class
from perianiso_gui.elasticity import rotation
from perianiso_gui.elasticity.stiffness import Stiffness
from perianiso_gui.types import Triple


@explained_class
@dataclass(frozen=True)
class Material:
    """`stiffness` is in the material's own axes, which Bunge angles in degrees orient."""

    name: str
    stiffness: Stiffness
    source: str = ""
    orientation: Triple = (0.0, 0.0, 0.0)

    def __post_init__(self) -> None:
        if not isinstance(self.stiffness, Stiffness):
            object.__setattr__(self, "stiffness", Stiffness(self.stiffness))
        angles = rotation.three_angles(self.orientation, "orientation")
        object.__setattr__(self, "orientation", angles)

    @cached_property
    def oriented(self) -> Stiffness:
        """The stiffness in the model's axes e1, e2, e3."""
        if not any(self.orientation):
            return self.stiffness
        return self.stiffness.turned(rotation.from_bunge(self.orientation))
