"""From the numbers that a reader found to a material, with all that was assumed on the way."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from perianiso_gui.elasticity.conventions import ASPECTS, USUAL, Conventions
from perianiso_gui.elasticity.material import Material
from perianiso_gui.elasticity.plausibility import doubts
from perianiso_gui.elasticity.stiffness import Stiffness
from perianiso_gui.errors import InputError
from perianiso_gui.formats.text.characters import quoted
from perianiso_gui.types import Floats

UNSAID = Conventions()
FROM_FILE, ASSUMED = "from the file", "assumed"
#: C_ij and C_ji are averaged if they differ by less than either share: of √(C_ii·C_jj), or of the
#: largest entry.
ASYMMETRY_OF_PAIR, ASYMMETRY_OF_LARGEST = 0.02, 0.005
_MAX_NAME = 200


@dataclass(frozen=True, eq=False)
class Numbers:
    """A 6×6 as it is written, and what its file says of it."""

    matrix: Floats
    stated: Conventions = UNSAID
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    #: A warning for when nobody names the unit.
    without_unit: str = ""


@dataclass(frozen=True, eq=False)
class Entry:
    """One material of a file. `read` may refuse it, which leaves the file's others unharmed."""

    name: str
    #: Where in the file it is, as in "line 12".
    place: str
    read: Callable[[], Numbers] = field(repr=False)
    file: str = ""

    @cached_property
    def numbers(self) -> Numbers:
        return self.read()

    @property
    def where(self) -> str:
        return ", ".join(part for part in (self.file, self.place) if part)

    def within(self, file: str, default_name: str) -> "Entry":
        name = " ".join("".join(c if c.isprintable() else " " for c in self.name).split())
        return replace(self, file=file, name=name[:_MAX_NAME] or default_name)


def refused(name: str, place: str, message: str) -> Entry:
    def read() -> Numbers:
        raise InputError(message)

    return Entry(name, place, read)


@dataclass(frozen=True)
class Reading:
    material: Material
    #: How it was read, in one sentence.
    assumptions: str
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def select(entries: Sequence[Entry], choice: str | int | None, how: str) -> Entry:
    """The only entry, or the one with this name, word of a name or number (from 1)."""
    if choice is None and len(entries) == 1:
        return entries[0]
    matches = list(entries) if choice is None else _matching(entries, choice)
    if len(matches) == 1:
        return matches[0]
    if choice is None:
        cause = f"{entries[0].file} holds {len(entries):,} materials"
    else:
        cause = (
            f"{entries[0].file} has {len(matches) or 'no'} materials called {quoted(str(choice))}"
        )
    shown = matches or entries
    listed = [f"{entries.index(e) + 1}: {quoted(e.name)} ({e.place})" for e in shown[:12]]
    more = f"; and {len(shown) - 12:,} more" if len(shown) > 12 else ""
    raise InputError(
        f"{cause}. Choose one by name or number with {how}. {'; '.join(listed)}{more}."
    )


def _matching(entries: Sequence[Entry], choice: str | int) -> list[Entry]:
    wanted = str(choice).strip().casefold()
    if isinstance(choice, str) and (named := [e for e in entries if e.name.casefold() == wanted]):
        return named
    if wanted.isdecimal() and len(wanted) < 10 and 1 <= int(wanted) <= len(entries):
        return [entries[int(wanted) - 1]]
    return [e for e in entries if wanted in (w.strip("(),") for w in e.name.casefold().split())]


def origins(chosen: Conventions, stated: Conventions) -> dict[str, str]:
    """For each convention, who decided it."""
    decided = {}
    for aspect in ASPECTS:
        choice, statement = getattr(chosen, aspect), getattr(stated, aspect)
        agreed = statement and choice in ("", statement)
        decided[aspect] = FROM_FILE if agreed else "chosen" if choice else ASSUMED
    return decided


def interpret(
    entry: Entry,
    chosen: Conventions = UNSAID,
    usual: Conventions = USUAL,
    *,
    file_first: bool = False,
) -> Reading:
    """Read an entry as the user has `chosen`, else as its file states, else as is `usual`.

    With `file_first`, as in a batch of unlike files, what a file states overrules the choice.
    """
    try:
        stated = entry.numbers.stated
        first = stated.otherwise(chosen) if file_first else chosen.otherwise(stated)
        return _interpret(entry, chosen, first, first.otherwise(usual))
    except InputError as error:
        raise InputError(f"{entry.where}: {error}", error.field) from error


def _interpret(entry: Entry, chosen: Conventions, said: Conventions, used: Conventions) -> Reading:
    numbers = entry.numbers
    origin = origins(said, numbers.stated)
    stated, assumed = ([a for a in ASPECTS if origin[a] == by] for by in (FROM_FILE, ASSUMED))
    matrix, notes = _symmetric(numbers.matrix)
    stiffness = _stiffness(matrix, used)
    warnings = [*numbers.warnings, *doubts(matrix, used, stated, assumed)]
    if numbers.without_unit and "unit" in assumed:
        warnings.append(numbers.without_unit)
    warnings += [
        f"The file says {numbers.stated.describe(a)} and you chose {chosen.describe(a)}. "
        f"It was read as {used.describe(a)}."
        for a in ASPECTS
        if len({getattr(numbers.stated, a), getattr(chosen, a)} - {""}) == 2
    ]
    parts = (f"{used.describe(aspect)} ({origin[aspect]})" for aspect in ASPECTS)
    return Reading(
        Material(entry.name, stiffness, entry.where),
        f"Read as {', '.join(parts)}.",
        (*numbers.notes, *notes),
        tuple(warnings),
    )


def _stiffness(matrix: Floats, used: Conventions) -> Stiffness:
    try:
        gpa = used.to_gpa(matrix)
    except np.linalg.LinAlgError:
        raise InputError(
            "This compliance has no inverse, so it is not positive definite. Check its diagonal."
        ) from None
    if used != USUAL:  # so that 430 kbar is 43 GPa and not 43.00000000000001
        gpa = np.array([float(f"{value:.15g}") for value in gpa.ravel().tolist()]).reshape(6, 6)
    return Stiffness(gpa + 0.0)


def _symmetric(matrix: Floats) -> tuple[Floats, list[str]]:
    sizes = np.abs(matrix)
    if not sizes.max() < 1e100:
        i, j = np.argwhere(~(sizes < 1e100))[0] + 1
        raise InputError(f"Row {i}, column {j} is not finite, or far too large. Correct it.")
    gap = np.abs(matrix - matrix.T)
    if gap.max() <= 1e-12 * sizes.max():
        return (matrix + matrix.T) / 2, []
    one_sided = not np.tril(matrix, -1).any() or not np.triu(matrix, 1).any()
    # A single entry off an otherwise diagonal matrix is a slip, not a triangle.
    if one_sided and np.count_nonzero(gap) > 2:
        note = "One triangle is all zeros, so it was filled from the other."
        return matrix + matrix.T - np.diag(matrix.diagonal()), [note]
    pair = np.sqrt(np.outer(sizes.diagonal(), sizes.diagonal()))
    allowed = np.maximum(ASYMMETRY_OF_PAIR * pair, ASYMMETRY_OF_LARGEST * sizes.max())
    i, j = np.unravel_index((gap / allowed).argmax(), gap.shape)
    worst = f"C{i + 1}{j + 1} is {matrix[i, j]:.10g} but C{j + 1}{i + 1} is {matrix[j, i]:.10g}"
    if gap[i, j] > allowed[i, j]:
        raise InputError(
            f"The matrix is not symmetric: {worst} (row {i + 1}, column {j + 1}, as written). That "
            "is more than numerical noise. Correct one of the two.",
            "stiffness",
        )
    note = (
        f"The matrix is slightly asymmetric and was averaged with its transpose; at worst {worst}."
    )
    return (matrix + matrix.T) / 2, [note]
