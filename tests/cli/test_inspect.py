import json

import numpy as np
import pytest

from perianiso_gui import preset
from perianiso_gui.cli.main import main


def test_a_preset_in_words(capsys):
    assert main(["inspect", "pyroceram"]) == 0
    out = capsys.readouterr().out
    assert "isotropic" in out
    assert "57.333" in out  # K = (C11 + 2·C12)/3


def test_a_file_as_json_with_its_assumptions(tmp_path, capsys):
    matrix = preset("ta2c").stiffness.matrix
    np.savetxt(tmp_path / "a.txt", matrix * 10)
    assert main(["inspect", str(tmp_path / "a.txt"), "--input-unit", "kbar", "--json"]) == 0
    out, err = capsys.readouterr()
    assert json.loads(out)["stiffness_gpa"] == pytest.approx(matrix)
    assert json.loads(out)["symmetry"] == "trigonal"
    assert "kbar" in err


def test_an_unknown_material_lists_the_presets(capsys):
    assert main(["inspect", "steel"]) == 2
    assert "pyroceram" in capsys.readouterr().err
