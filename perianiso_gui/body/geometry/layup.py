"""The plies of a laminate, from its code: `[0/90]s`, `[0/±45/90]2s`, `[0_2/(±30)_2]`."""

import re

from perianiso_gui.errors import InputError

MAX_PLIES = 1000

_SUBSCRIPT = re.compile("[₀-₉]+")
_PLAIN = str.maketrans("₀₁₂₃₄₅₆₇₈₉−–ₛ", "0123456789--s", "°{}")
_CODE = re.compile(r"\[([^\[\]]+)\]_?(\d{1,9})?_?([st]?)", re.ASCII)
_PLY = re.compile(r"([-+±∓]?)((?:0|[1-9]\d{0,8})(?:\.\d{1,9})?)(?:_(\d{1,9}))?", re.ASCII)
_GROUP = re.compile(r"\(([^()]+)\)(?:_?(\d{1,9}))?", re.ASCII)
_SIGNS = {"": (1,), "+": (1,), "-": (-1,), "±": (1, -1), "∓": (-1, 1)}


def ply_angles(layup: str) -> tuple[float, ...]:
    """In degrees, from the first ply to the last. A count comes before `s`, which mirrors."""
    code = _SUBSCRIPT.sub(r"_\g<0>", "".join(layup[:5000].lower().split())).translate(_PLAIN)
    code = code.replace("+/-", "±").replace("+-", "±").replace("-+", "∓").replace("__", "_")
    match = _CODE.fullmatch(code)
    if not match:
        raise _unreadable(layup)
    angles = _repeated(_plies(match[1]), match[2])
    return tuple(_repeated(angles + angles[::-1], None) if match[3] == "s" else angles)


def _plies(code: str) -> list[float]:
    angles: list[float] = []
    for item in re.split(r"/(?![^()]*\))", code):
        if group := _GROUP.fullmatch(item):
            angles += _repeated(_plies(group[1]), group[2])
        elif (ply := _PLY.fullmatch(item)) and float(ply[2]) <= 180:
            angles += _repeated([sign * float(ply[2]) + 0.0 for sign in _SIGNS[ply[1]]], ply[3])
        else:
            raise _unreadable(item)
    return angles


def _repeated(angles: list[float], count: str | None) -> list[float]:
    times = int(count or 1)
    if not 0 < times * len(angles) <= MAX_PLIES:
        raise InputError(f"Give a lay-up from 1 to {MAX_PLIES:,} plies.", "layup")
    return angles * times


def _unreadable(text: str) -> InputError:
    return InputError(
        f"{text[:40]!r} is not understood in a lay-up. Write angles of up to 180° between slashes "
        "and counts after _, as in [0/90]s, [0/±45/90]2s or [0_2/90]s.",
        "layup",
    )
