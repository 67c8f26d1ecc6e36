"""What titles, labels and comments say about the numbers beside them."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from perianiso_gui.elasticity.conventions import Conventions
from perianiso_gui.elasticity.units import STRESS_UNITS
from perianiso_gui.formats.materials.reading import Numbers
from perianiso_gui.formats.text.characters import plain
from perianiso_gui.formats.text.numerals import number_in

_UNITS = {unit.lower(): unit for unit in STRESS_UNITS} | {
    "n/mm2": "MPa",
    "kn/mm2": "GPa",
    "n/m2": "Pa",
    "mn/m2": "MPa",
    "gn/m2": "GPa",
    "dyn/cm2": "dyn/cm^2",
    "dyne/cm2": "dyn/cm^2",
    "dynes/cm2": "dyn/cm^2",
    "ev/a3": "eV/A^3",
    "ev/angstrom3": "eV/A^3",
    "ev/ang3": "eV/A^3",
    "gigapascal": "GPa",
    "megapascal": "MPa",
    "pascal": "Pa",
    "kilobar": "kbar",
}
_INVERSE_UNITS = {"m2/n": "Pa", "mm2/n": "MPa", "cm2/dyn": "dyn/cm^2", "cm2/dyne": "dyn/cm^2"}
_UNITS |= _INVERSE_UNITS
_FACTOR = r"10\^\{?\(?[+-]?\d{1,2}\)?\}?|1(?:\.0*)?e[+-]?\d{1,2}"
_UNIT = re.compile(
    rf"(?:(?<![\d.])(?P<factor>{_FACTOR}) ?)?(?<![a-z])(?P<per>1 ?/ ?|/|per )?(?P<unit>"
    + "|".join(
        re.sub(r"(\d)", r"\\^?\1", unit)
        for unit in sorted(_UNITS, key=len, reverse=True)
        if "^" not in unit
    )
    + r")s?(?P<inverse>\)?\^?\{?\(?-1\}?)?(?![a-z\d])",
    re.IGNORECASE | re.ASCII,
)
# These are also words, names or elements, so they count only where a unit is expected.
_AMBIGUOUS_UNITS = ("pa", "bar", "psi", "msi", "pascal")
_UNIT_EXPECTED = re.compile(r"(^|[(\[:=,_#%\n]|\bin|\bunits?) *$", re.IGNORECASE)
_UNCERTAINTY = re.compile(r"(?<=\d)(\(\d+(\.\d+)?\)| *(±|\+/-) *[\d.,]*\d)")
_LABEL = re.compile(
    r"(?:sigma|sig|tau|epsilon|eps|gamma|row|col|[csetσετγ])?[ _]?\{?([xyz]{2}|[123]{2}|[0-6])\}?:?"
)
_PAIRS = ("11", "22", "33", "23", "13", "12")
_SIX_PAIRS = re.compile(r"(?<!\w)(?:(?:[xyz]{2}|[123]{2})\b[ ,;]*){6}")


class Unit(NamedTuple):
    """A unit as it is printed, such as 10¹¹ dyn/cm² or 1/TPa."""

    key: str
    factor: float = 1.0
    inverse: bool = False


def _unit(match: re.Match[str], before: str) -> Unit:
    factor = number_in(re.sub(r"^10\^|[(){}]", "", match["factor"] or "0"))
    if match["factor"] and match["factor"].startswith("10^"):
        factor = 10.0 ** (factor or 0)
    # In "C11/GPa" the stroke divides a quantity by its unit; it does not invert the unit.
    divides = match["per"] == "/" and not match["factor"] and bool(before.strip())
    spelling = match["unit"].lower().replace("^", "")
    inverse = bool(match["inverse"] or (match["per"] and not divides) or spelling in _INVERSE_UNITS)
    return Unit(_UNITS[spelling], factor or 1.0, inverse)


def unit_named(text: str) -> Unit | None:
    """The unit, if the text is one and nothing else."""
    match = _UNIT.fullmatch(re.sub(r"^[\s(\[_,]*(in |[x×] ?)?|[\s)\]]+$", "", plain(text)))
    return _unit(match, "") if match else None


def split_unit(cell: str) -> tuple[str, Unit | None]:
    """A value such as "43 ± 2 GPa" as "43" and its unit."""
    if number_in(cell) is not None:
        return cell, None
    text = _UNCERTAINTY.sub("", plain(cell).strip()[:200])
    for cut in re.finditer(r"(?<=[\d.])(?=[^\d.])", text):
        if (unit := unit_named(text[cut.end() :].lstrip(";\t|"))) and (
            number_in(text[: cut.end()]) is not None
        ):
            return text[: cut.end()], unit
    return text, None


def units_in(caption: str) -> set[Unit]:
    """The units that a caption gives; that of a quantity, as in "at 5 GPa", is not one."""
    found = set()
    for match in _UNIT.finditer(caption):
        before = caption[max(0, match.start() - 12) : match.start()]
        if not (match["factor"] or match["per"]):
            if re.search(r"(?<![\w.])[\d.]+ ?$", before):
                continue
            if match["unit"].lower() in _AMBIGUOUS_UNITS and not _UNIT_EXPECTED.search(before):
                continue
        found.add(_unit(match, before))
    return found


def label_of(cell: str) -> str | None:
    """A row's label as a pair such as "13" (from zx, C31 or σ13), or as a single digit."""
    match = _LABEL.fullmatch(plain(cell).strip(" ,").lower())
    return "".join(sorted(match[1].translate(str.maketrans("xyz", "123")))) if match else None


def labels_of(cells: Sequence[str]) -> tuple[str, ...] | None:
    """The labels, if these cells label the six rows or columns of a matrix."""
    labels = tuple(label_of(cell) or "" for cell in cells)
    if sorted(labels) == sorted(_PAIRS) or "".join(labels) in ("123456", "012345"):
        return labels if len(labels) == 6 else None
    # Out of order, bare digits may be a row of the matrix; C1 or σ6 cannot.
    named = not any(number_in(cell) is not None for cell in cells)
    return labels if named and sorted(labels) == list("123456") else None


def captioned(numbers: Numbers, caption: str, unit: Unit | None = None) -> Numbers:
    """Add what a caption states; `unit` is one that was written beside the numbers themselves."""
    caption = plain(caption)
    words, warnings, notes = caption.lower(), numbers.warnings, numbers.notes
    units = {unit} if unit else units_in(caption)
    if len(units) > 1:
        names = " and ".join(sorted(unit.key for unit in units))
        warnings += (f"The text names several units ({names}), so none was taken. Check the unit.",)
    unit = units.pop() if len(units) == 1 else None
    if unit and unit.factor != 1:
        notes += (f"The numbers were multiplied by {unit.factor:g}, as their unit says.",)
    if power := re.search(r"10\^\{?[+-]?\d+", _UNIT.sub("", caption)):
        warnings += (f"The text has a factor {power[0]}, which was not applied. Check the unit.",)
    kinds = {kind for kind in ("stiffness", "compliance") if kind in words}
    notations = {
        word.replace("mandel", "kelvin")
        for word in re.findall(
            r"(?<!\d )(?<!in degrees )\b(voigt|kelvin|mandel)\b(?!-reuss)", words
        )
    }
    listed = (labels_of(re.findall(r"\w\w", found)) for found in _SIX_PAIRS.findall(words))
    order = next((labels for labels in listed if labels and labels[:3] == _PAIRS[:3]), ())
    stated = Conventions(
        kind="compliance" if unit and unit.inverse else kinds.pop() if len(kinds) == 1 else "",
        unit=unit.key if unit else "",
        notation=notations.pop() if len(notations) == 1 else "",
        shear_order="-".join(order[3:]),
    )
    return replace(
        numbers,
        matrix=numbers.matrix * (unit.factor if unit else 1),
        stated=numbers.stated.otherwise(stated),
        notes=notes,
        warnings=warnings,
    )


def name_in(titles: Sequence[str]) -> str:
    """The last title that reads like a name, or nothing."""
    for title in reversed(titles):
        name = re.sub(r"\s*[(\[][^()\[\]]*[)\]]\s*$|^name\s*[:=]|\s*=.*", "", title[:200])
        name = name.strip("#%!/*:,; \t")
        if re.search(r"[^\W\d]", name) and name != "sep" and not unit_named(name):
            return name
    return ""
