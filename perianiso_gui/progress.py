"""How long work reports to its caller, and how the caller stops it."""

from collections.abc import Callable, Iterator

#: Called with the share done (None if unknown) and the step's name. May raise `Cancelled`.
Progress = Callable[[float | None, str], None]


class Cancelled(Exception):
    """Raised by a `Progress` callback to stop the work that called it."""


def silent(share: float | None, step: str) -> None:
    """The callback of a caller that neither watches nor cancels."""


def chunks(count: int, progress: Progress, step: str, size: int = 20_000) -> Iterator[slice]:
    """Slices that cover `count` rows, with a report before each."""
    for start in range(0, count, size):
        progress(start / count, step)
        yield slice(start, start + size)
