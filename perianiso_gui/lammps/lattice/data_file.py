"""A block or a plate as a LAMMPS data file, written as a stream."""

from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from perianiso_gui.lammps.lattice.model import Model
from perianiso_gui.lammps.lattice.structures import Structure
from perianiso_gui.progress import Progress
from perianiso_gui.types import Ints

_LINES_AT_ONCE = 100_000
_COUNT_WIDTH = 19


def write_data_file(
    stream: BinaryIO, model: Model, structure: Structure, progress: Progress
) -> None:
    def write(*lines: str) -> None:
        stream.write("".join(line + "\n" for line in lines).encode("ascii"))

    write(
        f"Particles and bonds, with lengths in {model.units.length}", "", f"{structure.count} atoms"
    )
    # The bonds are counted as they are written, and their number is filled in afterwards.
    blank = stream.tell()
    write(" " * _COUNT_WIDTH + " bonds", f"{structure.atom_types} atom types")
    write(f"{structure.bond_types} bond types", "")
    for axis, low, high in zip("xyz", structure.low.tolist(), structure.high.tolist(), strict=True):
        write(f"{low!r} {high!r} {axis}lo {axis}hi")
    if structure.periodic:
        write("0 0 0 xy xz yz")
    mass = "1 # not known: no density was given" if model.mass is None else repr(model.mass)
    write("", "Masses", "", *(f"{kind + 1} {mass}" for kind in range(structure.atom_types)))

    write("", "Atoms # bond", "")
    for particles in _pieces(structure.count, _LINES_AT_ONCE):
        progress(0.0, "Writing the particles")
        kinds, positions = structure.atoms(particles)
        rows = zip(particles.tolist(), kinds.tolist(), positions.tolist(), strict=True)
        write(*(f"{number + 1} 1 {kind} {x!r} {y!r} {z!r}" for number, kind, (x, y, z) in rows))

    write("", "Bonds", "")
    count = 0
    for particles in _pieces(structure.count, max(1, _LINES_AT_ONCE // len(model.offsets))):
        progress(particles[0] / structure.count, "Writing the bonds")
        columns = structure.bonds(particles)
        table = np.column_stack([count + np.arange(len(columns[0])), *columns]) + 1
        stream.write(b"%d %d %d %d\n" * len(table) % tuple(table.ravel().tolist()))
        count += len(table)
    stream.seek(blank)
    stream.write(b"%*d" % (_COUNT_WIDTH, count))


def _pieces(count: int, size: int) -> Iterator[Ints]:
    return (np.arange(start, min(start + size, count)) for start in range(0, count, size))
