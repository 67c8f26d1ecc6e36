"""Groups of numbers in one line of typed text."""

import re

from perianiso_gui.errors import InputError
from perianiso_gui.formats.text.characters import quoted
from perianiso_gui.formats.text.numerals import decimal_mark_of, parse_number

# Nobody begins a number of their own with 0 and two more digits.
_SPACED_THOUSANDS = re.compile(r"(?<![\d.,])[1-9]\d{0,2}\s0\d\d(?!\d)")


def number_groups(text: str) -> list[list[float]]:
    """Semicolons part them. A comma in a word is a decimal comma; after one, it only separates."""
    if spaced := _SPACED_THOUSANDS.search(text):
        raise InputError(
            f"Is {quoted(spaced[0])} one number or two? Spaces part the numbers here, so enter "
            f"{''.join(spaced[0].split())} if it is one."
        )
    parts = [re.sub(r",(\s|$)|[()]", " ", part).split() for part in text.split(";")]
    mark = decimal_mark_of(word for words in parts for word in words)
    return [[parse_number(word, mark) for word in words] for words in parts if words]
