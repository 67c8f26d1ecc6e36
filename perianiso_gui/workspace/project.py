"""All that a user sets, as one immutable value."""

from dataclasses import dataclass, field

from perianiso_gui.analysis.simulation_inputs import SimulationInputs
from perianiso_gui.calibration.setup import Setup
from perianiso_gui.elasticity.units import DEFAULT_UNITS, UnitSystem
from perianiso_gui.workspace.plan.plan import BodyPlan
from perianiso_gui.workspace.view_settings import CameraPose, ViewSettings


@dataclass(frozen=True)
class Project:
    setup: Setup
    units: UnitSystem = DEFAULT_UNITS
    view: ViewSettings = field(default_factory=ViewSettings)
    simulation: SimulationInputs = field(default_factory=SimulationInputs)
    #: As it was when the project was saved. Turning the camera is no edit.
    camera: CameraPose | None = field(default=None, compare=False)
    #: None until the user has a body of their own; the window shows an example then.
    body: BodyPlan | None = None
