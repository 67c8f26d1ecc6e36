"""The folder of a deck, whose files are replaced all together or not at all."""

import math
import shutil
from collections.abc import Callable, Mapping
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import BinaryIO

from perianiso_gui.errors import InputError
from perianiso_gui.formats.atomic import make_folder, whole_file
from perianiso_gui.lammps import plugin
from perianiso_gui.progress import Progress

#: A file's bytes, or what writes them.
Content = bytes | Callable[[BinaryIO], None]


def write_folder(
    folder: Path,
    contents: Mapping[str, Content],
    progress: Progress,
    *,
    with_plugin: bool,
    must_run: bool,
) -> tuple[list[Path], str | None]:
    """The files, and a warning if the plugin could not be built; an error if it `must_run`."""
    small = {name: content for name, content in contents.items() if isinstance(content, bytes)}
    warning = None
    if with_plugin:
        files_of_plugin, warning = plugin.deck_files(folder, must_run, progress)
        small |= files_of_plugin
        make_folder(folder / plugin.FOLDER)
    make_folder(folder)
    everything = {**small, **contents}
    with ExitStack() as files:
        for name, content in everything.items():
            stream = files.enter_context(whole_file(folder / name))
            if isinstance(content, bytes):
                stream.write(content)
            else:
                content(stream)
            stream.flush()
    if warning:
        with suppress(OSError):  # that of an earlier deck
            (folder / plugin.LIBRARY).unlink()
    return [folder / name for name in everything], warning


def check_space(folder: Path, needed: int) -> None:
    for place in (folder.absolute(), *folder.absolute().parents):
        try:
            free = shutil.disk_usage(place).free
        except OSError:
            continue
        if needed > free:
            raise InputError(
                f"The deck takes about {bytes_text(needed)}, and the disk has "
                f"{bytes_text(free)} free. Make it smaller or choose another disk."
            )
        return


def data_file_bytes(particles: int, bonds: int, bond_types: int) -> int:
    """About how large the file will be."""
    digits = _mean_digits(particles)
    line = _mean_digits(bonds) + _mean_digits(bond_types) + 2 * digits + 4
    return round(particles * (digits + 45) + bonds * line + bond_types * 50)


def _mean_digits(count: int) -> float:
    """Of the numbers from 1 to `count`."""
    return sum(1 - (10**power - 1) / max(count, 1) for power in range(len(str(count))))


def bytes_text(count: int) -> str:
    power = min(max(int(math.log10(max(count, 1)) // 3), 1), 4)
    value = count / 1000**power
    return f"{value:,.{0 if value >= 10 else 1}f} {' kMGT'[power]}B"
