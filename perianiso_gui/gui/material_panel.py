"""Choosing a material and editing its stiffness."""

from dataclasses import replace
from typing import Any

from PySide6.QtGui import QGuiApplication

from perianiso_gui.calibration.setup import Setup
from perianiso_gui.elasticity.material import Material
from perianiso_gui.elasticity.presets import presets
from perianiso_gui.elasticity.symmetry import symmetry_of
from perianiso_gui.elasticity.units import Quantity
from perianiso_gui.errors import InputError
from perianiso_gui.formats.material_file import parse_pasted_block
from perianiso_gui.gui.fields import Choice, Notice, plain_label, plain_tooltip
from perianiso_gui.gui.matrix_table import MatrixEditor
from perianiso_gui.gui.session import Session
from perianiso_gui.gui.setup_panel import SetupPanel

_EDITED = " (edited)"


class MaterialPanel(SetupPanel):
    def __init__(self, session: Session) -> None:
        super().__init__("Material", session)
        self.choice = Choice({}, "One of the paper's eight materials")
        self.choice.edited.connect(self._chosen)
        self.caption = plain_label()
        self.matrix = MatrixEditor("Type over an entry, or paste a block from a spreadsheet")
        self.matrix.edited.connect(self.commit)
        self.add_row("&Material", self.choice)
        self.add_row("", self.caption)
        self.add_row("", self.matrix, "stiffness")
        self.note = Notice("warning")
        self.add_row("", self.note)
        self.listen()

    def part(self, setup: Setup) -> object:
        return setup.material

    def read(self) -> dict[str, Any]:
        material, stiffness = self.session.setup.material, self.matrix.value()
        if stiffness != material.stiffness:
            name = material.name.removesuffix(_EDITED) + _EDITED
            material = replace(material, name=name, stiffness=stiffness, source="")
        return {"material": material}

    def display(self, setup: Setup) -> None:
        material = replace(setup.material, orientation=(0.0, 0.0, 0.0))
        titles = {
            entry.material: f"{entry.material.name}, {entry.symmetry}"
            for entry in presets().values()
        }
        titles.setdefault(material, material.name)
        self.choice.set_options(titles)
        self.choice.set_value(material)
        self.matrix.set_value(material.stiffness)
        self.note.say("")
        self._symmetry = symmetry_of(material.stiffness)
        self.caption.setToolTip(plain_tooltip(material.source and f"Source: {material.source}"))

    def follow(self) -> None:
        super().follow()
        self.matrix.set_units(self.session.units)
        unit = self.session.units.label(Quantity.STRESS)
        self.caption.setText(f"Stiffness in {unit}: {self._symmetry}")

    def use(self, material: Material) -> None:
        self.session.enter(self.title(), replace(self.session.setup, material=material))

    def paste(self) -> None:
        try:
            self.matrix.fill(parse_pasted_block(QGuiApplication.clipboard().text()))
        except InputError as error:
            self.note.say(f"Nothing was pasted. {error}")

    def _chosen(self) -> None:
        self.use(self.choice.value())
