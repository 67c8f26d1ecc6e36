"""The personal library. Each material has a file of its own, so a damaged one costs no other."""

import hashlib
import json
from pathlib import Path
from typing import NamedTuple

from perianiso_gui.elasticity.material import Material
from perianiso_gui.elasticity.presets import presets
from perianiso_gui.elasticity.stiffness import Stiffness
from perianiso_gui.errors import InputError
from perianiso_gui.formats.atomic import cannot_write, make_folder, write_text
from perianiso_gui.formats.file_names import safe_stem
from perianiso_gui.formats.materials.general.tensor_json import parse_json
from perianiso_gui.formats.text.characters import quoted
from perianiso_gui.formats.text.encodings import read_text
from perianiso_gui.workspace.user_folder import user_folder

FORMAT, VERSION = "perianiso-material", 2
_MAX_BYTES, _MAX_NAME = 100_000, 200


class Library(NamedTuple):
    #: By name, in alphabetical order.
    materials: dict[str, Material]
    #: A message for each file that could not be read.
    problems: list[str]

    def find(self, name: str) -> Material | None:
        return next((m for n, m in self.materials.items() if _key(n) == _key(name)), None)


def library() -> Library:
    stored, problems = _stored()
    materials = sorted(stored.values(), key=lambda material: _key(material.name))
    return Library({material.name: material for material in materials}, problems)


def save_to_library(material: Material) -> None:
    """Keep a material under its name, in place of any that has the name already."""
    name = material.name.strip()
    if not 0 < len(name) <= _MAX_NAME or not name.isprintable():
        raise InputError(f"Give the material a name of 1 to {_MAX_NAME} characters.", "name")
    if _key(name) in presets():
        raise InputError(f"{quoted(name)} is the key of a preset. Choose another name.", "name")
    document = {
        "format": FORMAT,
        "version": 1,  # which every release opens
        "name": name,
        "source": material.source[:2000],
        "bunge_degrees": material.orientation,
        "stiffness_gpa": material.stiffness.rows,
    }
    if material.stiffness.dimension == 2:
        document |= {"version": 2, "plane": material.stiffness.plane}
    path = next(iter(_files_of(name)), None) or _unused_path(name)
    make_folder(path.parent)
    write_text(path, json.dumps(document, indent=1) + "\n", saving=True)


def remove_from_library(name: str) -> None:
    for path in _files_of(name):
        try:
            path.unlink(missing_ok=True)
        except OSError as error:
            raise cannot_write(path, error) from error


def _folder() -> Path:
    return user_folder() / "library"


def _key(name: str) -> str:
    return name.strip().casefold()


def _files_of(name: str) -> list[Path]:
    return [path for path, found in _stored()[0].items() if _key(found.name) == _key(name)]


def _unused_path(name: str) -> Path:
    """Never that of a damaged or newer file, which its owner may yet want."""
    digest = hashlib.sha256(_key(name).encode()).hexdigest()[:8]
    path = _folder() / f"{safe_stem(name)}-{digest}.json"
    while path.exists():
        path = path.with_stem(path.stem + "+")
    return path


def _stored() -> tuple[dict[Path, Material], list[str]]:
    materials, problems = {}, []
    for path in sorted(_folder().glob("*.json")):
        try:
            materials[path] = _read(path)
        except InputError as error:
            problems.append(f"The library's file {path} was skipped. {error}")
    return materials, problems


def _read(path: Path) -> Material:
    document = parse_json(read_text(path, _MAX_BYTES))
    try:
        if document["format"] != FORMAT:
            raise KeyError("format")
        if document["version"] > VERSION:
            raise InputError("A newer version of PeriAniso wrote it. Update to use it.")
        stiffness = Stiffness(document["stiffness_gpa"], document.get("plane"))
        name, source = document["name"].strip(), document["source"].strip()
        return Material(name, stiffness, source, document["bunge_degrees"])
    except (KeyError, TypeError, AttributeError):
        raise InputError("It is damaged, or not a material. Mend it or delete it.") from None
