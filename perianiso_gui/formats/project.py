"""All that a user sets, as one immutable value."""

from dataclasses import dataclass, field

from perianiso_gui.calibration.setup import Setup
from perianiso_gui.elasticity.units import DEFAULT_UNITS, UnitSystem
from perianiso_gui.formats.view_settings import ViewSettings


@dataclass(frozen=True)
class Project:
    setup: Setup
    units: UnitSystem = DEFAULT_UNITS
    view: ViewSettings = field(default_factory=ViewSettings)
