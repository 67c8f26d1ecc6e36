"""Reading the particles that in.plate writes."""

from collections import deque
from itertools import islice
from pathlib import Path
from typing import BinaryIO, NamedTuple

import numpy as np

from perianiso_gui.elasticity.units import UNIT_SYSTEMS
from perianiso_gui.errors import InputError
from perianiso_gui.formats.inputs import note_input
from perianiso_gui.progress import Progress, silent
from perianiso_gui.types import Floats, Ints, PathLike

_HEADER_LINES, _LONGEST_LINE = 9, 200


class PlateFrame(NamedTuple):
    step: int
    #: The unit of the positions and displacements, in ASCII.
    length_unit: str
    types: Ints
    #: x and y before the plate was pulled.
    positions: Floats
    displacements: Floats
    #: The share of each particle's bonds that have broken.
    damage: Floats


def read_plate_frame(
    path: PathLike, step: int | None = None, progress: Progress = silent
) -> PlateFrame:
    """The last whole frame, or the last up to `step`. The run may still be writing the file."""
    note_input(path)
    try:
        with Path(path).open("rb") as stream:
            found, start, count, unit = _find_frame(stream, step, progress)
            stream.seek(start)
            table = np.loadtxt(islice(stream, count), ndmin=2).reshape(count, 8)
            if not np.isfinite(table).all() or not np.ptp(table[:, 2:4] - table[:, 5:7], 0).all():
                raise ValueError("not a plate")
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Run in.plate first.") from error
    except (ValueError, IndexError) as error:
        raise InputError(
            f"{path} holds no whole frame of the kind that in.plate writes. Run in.plate again."
        ) from error
    moved = table[:, 5:7]
    return PlateFrame(
        found, unit, table[:, 1].astype(np.intp), table[:, 2:4] - moved, moved, table[:, 7]
    )


def _find_frame(
    stream: BinaryIO, last: int | None, progress: Progress
) -> tuple[int, int, int, str]:
    units = {f"uy_{system.length}".encode(): system.length for system in UNIT_SYSTEMS.values()}
    frames = []
    while True:
        progress(None, "Reading the particles")
        header = [stream.readline(_LONGEST_LINE) for _ in range(_HEADER_LINES)]
        if not header[-1].endswith(b"\n"):
            break
        step, count, unit = int(header[1]), int(header[3]), units.get(header[-1].split()[8])
        start = stream.tell()
        final = deque(enumerate(islice(stream, count), 1), maxlen=1)
        whole = bool(final) and final[0][0] == count and final[0][1].endswith(b"\n")
        if unit is None or not whole or (last is not None and step > last):
            break
        frames.append((step, start, count, unit))
    return frames[-1]
