"""File names made from users' text."""

import re
import unicodedata


def safe_stem(name: str) -> str:
    """Letters, digits, hyphens and underscores only: it can name no other folder, on any system."""
    stem = re.sub(r"[^\w-]+", "_", unicodedata.normalize("NFKC", name)).strip("_-")[:48]
    return stem or "material"
