"""A project's reference to a mesh, which stays in its own file."""

import hashlib
import os
from dataclasses import dataclass, replace
from pathlib import Path

from perianiso_gui.elasticity.units import DEFAULT_UNITS, UnitSystem
from perianiso_gui.errors import InputError, choose
from perianiso_gui.formats.meshes.file import PARTICLES, MeshReading, read_mesh
from perianiso_gui.progress import Progress, silent


@dataclass(frozen=True)
class MeshFile:
    #: Absolute. A project file has it relative to itself.
    path: Path
    #: The file's lengths are in this system, whichever the project is shown in later.
    units: UnitSystem = DEFAULT_UNITS
    #: For a mesh of cells, a key of `PARTICLES`; None for the default.
    particles: str | None = None
    #: The SHA-256 of the file as it was chosen; empty if that is not known.
    digest: str = ""

    def __post_init__(self) -> None:
        if "\0" in str(self.path):
            raise InputError("The path of the mesh has a null character. Correct it.", "mesh")
        # The file itself may be a link that is later pointed elsewhere.
        path = Path(self.path)
        object.__setattr__(self, "path", Path(os.path.realpath(path.parent)) / path.name)
        if self.particles is not None:
            choose(PARTICLES, self.particles, "place for particles", "particles")

    @property
    def missing(self) -> bool:
        try:
            return not self.path.exists()
        except (OSError, ValueError):
            return True

    def read(self, progress: Progress = silent) -> MeshReading:
        if self.missing:
            raise InputError(
                f"The mesh {self.path} is missing. Put it back, or choose the mesh again.", "mesh"
            )
        return read_mesh(self.path, self.units, self.particles, progress)

    def as_it_is_now(self) -> "MeshFile":
        """With the digest of the file's present contents."""
        try:
            with self.path.open("rb") as stream:
                return replace(self, digest=hashlib.file_digest(stream, "sha256").hexdigest())
        except OSError as error:
            cause = (error.strerror or str(error)).lower()
            raise InputError(
                f"Cannot read {self.path}: {cause}. Check the file.", "mesh"
            ) from error

    def change_warning(self) -> str:
        """Empty unless the file is no longer the one that was chosen."""
        if not self.digest or self.as_it_is_now().digest == self.digest:
            return ""
        return (
            f"The mesh {self.path.name} has changed since it was chosen. This result is for the "
            "file as it is now: check its blocks and cracks."
        )
