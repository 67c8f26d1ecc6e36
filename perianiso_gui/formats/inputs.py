"""The files that a command or a window has read, which none of its outputs may replace.

Readers note them as they open them, so that an included file or a project's mesh is spared as
well as one that the user named. A script keeps no such list.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from perianiso_gui.errors import InputError
from perianiso_gui.types import PathLike

#: For each guard that is in force, the inputs by their `_marks`.
_guards: list[dict[object, Path]] = []


@contextmanager
def guarding_inputs() -> Iterator[None]:
    noted: dict[object, Path] = {}
    _guards.append(noted)
    try:
        yield
    finally:
        _guards[:] = [guard for guard in _guards if guard is not noted]


def note_input(path: PathLike) -> None:
    for noted in _guards[-1:]:
        noted.update(dict.fromkeys(_marks(path), Path(path).absolute()))


def spare(path: PathLike) -> None:
    """Refuse to replace or to remove this file if it is an input, by whichever name or link."""
    for noted in _guards[-1:]:
        for read in filter(None, map(noted.get, _marks(path))):
            with suppress(OSError):  # it has gone, and its number went to another file
                if read.samefile(path):
                    raise InputError(
                        f"{path} is an input, and would be lost if it were overwritten. "
                        "Choose another name for the output."
                    )


def _marks(path: PathLike) -> list[object]:
    """Its number on the disk; and its place, for an editor may save it under a new number."""
    with suppress(OSError, ValueError):
        if (file := Path(path)).is_file():
            status = file.stat()
            return [(status.st_dev, status.st_ino), file.resolve()]
    return []
