"""Points with values as a VTK file, in the layout that the file's name asks for."""

from collections.abc import Callable, Iterator, Mapping
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

import numpy as np

from perianiso_gui.errors import InputError
from perianiso_gui.formats.atomic import whole_file
from perianiso_gui.progress import Progress
from perianiso_gui.types import Floats, Ints, PathLike

_SAFE = "[]()/^"
_VERTEX = 1


class Array(NamedTuple):
    #: Called as the array is written, so that only one is in memory at a time.
    values: Callable[[], Floats | Ints]
    components: int = 1


class Points(NamedTuple):
    about: str
    title: str
    places: Floats
    #: By title. The first is a scalar, and is the one that a viewer shows.
    arrays: Mapping[str, Array]
    #: A square matrix that belongs to the whole, with its title.
    field: tuple[str, Floats] | None = None


def check_vtk_name(path: PathLike) -> None:
    if Path(path).suffix.lower() not in (".vtp", ".vtu", ".vtk"):
        raise InputError(
            f"ParaView tells a format by its name, and would not open {Path(path).name}. "
            "End the name in .vtp, or in .vtk for the legacy format."
        )


def write_points(points: Points, path: PathLike, progress: Progress) -> None:
    check_vtk_name(path)
    suffix = Path(path).suffix.lower()
    pieces = _legacy(points) if suffix == ".vtk" else _xml(points, suffix == ".vtu")
    with whole_file(path) as stream:
        for piece in pieces:
            progress(None, "Writing the VTK file")
            stream.write(piece.encode("ascii") if isinstance(piece, str) else piece)


def _xml(points: Points, grid: bool) -> Iterator[str | bytes]:
    count, field = len(points.places), ""
    if points.field is not None:
        title, matrix = points.field
        field = (
            f'<FieldData>\n<DataArray type="Float64" Name="{title}" NumberOfTuples="{len(matrix)}" '
            f'NumberOfComponents="{len(matrix)}" format="ascii">\n'
            f"{' '.join(map(repr, matrix.ravel().tolist()))}\n</DataArray>\n</FieldData>\n"
        )
    cells = {"connectivity": np.arange(count), "offsets": np.arange(count) + 1}
    cells |= {"types": np.full(count, _VERTEX)} if grid else {}
    columns = [("Int64", name, 1) for name in cells]
    columns += [("Float64", title, array.components) for title, array in points.arrays.items()]
    columns.append(("Float64", points.title, 3))
    offsets = accumulate((8 + 8 * count * width for *_, width in columns), initial=0)
    tags = [
        f'<DataArray type="{kind}" Name="{name}" NumberOfComponents="{width}" '
        f'format="appended" offset="{offset}"/>\n'
        for (kind, name, width), offset in zip(columns, offsets, strict=False)
    ]
    kind, part = ("UnstructuredGrid", "Cells") if grid else ("PolyData", "Verts")
    yield (
        '<?xml version="1.0"?>\n'
        f'<VTKFile type="{kind}" version="1.0" byte_order="LittleEndian" header_type="UInt64">\n'
        f'<{kind}>\n{field}<Piece NumberOfPoints="{count}" NumberOf{part}="{count}">\n'
        f"<{part}>\n{''.join(tags[: len(cells)])}</{part}>\n"
        f'<PointData Scalars="{next(iter(points.arrays))}">\n{"".join(tags[len(cells) : -1])}'
        f"</PointData>\n<Points>\n{tags[-1]}"
        f'</Points>\n</Piece>\n</{kind}>\n<AppendedData encoding="raw">\n_'
    )
    for numbers in cells.values():
        yield _sized(numbers.astype("<i8").tobytes())
    for array in points.arrays.values():
        yield _sized(array.values().astype("<f8").tobytes())
    yield _sized(points.places.astype("<f8").tobytes())
    yield "\n</AppendedData>\n</VTKFile>\n"


def _sized(data: bytes) -> bytes:
    return len(data).to_bytes(8, "little") + data


def _legacy(points: Points) -> Iterator[str | bytes]:
    count = len(points.places)
    yield f"# vtk DataFile Version 3.0\n{points.about}\nBINARY\nDATASET POLYDATA\n"
    if points.field is not None:
        title, matrix = points.field
        yield f"FIELD FieldData 1\n{quote(title, safe=_SAFE)} {len(matrix)} {len(matrix)} double\n"
        yield matrix.astype(">f8").tobytes() + b"\n"
    yield f"POINTS {count} double\n"
    yield points.places.astype(">f8").tobytes()
    yield f"\nVERTICES {count} {2 * count}\n"
    yield np.column_stack([np.ones(count), np.arange(count)]).astype(">i4").tobytes()
    yield f"\nPOINT_DATA {count}\n"
    for number, (title, array) in enumerate(points.arrays.items()):
        # Readers take only the first SCALARS by default, but every array of a FIELD.
        escaped = quote(title, safe=_SAFE)
        if number == 0:
            yield f"SCALARS {escaped} double 1\nLOOKUP_TABLE default\n"
        else:
            yield f"FIELD FieldData {len(points.arrays) - 1}\n" if number == 1 else ""
            yield f"{escaped} {array.components} {count} double\n"
        yield array.values().astype(">f8").tobytes() + b"\n"
