"""The planes that have a fracture energy at each particle, turned with its material."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from perianiso_gui.body.arrays import ReadOnly
from perianiso_gui.body.fit.targets import check_blocks, listed_blocks, turned_kinds
from perianiso_gui.body.geometry.body import Body
from perianiso_gui.calibration.fracture_energies import (
    FixedEnergies,
    FractureEnergies,
    NamedPlanes,
)
from perianiso_gui.calibration.setup import Setup
from perianiso_gui.elasticity import rotation
from perianiso_gui.elasticity.material import Material
from perianiso_gui.errors import InputError
from perianiso_gui.progress import Progress
from perianiso_gui.types import Floats, Ints, Mask

#: Axes that are this many radians apart are the same.
_ALIGNED = 1e-4
_STEP = "Orienting the fracture energies"


@dataclass(frozen=True, eq=False)
class Planes(ReadOnly):
    """A group is the blocks of one material, orientation and energies.

    A kind is a group as `Body.axes` turns it further.
    """

    #: The material and the energies of each group.
    asked: tuple[tuple[Material, FractureEnergies], ...]
    #: Of each particle.
    groups: Ints
    kinds: Ints
    #: Of each kind: the material's axes as columns, and how many planes it names.
    axes: Floats
    sizes: Ints
    #: Their unit normals in the model's axes and their energies in J/m², then zeros.
    normals: Floats
    energies: Floats

    @classmethod
    def of(
        cls,
        body: Body,
        setup: Setup,
        materials: Mapping[int, Material],
        energies: Mapping[int, FractureEnergies],
        progress: Progress,
    ) -> "Planes | None":
        """None if no block has a fracture energy."""
        if not energies and setup.fracture_energies is None:
            return None
        ids, blocks = np.unique(body.blocks, return_inverse=True)
        chosen = [
            (materials.get(block, setup.material), own)
            for block, own in _for_each(ids.tolist(), energies, setup.fracture_energies).items()
        ]
        distinct = {asked: group for group, asked in enumerate(dict.fromkeys(chosen))}
        groups = np.array([distinct[asked] for asked in chosen])[blocks]
        kinds, sources, turns = groups, np.arange(len(distinct)), np.eye(3)[None]
        if body.axes is not None:
            first, kinds = turned_kinds(groups, body.axes)
            sources, turns = groups[first], body.axes[first]
        own_axes = np.array([rotation.from_bunge(material.orientation) for material, _ in distinct])
        axes = turns @ own_axes[sources]
        named = _named([own for _, own in distinct], sources, axes, setup, progress)
        return cls(tuple(distinct), groups, kinds, axes, *named)

    def at(self, particle: int) -> NamedPlanes:
        kind = self.kinds[particle]
        size = self.sizes[kind]
        return NamedPlanes(self.normals[kind, :size], self.energies[kind, :size])

    def askew(self, first: Ints, second: Ints) -> Mask:
        """Whether the materials of these particles have their axes along different lines."""
        count = len(self.axes)
        codes, back = np.unique(self.kinds[first] * count + self.kinds[second], return_inverse=True)
        a, b = (self.axes[kinds] for kinds in np.divmod(codes, count))
        unlike: Mask = np.abs(np.cross(a, b, axis=1)).max(axis=(1, 2)) > _ALIGNED
        return unlike[back]


def _for_each(
    ids: list[int], energies: Mapping[int, FractureEnergies], default: FractureEnergies | None
) -> dict[int, FractureEnergies]:
    check_blocks(energies, ids, FractureEnergies, "fracture_energies")
    chosen = {block: own for block in ids if (own := energies.get(block, default)) is not None}
    if missing := [block for block in ids if block not in chosen]:
        which = "Block {} has" if len(missing) == 1 else "Blocks {} have"
        raise InputError(
            f"{which.format(listed_blocks(missing))} no fracture energy, while others have one. "
            "Give every block its own, or give one for the whole body.",
            "fracture_energies",
        )
    return chosen


def _named(
    asked: list[FractureEnergies], sources: Ints, axes: Floats, setup: Setup, progress: Progress
) -> tuple[Ints, Floats, Floats]:
    """The planes are found once for all kinds of a group that differ by a turn of the model."""
    dimension = setup.lattice.dimension
    fixed = np.array([isinstance(energies, FixedEnergies) for energies in asked])[sources]
    axes = np.where(fixed[:, None, None], np.eye(3), axes)
    tilts = axes[:, 2].round(9) + 0.0 if dimension == 2 else np.zeros((len(axes), 0))
    _, first, classes = np.unique(np.column_stack([sources, tilts]), True, True, axis=0)
    found = []
    for done, kind in enumerate(first):
        progress(done / len(first), _STEP)
        found.append(asked[sources[kind]].turned(axes[kind], dimension))
    sizes, classes = np.array([len(named.energies) for named in found]), classes.ravel()
    own, energies = np.zeros((len(found), sizes.max(), 3)), np.zeros((len(found), sizes.max()))
    for row, (kind, named) in enumerate(zip(first, found, strict=True)):
        own[row, : sizes[row]] = named.normals @ axes[kind]
        energies[row, : sizes[row]] = named.energies
    return sizes[classes], own[classes] @ axes.swapaxes(1, 2), energies[classes]
