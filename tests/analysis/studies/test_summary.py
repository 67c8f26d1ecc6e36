import numpy as np
import pytest

from perianiso_gui import InputError, Lattice, Material, Setup, preset, unit_system
from perianiso_gui.analysis.studies.catalog import STUDIES
from tests.reference import MATERIALS

KIO3 = Setup(preset("kio3"))


def test_the_table_equals_the_papers():
    table = STUDIES["summary"].run(KIO3).table()
    assert table.column("symmetry") == [entry["symmetry"] for entry in MATERIALS.values()]
    # Printed in the paper.
    assert table.column("constants") == [21, 13, 9, 6, 6, 5, 3, 2]
    assert table.column("cauchy_constants") == [15, 9, 6, 4, 4, 3, 2, 1]
    for column, key in (("anisotropy_index", "anisotropy_index"), ("error", "error_percent")):
        printed = [entry["printed_in_paper"][key] for entry in MATERIALS.values()]
        assert [round(value, 4) for value in table.column(column)] == printed
    assert max(table.column("cauchy_target_error")) < 1e-8


def test_a_nearest_fit_is_marked():
    report = STUDIES["summary"].run(Setup(preset("kio3"), Lattice(horizon=3)))
    assert report.table().column("status") == ["matched", "nearest", *["matched"] * 6]
    last = report.findings(unit_system("si"))[-1]
    assert last.warns and "CoTeO4" in last.text


@pytest.mark.parametrize("plane", ["stress", "strain"])
def test_in_a_plane_the_cauchy_target_is_met_too(plane):
    setup = Setup(preset("kio3"), Lattice(plane=plane))
    table = STUDIES["summary"].run(setup, materials=[preset("kio3"), preset("si")]).table()
    assert min(table.column("error")) > 0.1
    assert max(table.column("cauchy_target_error")) < 1e-8


def test_a_material_without_a_stable_cauchy_part_has_no_such_error():
    shear_stiff = Material("foam", np.diag([1.0, 1, 1, 9, 9, 9]))
    table = STUDIES["summary"].run(KIO3, materials=[shear_stiff]).table()
    assert table.column("cauchy_target_error") == [None]
    assert table.column("status") == ["nearest"]


def test_a_seventh_constant_is_counted():
    matrix = preset("si").stiffness.matrix
    matrix[[0, 5], [5, 0]], matrix[[1, 5], [5, 1]] = 20, -20
    table = STUDIES["summary"].run(KIO3, materials=[Material("scheelite", matrix)]).table()
    assert table.rows[0][1:4] == ["tetragonal", 7, 5]


def test_no_materials_are_refused():
    with pytest.raises(InputError, match="from 1 to 40 materials"):
        STUDIES["summary"].run(KIO3, materials=[])
