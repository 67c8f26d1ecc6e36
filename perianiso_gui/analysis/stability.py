"""Whether the bonds resist every motion, and a cure if they do not."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from perianiso_gui.analysis.brillouin_zone import BrillouinZone, step_reporter, wrapped
from perianiso_gui.analysis.coupled_waves import added_components, stress_terms
from perianiso_gui.analysis.derived import derived
from perianiso_gui.analysis.remedies import Remedy, cost_of, largest_lower_bound
from perianiso_gui.analysis.springs import Springs, one_minus_cos, outer_eigenvalue
from perianiso_gui.arguments import explained
from perianiso_gui.calibration.calibrate import calibrate
from perianiso_gui.calibration.result import Calibration
from perianiso_gui.elasticity import voigt
from perianiso_gui.elasticity.units import Quantity, UnitSystem
from perianiso_gui.errors import InputError
from perianiso_gui.progress import Progress, silent
from perianiso_gui.types import Floats, Ints

#: A mode with less than this share of the energy that the material would give it is too soft.
SOFT_LIMIT = 0.01
# Below this share the search cannot tell a mode's energy from zero.
_ZERO = 1e-5
_STEP = "Scanning for zero-energy modes"


@dataclass(frozen=True)
class Stability:
    #: What is wrong, in plain words; empty if nothing is.
    warning: str = ""
    #: False for bonds on no grid, of which only the uniform strains can be checked.
    scanned: bool = True

    @property
    def stable(self) -> bool:
        return not self.warning

    @property
    def summary(self) -> str:
        """The finding, good or bad."""
        if self.warning:
            return self.warning
        if self.scanned:
            return "Stable: connected, with no zero-energy mode."
        return (
            "Every uniform strain costs energy. Zero-energy waves and unconnected parts cannot be "
            "ruled out, because listed bonds do not say how the other particles are joined."
        )


@explained
def scan_stability(calibration: Calibration, progress: Progress = silent) -> Stability:
    """Look for unconnected sub-lattices, and for strains and waves that cost too little energy."""
    progress(0.0, _STEP)
    return derived(calibration, _scan, progress)


def _scan(calibration: Calibration, progress: Progress) -> Stability:
    springs = Springs.of(calibration)
    if not len(springs.weights):
        return Stability("No bond has any stiffness.")
    if springs.offsets is not None:
        parts = count_sublattices(springs.offsets[:, : springs.dimension])
        if parts != 1:
            count = "layers or chains" if math.isinf(parts) else f"{parts:,} sub-lattices"
            return Stability(
                f"The bonds with stiffness fall apart into {count} that are not connected to each "
                "other, so these can drift apart freely.",
            )
    modulus = float(np.linalg.eigvalsh(voigt.to_kelvin(calibration.target))[0])
    strain = float(np.linalg.eigvalsh(voigt.to_kelvin(calibration.achieved))[0]) / modulus
    on_grid = springs.offsets is not None
    if strain < SOFT_LIMIT:
        return Stability(_warning(strain, "one kind of uniform strain"), on_grid)
    if not on_grid:
        return Stability(scanned=False)
    wave, phases = _softest_wave(springs, modulus / 2, progress)
    if wave < SOFT_LIMIT:
        return Stability(_warning(wave, _describe_wave(springs, phases)))
    return Stability()


def stabilising_remedy(
    calibration: Calibration, units: UnitSystem, progress: Progress = silent
) -> Remedy | None:
    """A lower bound that has been tried and makes the lattice stable; None if none does.

    Bounds that keep the match come first. The label of any other says what it costs.
    """

    def watched(share: float | None, step: str) -> None:
        progress(None, "Looking for a lower bound that stabilises")

    setup, quantity = calibration.setup, Quantity.MICROMODULUS
    largest = largest_lower_bound(setup, watched) or 0.0
    typical = float(np.abs(calibration.micromoduli).mean())
    costly = [share * typical for share in (0.003, 0.01, 0.03, 0.1, 0.3)]
    for bound in (0.5 * largest, 0.9 * largest, *(b for b in costly if b > largest)):
        shown = float(f"{units.from_base(quantity, bound):.2g}")
        lower = units.to_base(quantity, shown)
        if not max(setup.bounds.lower, 0.0) < lower < setup.bounds.upper:
            continue
        try:
            cured = calibrate(replace(setup, bounds=replace(setup.bounds, lower=lower)), watched)
        except InputError:
            continue
        if scan_stability(cured, watched).stable:
            label = f"Use lower bound {shown:g} {units.label(quantity)}{cost_of(cured)}"
            return Remedy(label, cured.setup)
    return None


def count_sublattices(offsets: Ints) -> float:
    """Into how many unconnected parts these offsets divide a grid; inf if they span less of it.

    Euclid's algorithm, column by column, gives the determinant of a basis of their lattice.
    """
    rows, parts = offsets, 1
    for _ in range(offsets.shape[1]):
        if not rows[:, 0].any():
            return math.inf
        while True:
            sizes = np.abs(rows[:, 0])
            at = np.where(sizes > 0, sizes, sizes.max() + 1).argmin()
            pivot = rows[at]
            rows = rows - np.outer(rows[:, 0] // pivot[0], pivot)
            if not rows[:, 0].any():
                break
            rows[at] = pivot
        parts *= abs(int(pivot[0]))
        rows = rows[:, 1:]
    return parts


def _softest_wave(springs: Springs, shear: float, progress: Progress) -> tuple[float, Floats]:
    """The least ratio of a wave's ρΩ² to that of an isotropic lattice with this shear modulus."""
    assert springs.cell is not None
    zone = BrillouinZone(springs)
    steps = np.linalg.norm(springs.cell, axis=1)
    # In that lattice ρΩ² grows as μk² and levels off at μ/ℓ², with this ℓ².
    mean_square = float(np.abs(springs.weights) @ springs.lengths**2) / zone.unit
    leveling = mean_square / (2 * springs.dimension + 4)

    def ratio(components: Floats, phases: Sequence[Floats]) -> Floats:
        x, y, z = ((wrapped(phase) / step) ** 2 for phase, step in zip(phases, steps, strict=True))
        squared = (x + y + z) * leveling
        expected = shear / (leveling * zone.unit) * squared / (1 + squared)
        # The longest waves drown in rounding, and are uniform strains, which are checked already.
        ratios = np.full(squared.shape, np.inf)
        np.divide(outer_eigenvalue(components, False), expected, out=ratios, where=squared > 1e-5)
        return ratios

    report = step_reporter(progress, _STEP)
    return zone.least(ratio, samples=2, tolerance=_ZERO, progress=report, ceiling=10 * SOFT_LIMIT)


def _describe_wave(springs: Springs, phases: Floats) -> str:
    assert springs.offsets is not None
    angles = springs.offsets @ phases
    components = springs.tensors() @ one_minus_cos(angles)
    if springs.coupling is not None:
        components += added_components(springs, stress_terms(springs) @ np.sin(angles))
    motion = np.linalg.eigh(springs.matrices(components)).eigenvectors[:, 0]
    axis = int(np.abs(motion).argmax())
    along = f"e{axis + 1}" if abs(motion[axis]) > 0.999 else _listed(motion * np.sign(motion[axis]))
    turns = _listed(phases[: springs.dimension] / np.pi)
    return f"layers of particles moving against each other along {along} (wave k·Δx = {turns}π)"


def _listed(values: Floats) -> str:
    return "(" + ", ".join(f"{round(value, 2) + 0.0:g}" for value in values) + ")"


def _warning(ratio: float, mode: str) -> str:
    if ratio < -_ZERO:
        return (
            f"Negative stiffness: energy is released by {mode}. "
            "A simulation will blow up at any time step."
        )
    if ratio < _ZERO:
        return f"Zero-energy mode: nothing resists {mode}. It can grow freely in a simulation."
    return (
        f"Nearly zero-energy mode: the bonds resist {mode} with only {100 * ratio:.2g} % of the "
        "material's softest stiffness. It can grow large in a simulation."
    )
