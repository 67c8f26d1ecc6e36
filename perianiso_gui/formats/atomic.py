"""Writing a file whole or not at all."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from perianiso_gui.errors import InputError
from perianiso_gui.formats.inputs import spare
from perianiso_gui.types import PathLike

_REMEDIES = {
    errno.ENOENT: "Create the folder or choose another.",
    errno.ENOSPC: "Free some space or choose another disk.",
    errno.EISDIR: "Give the name of a file.",
    errno.ENOTDIR: "A file has the name of that folder. Choose another.",
    errno.ENAMETOOLONG: "Choose a shorter name.",
}


@contextmanager
def whole_file(path: PathLike, *, saving: bool = False) -> Iterator[BinaryIO]:
    """Yield a stream whose bytes replace `path` only once they are all on disk.

    Only `saving`, as of a project or a library entry, may replace a file that has been read.
    """
    if not saving:
        spare(path)
    target = Path(os.path.realpath(path))  # through a link, not over it
    draft = target.parent / f".{target.name[:40]}.{secrets.token_hex(4)}.part"
    try:
        if Path(path).exists() and not Path(path).is_file():
            # A pipe or a device has no old contents to protect, and must not be replaced.
            with Path(path).open("wb") as device:
                yield device
            return
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "The file is read-only")
        with draft.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        with suppress(OSError):
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise cannot_write(path, error) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def check_writable(path: PathLike, *, folder: bool = False) -> None:
    """Refuse now what `whole_file`, or `make_folder` and a file in it, would after long work."""
    if not folder:
        spare(path)
    target = Path(os.path.realpath(path))
    try:
        if folder:
            place = next(place for place in (target, *target.parents) if place.exists())
        elif target.is_dir():
            raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
        elif Path(path).exists() and not Path(path).is_file():
            return  # a pipe or a device
        elif target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "The file is read-only")
        else:
            place = target.parent
        (trial := place / f".{secrets.token_hex(4)}.part").touch(exist_ok=False)
        trial.unlink()
    except OSError as error:
        raise cannot_write(path, error) from error


def write_text(path: PathLike, text: str, *, saving: bool = False) -> None:
    with whole_file(path, saving=saving) as stream:
        stream.write(text.encode("utf-8"))


def make_folder(path: PathLike) -> Path:
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise cannot_write(path, error) from error
    return Path(path)


def cannot_write(path: PathLike, error: OSError) -> InputError:
    remedy = _REMEDIES.get(error.errno or 0, "Choose a place that you may write to.")
    cause = (error.strerror or str(error)).lower()
    return InputError(f"Cannot write {os.fspath(path)}: {cause}. {remedy}")
