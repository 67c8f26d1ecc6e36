"""Signs that a matrix was read in the wrong unit or convention."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from perianiso_gui.elasticity.cauchy import cauchy_error_percent
from perianiso_gui.elasticity.conventions import SHEAR_ORDERS, Conventions
from perianiso_gui.elasticity.symmetry import form_of
from perianiso_gui.elasticity.units import STRESS_UNITS
from perianiso_gui.types import Floats

#: The largest entry of nearly every dense solid, in GPa; diamond's is about 1,080.
PLAUSIBLE_GPA = (0.2, 1500.0)
_COMMON_UNITS = ("GPa", "MPa", "Pa", "kbar", "TPa", "dyn/cm^2", "psi")
# Real solids break Cauchy's relations too, so only a large and much reduced error is a sign.
_LARGE_ERROR_PERCENT, _MUCH_REDUCED = 8.0, 1 / 3


def doubts(
    numbers: Floats, used: Conventions, stated: Collection[str], assumed: Collection[str]
) -> list[str]:
    """Warnings about reading `numbers` as `used`, of which the file `stated` some aspects."""
    gpa = used.to_gpa(numbers)
    return [
        *_size(gpa, used),
        *([] if "kind" in stated else _kind(gpa, used)),
        *_better_fit(numbers, used, stated, assumed),
    ]


def implausible_size(gpa: Floats) -> str:
    """A warning if hardly any solid is as stiff or as soft as this, and else nothing."""
    largest, (low, high) = gpa.max(), PLAUSIBLE_GPA
    if low <= largest <= high:
        return ""
    why = "for any solid" if largest > high else "except for a foam, gel or rubber"
    return (
        f"The largest stiffness is {largest:.4g} GPa, which is implausible {why}. Check the unit."
    )


def _size(gpa: Floats, used: Conventions) -> Iterator[str]:
    if warning := implausible_size(gpa):
        as_written, (low, high) = gpa.max() / STRESS_UNITS[used.unit], PLAUSIBLE_GPA
        fitting = [
            replace(used, unit=unit).describe("unit")
            for unit in _COMMON_UNITS
            if low <= as_written * STRESS_UNITS[unit] <= high
        ]
        hint = f", but would suit {' or '.join(fitting)}" if fitting else ""
        yield f"{warning} The numbers were read in {used.describe('unit')}{hint}."


def _kind(gpa: Floats, used: Conventions) -> Iterator[str]:
    if gpa[0, 1] + gpa[0, 2] + gpa[1, 2] < 0:
        other = "compliance" if used.kind == "stiffness" else "stiffness"
        yield (
            f"Read as a {used.kind}, this solid has a negative Poisson's ratio, which is rare. "
            f"The numbers look like a {other}: check which of the two they are."
        )


def _better_fit(
    numbers: Floats, used: Conventions, stated: Collection[str], assumed: Collection[str]
) -> Iterator[str]:
    rivals = [] if "notation" in stated else [("notation", n) for n in ("voigt", "kelvin")]
    if "shear_order" not in stated:
        rivals += [("shear_order", order) for order, user in SHEAR_ORDERS.items() if user]
    gpa = used.to_gpa(numbers)
    form, error = form_of(gpa), cauchy_error_percent(gpa)
    found: list[tuple[int, float, str]] = []
    for aspect, choice in rivals:
        if choice == getattr(used, aspect):
            continue
        rival = replace(used, **{aspect: choice})
        other = rival.to_gpa(numbers)
        other_form = form_of(other)
        gain = len(form.constants) - len(other_form.constants)
        if gain < 0 or not (gain or (aspect in assumed and error > _LARGE_ERROR_PERCENT)):
            continue
        other_error = cauchy_error_percent(other)
        if gain:
            sign = f"be {other_form.name}, not {form.name}"
        elif other_error < _MUCH_REDUCED * error:
            sign = f"miss Cauchy's relations by {other_error:.1f} %, not {error:.1f} %"
        else:
            continue
        warning = (
            f"The numbers look like {rival.describe(aspect)}: read that way, the solid would "
            f"{sign}. Check the {aspect.replace('_', ' ')}."
        )
        found.append((-gain, other_error, warning))
    if found:
        yield min(found)[2]
