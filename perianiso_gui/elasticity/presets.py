"""The eight materials of the paper."""

import json
from functools import cache
from typing import NamedTuple

from perianiso_gui.about import shipped
from perianiso_gui.arguments import explained
from perianiso_gui.elasticity.material import Material
from perianiso_gui.elasticity.stiffness import Stiffness
from perianiso_gui.errors import choose


class Preset(NamedTuple):
    material: Material
    symmetry: str


@cache
def presets() -> dict[str, Preset]:
    """By key, from the lowest symmetry to the highest."""
    entries = json.loads((shipped("resources") / "presets.json").read_text(encoding="utf-8"))
    return {
        key: Preset(
            Material(entry["name"], Stiffness(entry["stiffness_gpa"]), entry["source"]),
            entry["symmetry"],
        )
        for key, entry in entries.items()
    }


@explained
def preset(key: str) -> Material:
    """One of kio3, coteo4, te2w, ta2c, si, mon, spinel and pyroceram."""
    return choose(presets(), key.lower(), "preset").material
