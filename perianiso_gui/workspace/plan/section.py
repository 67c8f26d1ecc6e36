"""A body in a project file, which names its mesh relative to its own folder."""

import os
from pathlib import Path
from typing import Any

from perianiso_gui.body.geometry.crack import Crack
from perianiso_gui.body.geometry.specimens import Specimen
from perianiso_gui.elasticity.units import DEFAULT_UNITS, unit_system
from perianiso_gui.errors import InputError
from perianiso_gui.formats.inputs import note_input
from perianiso_gui.workspace.plan.mesh_file import MeshFile
from perianiso_gui.workspace.plan.plan import Block, BodyPlan
from perianiso_gui.workspace.sections import attributes_of, energies_from, material_from, section_of


def body_section(plan: BodyPlan, folder: Path) -> dict[str, Any]:
    mesh, specimen = None, None
    if isinstance(plan.mesh, MeshFile):
        path = _relative(plan.mesh.path, folder)
        mesh = section_of("mesh", plan.mesh, path=path, units=plan.mesh.units.key)
    else:
        specimen = section_of("specimen", plan.mesh, values=dict(plan.mesh.values))
    blocks = [
        section_of(
            "blocks",
            block,
            **{
                name: section_of(name, part)
                for name in ("material", "fracture_energies")
                if (part := getattr(block, name)) is not None
            },
        )
        for block in plan.blocks
    ]
    cracks = [crack.corners for crack in plan.cracks]
    return section_of("body", plan, mesh=mesh, specimen=specimen, blocks=blocks, cracks=cracks)


def body_from(attributes: dict[str, Any], folder: Path) -> BodyPlan:
    """The mesh is not opened, so a project whose mesh is gone still opens whole."""
    given = dict(attributes)
    mesh, specimen = given.pop("mesh", None), given.pop("specimen", None)
    if (mesh is None) == (specimen is None):
        raise InputError('"body" needs either a "mesh" or a "specimen". Give one.')
    given["blocks"] = tuple(map(_block, given.get("blocks", ())))
    given["cracks"] = tuple(map(Crack, given.get("cracks", ())))
    if mesh is None:
        return BodyPlan(Specimen(**_with("kind", "specimen", specimen)), **given)
    file = _with("path", "mesh", mesh)
    file["path"] = folder.resolve() / file["path"]
    note_input(file["path"])
    file["units"] = unit_system(file.get("units", DEFAULT_UNITS.key))
    return BodyPlan(MeshFile(**file), **given)


def _block(section: Any) -> Block:
    given = _with("id", "blocks", section)
    if given.get("material") is not None:
        given["material"] = material_from(given["material"])
    given["fracture_energies"] = energies_from(given.get("fracture_energies"))
    return Block(**given)


def _with(needed: str, name: str, section: Any) -> dict[str, Any]:
    attributes = attributes_of(name, section)
    if needed not in attributes:
        raise InputError(f'It has no "{needed}" under "{name}". Add it.')
    return attributes


def _relative(path: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(path, folder.resolve())).as_posix()
    except ValueError:  # on another drive
        return path.as_posix()
