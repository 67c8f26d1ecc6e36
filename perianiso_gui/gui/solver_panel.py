"""The bounds on the micromoduli, and the method that enforces them."""

import math
from typing import Any

from perianiso_gui.calibration.setup import SOLVERS, Bounds, Setup
from perianiso_gui.elasticity.units import Quantity
from perianiso_gui.gui.fields import Choice, NumberField, row
from perianiso_gui.gui.session import Session
from perianiso_gui.gui.setup_panel import SetupPanel


class SolverPanel(SetupPanel):
    def __init__(self, session: Session) -> None:
        super().__init__("Solver", session)
        unit = Quantity.MICROMODULUS
        self.lower = NumberField("lower", "No bond is softer. Empty: no limit", unit, -math.inf)
        self.upper = NumberField("upper", "No bond is stiffer. Empty: no limit", unit, math.inf)
        self.method = Choice(
            {key: key for key in SOLVERS},
            "\n".join(f"{key}: {description}" for key, description in SOLVERS.items()),
        )
        self.add_row("&Lower bound", row(self.lower, self.lower.unit_label), "lower")
        self.add_row("&Upper bound", row(self.upper, self.upper.unit_label), "upper")
        self.add_row("Metho&d", self.method, "solver")
        self.listen(self.lower, self.upper, self.method)

    def part(self, setup: Setup) -> object:
        return setup.bounds, setup.solver

    def read(self) -> dict[str, Any]:
        bounds = Bounds(self.lower.value(), self.upper.value())
        return {"bounds": bounds, "solver": self.method.value()}

    def display(self, setup: Setup) -> None:
        self.lower.set_value(setup.bounds.lower)
        self.upper.set_value(setup.bounds.upper)
        self.method.set_value(setup.solver)
