"""Users' text in plain characters: to be parsed, or to be shown in a message."""

import re
import unicodedata

_PLAIN_SIGNS = str.maketrans(
    dict.fromkeys("−‐‑‒–—﹣－", "-")
    | {"Å": "A"}
    | dict.fromkeys("\ufeff\u200b\u200e\u200f\u2060", "")
)
_SUPERSCRIPT = re.compile("[⁰¹²³⁴-⁹⁺⁻]+")


def plain(text: str) -> str:
    """The same text with ASCII minus signs, spaces, digits and subscripts, and A for Å."""
    if text.isascii():
        return text
    text = _SUPERSCRIPT.sub(r"^\g<0>", text)
    return unicodedata.normalize("NFKC", text).translate(_PLAIN_SIGNS).replace("’", "'")


def quoted(text: str) -> str:
    """A user's text, short and printable enough for a message."""
    text = text.strip()
    return repr(text if len(text) <= 40 else text[:39] + "…")
