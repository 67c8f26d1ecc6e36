"""All the figures that follow from a calibration and the inputs of a simulation."""

from dataclasses import dataclass

from perianiso_gui.analysis.dispersion import Dispersion, dispersion
from perianiso_gui.analysis.fracture import Fracture, fracture
from perianiso_gui.analysis.simulation_inputs import SimulationInputs
from perianiso_gui.analysis.time_step import TimeStep, time_step
from perianiso_gui.calibration.result import Calibration
from perianiso_gui.progress import Progress, silent


@dataclass(frozen=True)
class SimulationFigures:
    """A figure is None if the density or the fracture energy that it needs is not known."""

    inputs: SimulationInputs
    time_step: TimeStep | None = None
    dispersion: Dispersion | None = None
    fracture: Fracture | None = None


def simulation_figures(
    calibration: Calibration, inputs: SimulationInputs, progress: Progress = silent
) -> SimulationFigures:
    step = waves = cracks = None
    if inputs.fracture_energy is not None:
        cracks = fracture(calibration, inputs.fracture_energy, inputs.crack_normal, progress)
    if inputs.density is not None:
        waves = dispersion(calibration, inputs.density, inputs.wave_direction, progress)
        step = time_step(calibration, inputs.density, progress)
    return SimulationFigures(inputs, step, waves, cracks)
