"""Small bodies in mm, and their decks."""

from dataclasses import replace

import numpy as np

import perianiso_gui as pa
from perianiso_gui.analysis.simulation_inputs import SimulationInputs
from perianiso_gui.body.geometry.specimens import parse_specimen
from perianiso_gui.calibration.fracture_energies import FractureEnergies
from perianiso_gui.lammps.body.deck import BodyDeck
from perianiso_gui.lammps.runner import run_lammps
from perianiso_gui.workspace.plan.plan import BodyPlan
from tests.body.bodies import STEEL, setup

MM = pa.unit_system("mpa-mm")
BRITTLE, SPLITTING = (280, 280, 280), (90_000, 280, 280)


def in_mm(points, volumes=1.0, blocks=None, **more):
    return pa.Body(1e-3 * points, 1e-3 ** points.shape[1] * volumes, blocks, **more)


def solved(body, material=STEEL, match="young", energies=None, horizon=None, **more):
    """Of a body, or of a specimen's text."""
    plan = BodyPlan(parse_specimen(body), horizon) if isinstance(body, str) else None
    body = plan.read().body if plan else body
    plane = {"plane": "stress", "thickness": 2e-3} if body.dimension == 2 else {}
    chosen = setup(material, match, **plane)
    chosen = replace(chosen, fracture_energies=energies and FractureEnergies(energies))
    if plan:
        return plan.calibrate(body, chosen, SimulationInputs())
    return pa.calibrate_body(body, chosen, horizon=horizon, **more)


def written(folder, result, densities=7800.0, units=MM, axis=None):
    deck = BodyDeck(result, densities, units, axis)
    deck.write(folder)
    return deck


def in_own_script(folder, commands, columns, ranks=1):
    """Run the deck in `folder`/deck from the folder above it, and return columns for each atom."""
    (script := folder / "in.own").write_text(
        f"variable body_dir index deck\ninclude ${{body_dir}}/in.body\n{commands}\n"
        f"write_dump all custom own.dump {columns} modify sort id format float %.17g\n"
    )
    run_lammps(script, ranks)
    return np.loadtxt(folder / "own.dump", skiprows=9, ndmin=2)
