"""The discretisation that a calibration is for."""

import math
from dataclasses import dataclass, replace
from weakref import WeakValueDictionary

import numpy as np

from perianiso_gui.arguments import check_fields, explained, explained_class
from perianiso_gui.elasticity import rotation
from perianiso_gui.errors import InputError, MeasureError, choose
from perianiso_gui.lattice.bond_list import BondList
from perianiso_gui.lattice.grid import SURFACE_TOLERANCE, half_offsets
from perianiso_gui.lattice.influence import influence_function, weights
from perianiso_gui.lattice.neighborhood import Neighborhood
from perianiso_gui.lattice.shapes import SHAPES
from perianiso_gui.types import Floats, Triple

PARTIAL_VOLUMES = {
    "none": "every neighbor has its full volume",
    "inside": "volumes shrink near the horizon; bonds within δ",
    "extended": "volumes shrink near the horizon; bonds within δ + Δx/2",
}
PLANES = {"stress": "plane stress", "strain": "plane strain"}

# Fourth powers of lengths in this range of m stay far from overflow.
_SHORTEST, _LONGEST = 1e-20, 1e20
_ASPECT_LIMIT = 1e3
# A result shares its bonds with the remedies that are tried for it: a million take 100 MB.
_in_use: "WeakValueDictionary[Lattice, Neighborhood]" = WeakValueDictionary()


@explained_class
@dataclass(frozen=True)
class Lattice:
    """A grid, or a list of bonds, with an influence function. The defaults are the paper's.

    Lengths are in m and angles in degrees. `horizon` sizes a sphere or a cube, `semi_axes` a
    cuboid or an ellipsoid; both count in Δx, the spacing along the first axis.
    """

    shape: str = "sphere"
    horizon: float = 6.0
    semi_axes: Triple = (4.0, 5.0, 6.0)
    #: One spacing, or one for each axis.
    spacing: float | Triple = 1.0
    influence: str = "inverse"
    #: Bonds become Rx·Ry·Rz·ξ; the material stays where it is.
    rotation: Triple = (0.0, 0.0, 0.0)
    partial_volume: str = "none"
    #: "stress" or "strain" for one layer of particles in the plane of e1 and e2.
    plane: str | None = None
    thickness: float = 1.0
    #: Takes the place of the grid: of its shape, size, spacing, thickness and partial volumes.
    bond_list: BondList | None = None

    def __post_init__(self) -> None:
        check_fields(self, "bond_list")
        choose(SHAPES, self.shape, "shape", "shape")
        choose(PARTIAL_VOLUMES, self.partial_volume, "partial-volume rule", "partial_volume")
        influence_function(self.influence)
        semi_axes = _three(self.semi_axes, "semi_axes", "half-axes")
        spacings = _three(self.spacing, "spacing", "spacing")
        for name, value in {
            "horizon": _positive(self.horizon, "horizon", "horizon"),
            "semi_axes": semi_axes,
            "spacing": spacings[0] if len(set(spacings)) == 1 else spacings,
            "rotation": rotation.three_angles(self.rotation, "rotation"),
            "thickness": _positive(self.thickness, "thickness", "thickness"),
        }.items():
            object.__setattr__(self, name, value)
        self._check_combination()

    def _check_combination(self) -> None:
        if self.plane is not None:
            choose(PLANES, self.plane, "plane model", "plane")
            if any(self.rotation[:2]):
                raise InputError(
                    "A plane lattice can turn about e3 only. Set the first two angles to zero.",
                    "rotation",
                )
        if self.bond_list is not None:
            return
        spacings = self.spacings[: self.dimension]
        if max(spacings) > _ASPECT_LIMIT * min(spacings):
            raise InputError(
                f"The spacings differ by more than {_ASPECT_LIMIT:g} times. Check their units.",
                "spacing",
            )
        if self.partial_volume != "none" and self.shape != "sphere":
            raise InputError(
                "Partial volumes are defined for a sphere only. Use a sphere or full volumes.",
                "partial_volume",
            )

    @property
    def dimension(self) -> int:
        return 3 if self.plane is None else 2

    @property
    def spacings(self) -> Triple:
        return self.spacing if isinstance(self.spacing, tuple) else (self.spacing,) * 3

    @property
    def half_axes(self) -> Triple:
        """The size of the shape along each axis, in Δx."""
        return self.semi_axes if SHAPES[self.shape].three_axes else (self.horizon,) * 3

    @property
    def horizon_ratio(self) -> float:
        """δ/Δx of a grid: its largest half-axis."""
        return max(self.half_axes[: self.dimension])

    @property
    def horizon_length(self) -> float:
        """δ of a grid, in m."""
        return float(f"{self.horizon_ratio * self.spacings[0]:.15g}")

    @explained
    def with_horizon_length(self, length: float) -> "Lattice":
        """The same sphere or cube with δ in m."""
        if self.bond_list is not None or SHAPES[self.shape].three_axes:
            raise InputError(
                "Only a sphere or a cube on a grid is sized by a horizon length. Leave it out.",
                "horizon_length",
            )
        ratio = _positive(length, "horizon_length", "horizon length") / self.spacings[0]
        # 0.003 / 0.001 is to be 3, and not a rounding error short of it.
        return replace(self, horizon=float(f"{ratio:.13g}"))

    def neighborhood(self) -> Neighborhood:
        """The bonds that carry force: those inside the shape with ω > 0."""
        if (bonds := _in_use.get(self)) is None:
            bonds = self._on_grid() if self.bond_list is None else self._listed(self.bond_list)
            _in_use[self] = bonds
        return bonds

    def _on_grid(self) -> Neighborhood:
        dx, delta = self.spacings[0], self.horizon_ratio
        field = "semi_axes" if SHAPES[self.shape].three_axes else "horizon"
        steps = np.array(self.spacings)
        reach = np.array(self.half_axes) + (0.5 if self.partial_volume == "extended" else 0)
        reach /= steps / dx
        if self.plane is not None:
            steps[2], reach[2] = self.thickness, 0
        offsets = half_offsets(reach, SHAPES[self.shape].rounded, field)
        unturned = offsets * (steps / dx)
        r = np.sqrt(np.einsum("ij,ij->i", unturned, unturned))
        share = np.ones_like(r) if self.partial_volume == "none" else np.clip(delta + 0.5 - r, 0, 1)
        if not (present := share > SURFACE_TOLERANCE * delta).all():
            offsets, r, share = offsets[present], r[present], share[present]
        if not len(offsets):
            raise InputError(
                f"No neighbor lies within a horizon of {delta:g} spacings. "
                "Make it at least 1; 3 or more is usual.",
                field,
            )
        omega = weights(self.influence, r, delta)
        if not (carries := omega > 0).all():
            offsets, r, omega, share = offsets[carries], r[carries], omega[carries], share[carries]

        cell = steps[:, None] * rotation.from_xyz(self.rotation).T
        volume = float(steps.prod())
        vectors = offsets.astype(float) @ cell + 0.0
        return Neighborhood(
            vectors=np.concatenate([0.0 - vectors[::-1], vectors]),
            lengths=_mirrored(r * dx),
            omega=_mirrored(omega),
            volumes=_mirrored(share * volume),
            offsets=np.concatenate([-offsets[::-1], offsets]),
            cell=cell,
            particle_volume=volume,
            horizon=delta * dx,
            spacing=dx,
            dimension=self.dimension,
        )

    def _listed(self, bonds: BondList) -> Neighborhood:
        lengths = np.linalg.norm(bonds.vectors, axis=1)
        if self.plane is not None and np.any(np.abs(bonds.vectors[:, 2]) > 1e-9 * lengths):
            raise InputError(
                "Some listed bonds leave the plane of e1 and e2. Set their third coordinate to "
                "zero, or calibrate in three dimensions.",
                "bond_list",
            )
        spacing, horizon = float(lengths.min()), float(lengths.max())
        omega = weights(self.influence, lengths / spacing, horizon / spacing)
        carries = omega > 0
        return Neighborhood(
            vectors=bonds.vectors[carries] @ rotation.from_xyz(self.rotation).T,
            lengths=lengths[carries],
            omega=omega[carries],
            volumes=bonds.volumes[carries],
            offsets=None,
            cell=None,
            particle_volume=float(np.median(bonds.volumes)),
            horizon=horizon,
            spacing=spacing,
            dimension=self.dimension,
        )


def _mirrored(values: Floats) -> Floats:
    return np.concatenate([values[::-1], values])


def _positive(value: float, field: str, what: str) -> float:
    unit = "" if field in ("horizon", "semi_axes") else " m"
    if not (math.isfinite(value) and value > 0):
        raise MeasureError(
            f"The {what} cannot be {value:g}{unit}. Enter a number above zero.", field
        )
    if not _SHORTEST <= value <= _LONGEST:
        raise MeasureError(
            f"The {what} of {value:g}{unit} is outside {_SHORTEST:g} to {_LONGEST:g}{unit}. "
            "Check its unit.",
            field,
        )
    return float(value)


def _three(values: float | Triple, field: str, what: str) -> Triple:
    given = np.ravel(values).tolist()
    if len(given) not in (1, 3):
        raise InputError(f"Give one number or three for the {what}, not {len(given)}.", field)
    x, y, z = (_positive(value, field, what) for value in given * (3 // len(given)))
    return x, y, z
