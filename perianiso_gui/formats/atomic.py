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

PathLike = str | os.PathLike[str]

_REMEDIES = {
    errno.ENOENT: "Create the folder or choose another.",
    errno.ENOSPC: "Free some space or choose another disk.",
    errno.EISDIR: "Give the name of a file.",
    errno.ENAMETOOLONG: "Choose a shorter name.",
}


@contextmanager
def whole_file(path: PathLike) -> Iterator[BinaryIO]:
    """Yield a stream whose bytes replace `path` only once they are all on disk."""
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


def write_text(path: PathLike, text: str) -> None:
    with whole_file(path) as stream:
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
