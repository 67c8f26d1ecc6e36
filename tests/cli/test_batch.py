import csv
from pathlib import Path

import numpy as np
import pytest

from perianiso_gui.cli.main import main
from tests.formats.materials.samples import PAPER, C, outcar, table
from tests.reference import MATERIALS, error_percent, stiffness_from_csv


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(arguments, status=0):
        assert main(["batch", *arguments.split(), "--out", "out"]) == status
        if status:
            return None
        with Path("out/summary.csv").open(newline="", encoding="utf-8-sig") as stream:
            return list(csv.DictReader(stream))

    return run


def test_a_table_gives_the_papers_errors_and_a_bad_row_stops_nothing(run, capsys):
    lines = table(PAPER).splitlines()
    lines.insert(3, "broken" + ",1" * 20 + ",x")
    Path("all.csv").write_text("\n".join(lines))
    rows = run("all.csv absent.txt")
    assert [row["status"] == "refused" for row in rows] == [i in (2, 9) for i in range(10)]
    assert "line 4: C66 is 'x'" in rows[2]["message"]
    for row in rows:
        if row["name"] in MATERIALS:
            printed = MATERIALS[row["name"]]["printed_in_paper"]["error_percent"]
            assert float(row["error_percent"]) == pytest.approx(printed, abs=6e-4)
    out, err = capsys.readouterr()
    assert "8 matched, 0 nearest, 2 refused" in out
    assert "GPa (assumed)" in err
    assert "Refused broken" in err


def test_bond_tables_in_the_chosen_units(run):
    Path("OUTCAR").write_text(outcar())
    np.savetxt("plain.txt", C * 1000)
    rows = run("OUTCAR plain.txt --input-unit MPa --bond-tables --unit-system si --horizon 3")
    assert "says kbar" in rows[0]["message"]
    for row in rows:
        achieved = stiffness_from_csv(Path("out", row["bond_table"]))
        assert error_percent(achieved, C * 1e9) == pytest.approx(float(row["error_percent"]))
        assert float(row["c_max [Pa/m^4]"]) > 1e6


def test_names_stay_text_and_inside_the_folder(run, tmp_path):
    names = ["=1+1", "../../up", "..\\up", "/root", "summary", "a", "A", "CON", "字" * 300, ""]
    lines = ["name,C11,C12,C44", *(f"{name},252,145,142" for name in names)]
    Path("all.csv").write_text("\n".join(lines), encoding="utf-8")
    rows = run("all.csv --bond-tables --horizon 2.5")
    assert rows[0]["name"] == "'=1+1"
    assert len({row["bond_table"].lower() for row in rows}) == len(names)
    written = {path.relative_to(tmp_path) for path in tmp_path.rglob("*.csv")} - {Path("all.csv")}
    assert written == {
        Path("out", name) for name in ("summary.csv", *(r["bond_table"] for r in rows))
    }


def test_a_nearest_fit_is_reported(run, capsys):
    (row,) = run("coteo4 --horizon 3")
    assert row["status"] == "nearest"
    assert "cannot match CoTeO4" in capsys.readouterr().err


def test_bad_flags_are_refused_once_and_no_result_is_a_refusal(run, capsys):
    run("kio3 si --horizon 0.5", status=2)
    assert len(capsys.readouterr().err.splitlines()) == 1
    assert not Path("out").exists()
    run("absent.txt", status=2)
    assert "No material" in capsys.readouterr().err
    run("out/summary.csv", status=2)
    assert "overwritten" in capsys.readouterr().err
