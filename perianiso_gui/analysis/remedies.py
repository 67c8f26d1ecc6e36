"""What to change when the bonds cannot match a material."""

import math
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

import numpy as np

from perianiso_gui.analysis.youngs_modulus import worst_deviation
from perianiso_gui.calibration.calibrate import calibrate
from perianiso_gui.calibration.matches import MATCHES
from perianiso_gui.calibration.moments import MomentSystem
from perianiso_gui.calibration.nearest import nearest_fit
from perianiso_gui.calibration.null_space import MAX_QUADPROG_BONDS
from perianiso_gui.calibration.result import Calibration
from perianiso_gui.calibration.setup import Bounds, Setup
from perianiso_gui.elasticity import voigt
from perianiso_gui.elasticity.units import Quantity, UnitSystem
from perianiso_gui.errors import InputError
from perianiso_gui.lattice.lattice import Lattice
from perianiso_gui.lattice.sizing import size_text, with_horizon
from perianiso_gui.progress import Progress, silent

#: Horizons are tried one by one up to this many bonds, and in strides up to the second figure.
_FEW_BONDS, _MANY_BONDS = 4_000, 150_000
_SECONDS = 30.0


@dataclass(frozen=True)
class Remedy:
    """A setup that has been tried, and the text of the button that leads to it."""

    label: str
    setup: Setup


@dataclass(frozen=True)
class Advice:
    text: str = ""
    remedies: tuple[Remedy, ...] = ()


#: A sentence, with the remedy that it describes if there is one.
_Finding = tuple[str, Remedy | None]


class _OutOfTime(Exception):
    pass


def advise(calibration: Calibration, units: UnitSystem, progress: Progress = silent) -> Advice:
    """Ways to a match, each of them tried; nothing if there is a match already."""
    if calibration.status == "matched":
        return Advice()
    deadline = time.monotonic() + _SECONDS

    def watched(share: float | None, step: str) -> None:
        progress(None, "Looking for a remedy")
        if time.monotonic() > deadline:
            raise _OutOfTime

    findings: list[_Finding] = []
    try:
        for finding in _findings(calibration.setup, units, watched):
            findings.append(finding)
    except _OutOfTime:
        findings.append(("The search for remedies was cut short: try a smaller horizon.", None))
    return Advice(
        " ".join(text for text, _ in findings), tuple(remedy for _, remedy in findings if remedy)
    )


def other_matches(calibration: Calibration, progress: Progress = silent) -> tuple[Remedy, ...]:
    """The matches after this one that come nearer to Young's modulus on the same lattice."""
    keys, off = list(MATCHES), abs(worst_deviation(calibration).percent)
    remedies = []
    for key in keys[keys.index(calibration.setup.match) + 1 :]:
        with suppress(InputError):
            tried = calibrate(replace(calibration.setup, match=key), progress, live=True)
            if tried.status == "matched" or abs(worst_deviation(tried).percent) < off:
                label = MATCHES[key].title + cost_of(tried)
                remedies.append(Remedy(label, tried.setup))
    return tuple(remedies)


def cost_of(calibration: Calibration) -> str:
    """What a remedy's label must own up to; nothing if its match is met."""
    if calibration.status == "matched":
        return ""
    if calibration.setup.match == "young":
        return f" (E up to {abs(worst_deviation(calibration).percent):.3g} % off)"
    return f" (error {calibration.error_percent:.3g} %)"


def largest_lower_bound(setup: Setup, progress: Progress = silent) -> float | None:
    """The largest lower bound, in GPa/m⁴, that allows a match; None if not even zero does."""
    return _tightest(setup, "lower", 0.0, progress)


def _findings(setup: Setup, units: UnitSystem, progress: Progress) -> Iterator[_Finding]:
    bounds = setup.bounds
    eigenvalues = np.linalg.eigvalsh(voigt.to_kelvin(voigt.cauchy_part(setup.bond_target)))
    hopeless = eigenvalues[0] < -1e-9 * eigenvalues[-1]
    if hopeless and bounds.lower >= 0:
        yield (
            "No horizon can help: under Cauchy's relations this material has a strain of negative "
            "energy, which non-negative bonds cannot give. It needs another match.",
            None,
        )
        return
    by_bound = [f for side in ("lower", "upper") if (f := _new_bound(setup, side, units, progress))]
    yield from by_bound
    if found := _smallest_horizon(setup, progress):
        size = size_text(found.lattice)
        how = " as closely as any can" if setup.match == "stiffness" else ""
        yield f"With {size}, the bonds match{how}.", Remedy(f"Use {size}", found)
    elif not by_bound:
        yield _last_resort(setup, progress)


def _last_resort(setup: Setup, progress: Progress) -> _Finding:
    """No single change helps: try the default bounds, alone and with another horizon."""
    plain = replace(setup, bounds=Bounds(min(setup.bounds.lower, 0.0)))
    if plain != setup:
        bounds = "c ≥ 0 as the only bound" if setup.bounds.lower >= 0 else "no upper bound"
        if _matches(plain, progress):
            return f"With {bounds}, the bonds match.", Remedy(f"Use {bounds}", plain)
        if found := _smallest_horizon(plain, progress):
            size = size_text(found.lattice)
            text = f"With {size} and {bounds}, the bonds match."
            return text, Remedy(f"Use {size} and {bounds}", found)
    if setup.lattice.bond_list is not None:
        return "The list needs bonds in more directions.", None
    return (
        f"No horizon was found to help, up to about {_MANY_BONDS:,} bonds. Turning the lattice "
        "so that an axis lies along the stiffest direction may.",
        None,
    )


def _matches(setup: Setup, progress: Progress) -> bool:
    try:
        return calibrate(replace(setup, solver="newton"), progress).status == "matched"
    except InputError:
        return False


def _new_bound(setup: Setup, side: str, units: UnitSystem, progress: Progress) -> _Finding | None:
    """The tightest bound of three digits on one side that allows a match."""
    present = getattr(setup.bounds, side)
    if present == 0 or math.isinf(present):
        return None
    # Negative bonds can make a lattice unstable: only those who allow them are offered more.
    loosest = math.inf if side == "upper" else 0.0 if present > 0 else -math.inf
    with suppress(InputError):
        edge = _tightest(setup, side, loosest, progress)
        if edge is None:
            return None
        shown = _three_digits(units.from_base(Quantity.MICROMODULUS, edge), side)
        bounds = replace(setup.bounds, **{side: units.to_base(Quantity.MICROMODULUS, shown)})
        if _matches(cured := replace(setup, bounds=bounds), progress):
            value = f"{shown:g} {units.label(Quantity.MICROMODULUS)}"
            extreme = "largest" if side == "lower" else "smallest"
            text = f"The {extreme} {side} bound that allows a match is {value}."
            return text, Remedy(f"Use {side} bound {value}", cured)
    return None


def _three_digits(value: float, side: str) -> float:
    """Rounded towards the side on which a match is possible."""
    number = Decimal(f"{value:.11e}")
    last_digit = Decimal(1).scaleb(number.adjusted() - 2)
    return float(number.quantize(last_digit, ROUND_FLOOR if side == "lower" else ROUND_CEILING))


def _tightest(setup: Setup, side: str, loosest: float, progress: Progress) -> float | None:
    """How far one bound can close in, the other staying, before the match is lost.

    The residual of a nearest fit is the normal of a plane that no reachable stiffness crosses.
    Moving the bound until that plane meets the target never overshoots, and ends on the optimum
    of the linear program after a few rounds.
    """
    system = MomentSystem.assemble(setup.lattice.neighborhood(), setup.bond_target)
    problem = system.within(
        replace(setup.bounds, **{side: -math.inf if side == "lower" else math.inf})
    )
    outward = -1 if side == "lower" else 1
    # The trace of the stiffness fixes a weighted mean of c, which no bound can pass.
    bound = system.mean_micromodulus()
    if not problem.lower <= bound <= problem.upper:
        return None
    for _ in range(100):
        moved = replace(problem, lower=bound) if side == "lower" else replace(problem, upper=bound)
        reach = nearest_fit(moved, progress)
        gap = float(np.linalg.norm(reach.residual))
        if gap <= 1e-10:
            return bound * system.unit
        pull = outward * (reach.residual @ problem.matrix)[~reach.loose]
        rate = float(pull[pull > 0].sum())
        if rate == 0 or bound == loosest:
            return bound * system.unit if gap <= 1e-9 else None
        bound += outward * gap**2 / rate
        if loosest == 0:
            bound = max(bound, 0.0)
    return None


def _smallest_horizon(setup: Setup, progress: Progress) -> Setup | None:
    """The first horizon that gives a match, in steps of half a spacing."""
    if setup.lattice.bond_list is not None:
        return None
    # Below the present horizon a match is possible only if more bonds can do harm.
    failed = 1 if setup.bounds.lower > 0 else max(1, math.floor(2 * setup.lattice.horizon_ratio))
    while True:
        bonds = _bond_count(_resized(setup, failed).lattice)
        halves = failed + 1 if bonds < _FEW_BONDS else math.ceil(1.3 * failed)
        if bonds > _MANY_BONDS or halves > 2_000:
            return None
        if _matches(_resized(setup, halves), progress):
            break
        failed = halves
    while halves - failed > 1:
        middle = (failed + halves) // 2
        if _matches(_resized(setup, middle), progress):
            halves = middle
        else:
            failed = middle
    # The chosen solver may not finish the larger neighborhood.
    found = _resized(setup, halves)
    too_large = found.solver == "quadprog" and _bond_count(found.lattice) > MAX_QUADPROG_BONDS
    return replace(found, solver="auto") if too_large else found


def _bond_count(lattice: Lattice) -> int:
    try:
        return len(replace(lattice, influence="constant").neighborhood())
    except InputError:
        return 0


def _resized(setup: Setup, halves: int) -> Setup:
    """With a horizon of so many half spacings, in numbers short enough for a button."""
    return replace(setup, lattice=with_horizon(setup.lattice, halves / 2, digits=3))
