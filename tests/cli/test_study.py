import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from PIL import Image

from perianiso_gui.analysis.studies.catalog import STUDIES
from perianiso_gui.cli.main import main
from tests.reference import MATERIALS, error_percent, stiffness_from_csv


def study(*arguments):
    return main(["study", *map(str, arguments)])


@pytest.mark.parametrize("key", [*STUDIES, "paper"])
def test_every_study_has_help(key, capsys):
    with pytest.raises(SystemExit) as stop:
        study(key, "--help")
    assert stop.value.code == 0
    assert f"perianiso study {key}" in capsys.readouterr().out


def test_a_gallery_takes_files_and_presets_and_keeps_names_inert(tmp_path, capsys):
    own = tmp_path / "=1+$x$.txt"
    np.savetxt(own, MATERIALS["coteo4"]["stiffness_gpa"])
    files = "--csv", tmp_path / "g.csv", "--image", tmp_path / "g.png"
    assert study("gallery-horizon", own, "si", "--horizons", 3, 3.5, "--cut", "e3", *files) == 0
    table = pd.read_csv(tmp_path / "g.csv")
    assert table["material"].tolist() == ["'=1+$x$", "Si"] * 2
    assert table["status"].tolist() == ["nearest", *["matched"] * 3]
    assert table["error [%]"].round(4).tolist() == [5.5853, 3.8634, 4.988, 3.8634]
    assert "Nearest fit only" in capsys.readouterr().out


def test_shapes_take_a_horizon_and_half_axes_together(tmp_path):
    sizes = "--horizon", 3, "--semi-axes", 1, 2, 3
    assert study("gallery-shape", "si", *sizes, "--csv", tmp_path / "s.csv") == 0
    assert pd.read_csv(tmp_path / "s.csv")["bonds"].tolist()[:2] == [7**3 - 1, 3 * 5 * 7 - 1]


def test_a_bound_is_read_in_the_chosen_units(tmp_path):
    arguments = "pyroceram", "--bound", 0.23e9, "--unit-system", "si", "--csv", tmp_path / "i.csv"
    assert study("isotropic", *arguments) == 0
    means = pd.read_csv(tmp_path / "i.csv").groupby("case")["micromodulus [Pa/m^4]"].mean()
    assert round(means["lower bound"] / 1e9, 4) == 0.2435  # printed in the paper


def test_a_case_of_the_paper_is_one_flag(capsys):
    assert study("symmetry", "--paper", "ta2c") == 0
    out = " ".join(capsys.readouterr().out.split())
    assert "120° about e3 is a symmetry of Ta2C within the rounding" in out and "0.3246" in out


def test_no_direction_in_the_csv_is_worse_than_the_first(tmp_path):
    assert study("youngs", "coteo4", "--csv", tmp_path / "e.csv") == 0
    table = pd.read_csv(tmp_path / "e.csv")
    deviation = 100 * (table["achieved [GPa]"] / table["target [GPa]"] - 1)
    assert deviation.to_numpy() == pytest.approx(table["deviation [%]"].to_numpy())
    assert deviation[0] >= deviation[1:].abs().max() > 0.99 * deviation[0]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["symmetry"], "Give a MATERIAL"),
        (["symmetry", "--paper", "ta2c", "--horizon", 4], "output options only"),
        (["symmetry", "si", "--reflect", "x"], "e1, e2, e3"),
        (["horizon", "si", "--horizon", 4], "--first"),
        (["gallery-horizon", "--horizon", 4], "--horizons"),
        (["gallery-shape", "--image", "g.pdf"], "End its name in .png"),
        (["youngs", "si", "--seen-from", 1], "two angles"),
        (["summary", "unobtainium"], "unobtainium"),
    ],
)
def test_refusals(arguments, message, capsys):
    assert study(*arguments) == 2
    captured = capsys.readouterr()
    assert message in captured.err and not captured.out


def test_nothing_heavy_loads_without_a_picture(pytestconfig):
    script = (
        "import sys; from perianiso_gui.cli.main import main; main(['study', 'summary', 'si']);"
        "sys.exit(any(m in sys.modules for m in ('PySide6', 'vtkmodules', 'matplotlib')))"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=pytestconfig.rootpath)
    assert done.returncode == 0


def test_the_paper_is_regenerated(tmp_path, capsys):
    out = tmp_path / "new" / "paper"
    assert study("paper", "--out", out) == 0
    assert sorted(capsys.readouterr().out.splitlines()) == sorted(map(str, out.iterdir()))
    pictures = sorted(out.glob("*.png"))
    assert len(pictures) == 8 + 1 + 3 + 4 + 1  # views, summary, galleries, symmetry, lower bound
    for path in pictures:
        assert path.with_suffix(".csv").exists()
        pixels = np.asarray(Image.open(path).convert("RGB").reduce(4), dtype=int)
        colored = (np.ptp(pixels, axis=2) > 40).mean()
        assert colored > 0.1 if path.name.startswith(("views", "gallery")) else pixels.std() > 10
    printed = [entry["printed_in_paper"]["error_percent"] for entry in MATERIALS.values()]
    assert pd.read_csv(out / "summary.csv")["error [%]"].round(4).tolist() == printed
    for (key, entry), error in zip(MATERIALS.items(), printed, strict=True):
        achieved = stiffness_from_csv(out / f"views-{key}.csv")
        assert round(error_percent(achieved, np.array(entry["stiffness_gpa"])), 4) == error
