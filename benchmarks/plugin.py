"""A step of the plugin's bond style in LAMMPS beside one of `harmonic`, on the same bonds.

Run from the root of a clone: python -m benchmarks.plugin
The exit status is 1 if the target is missed.
"""

import re
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from benchmarks.timing import report
from perianiso_gui import Lattice, Material, Setup, calibrate, preset, unit_system
from perianiso_gui.analysis.simulation_inputs import SimulationInputs
from perianiso_gui.lammps.lattice import scripts
from perianiso_gui.lammps.lattice.deck import Deck, DeckOptions
from perianiso_gui.lammps.runner import run_lammps

EDGE, STEPS, ROUNDS, TARGET = 16, 10, 15, 3


def main() -> int:
    material = Material("turned", preset("kio3").stiffness, orientation=(20, 35, 50))
    calibration = calibrate(Setup(material, Lattice(horizon=3, spacing=1e-3), match="exact"))
    options = DeckOptions(block=(EDGE, EDGE, EDGE))
    deck = Deck(calibration, SimulationInputs(3890.0), unit_system("si"), options)
    harmonic = scripts.bond_script(replace(deck.model, coupling=None), grips=False)
    coupled = scripts.bond_script(deck.model, grips=False, critical_stretch=0.01)
    # The styles take turns within one process, on the block that in.timestep has set moving.
    turns = f"{harmonic}run {STEPS} post no\n{coupled}run {STEPS} post no\n" * ROUNDS
    with tempfile.TemporaryDirectory() as folder:
        deck.write(folder, must_run=True)
        script = Path(folder, scripts.TIME_STEP)
        script.write_text(f"{script.read_text()}unfix watch\n{turns}")
        output = run_lammps(script, variables={"steps": 1, "factor": 0.5})
    times = [float(t) / STEPS for t in re.findall(r"^Loop time of (\S+)", output, re.MULTILINE)]
    plain, ours = min(times[-2 * ROUNDS :: 2]), min(times[1 - 2 * ROUNDS :: 2])
    print(
        f"A step of {deck.block.bond_count:,} bonds: harmonic {1e3 * plain:.2f} ms, "
        f"perianiso {1e3 * ours:.2f} ms."
    )
    return 0 if report("the plugin against harmonic", ours / plain, at_most=TARGET) else 1


if __name__ == "__main__":
    sys.exit(main())
