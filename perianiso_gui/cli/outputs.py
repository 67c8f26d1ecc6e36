"""Refusing, before any long work, the files that a command could not or must not write."""

import os
from collections.abc import Iterable
from pathlib import Path

from perianiso_gui.errors import InputError
from perianiso_gui.formats.atomic import check_writable
from perianiso_gui.formats.exports.number_csv import is_stream
from perianiso_gui.types import PathLike


def check_outputs(files: Iterable[PathLike | None], deck: PathLike | None = None) -> None:
    """Call it once the inputs are read. The folder of a `deck` is made before any file."""
    places = set()
    for path in map(Path, filter(None, files)):
        if not (deck and _comes_with(path.absolute().parent, Path(deck).absolute())):
            check_writable(path)
        if (place := os.path.realpath(path)) in places and not is_stream(path):
            raise InputError(f"Two flags write {path}. Give each its own name.")
        places.add(place)


def _comes_with(folder: Path, deck: Path) -> bool:
    return folder in (deck, *deck.parents) and not os.path.lexists(folder)
