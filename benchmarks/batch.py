"""A batch of a thousand materials beside one call of `perianiso calibrate`.

Run from the root of a clone: python -m benchmarks.batch
The exit status is 1 if the target is missed.
"""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.timing import best_times, report
from perianiso_gui.elasticity.material import Material
from perianiso_gui.elasticity.presets import presets
from perianiso_gui.formats.exports.table_csv import write_table_csv

COUNT, TARGET = 1000, 20


def write_table(path: Path) -> None:
    """The paper's materials in turn, each scaled and turned at random, so that no two are alike."""
    random, upper = np.random.default_rng(0), np.triu_indices(6)
    stiffnesses = [entry.material.stiffness for entry in presets().values()]
    rows = []
    for index in range(COUNT):
        a, b, c = random.uniform(0, 180, 3)
        turned = Material("", stiffnesses[index % 8], orientation=(a, b, c)).oriented.matrix
        rows.append([f"m{index}", *(turned[upper] * random.uniform(0.5, 1.5)).round(3).tolist()])
    header = ["name", *(f"C{i + 1}{j + 1}" for i, j in zip(*upper, strict=True))]
    write_table_csv(path, header, rows)


def perianiso(*arguments: str) -> str:
    command = [sys.executable, "-m", "perianiso_gui.cli", *arguments]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        write_table(table := Path(folder, "materials.csv"))
        batch = partial(perianiso, "batch", str(table), "--out", folder)
        if ", 0 refused" not in (tally := batch()):
            print(f"Not every material was calibrated: {tally}")
            return 1
        # KIO3 needs no quadratic program, so this is the quickest call there is.
        one = partial(perianiso, "calibrate", "kio3", "--json")
        times = best_times({"one": one, "batch": batch}, rounds=3, burst=1.0)
    print(f"One call: {times['one']:.3f} s. A batch of {COUNT:,}: {times['batch']:.2f} s.")
    return (
        0 if report("batch against one call", times["batch"] / times["one"], at_most=TARGET) else 1
    )


if __name__ == "__main__":
    sys.exit(main())
