"""The one error that users are meant to see."""

from collections.abc import Mapping
from typing import TypeVar

T = TypeVar("T")


class InputError(ValueError):
    """Refused input. The message names the cause and the remedy.

    `field` names the entry at fault, so that the window can explain it there.
    """

    def __init__(self, message: str, field: str = "") -> None:
        super().__init__(message)
        self.field = field


class MeasureError(InputError):
    """Its message has sizes in m, m³ or GPa, which `UnitSystem.explain` puts in a user's units."""


def choose(options: Mapping[str, T], key: str, what: str, field: str = "") -> T:
    """Look up a declared option, or refuse with the list of those that exist."""
    if key not in options:
        raise InputError(f"There is no {what} {key!r}. Use one of: {', '.join(options)}.", field)
    return options[key]
