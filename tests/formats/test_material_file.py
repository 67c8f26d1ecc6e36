import numpy as np
import pytest

from perianiso_gui import InputError, preset
from perianiso_gui.formats.material_file import parse_pasted_block, read_material

KIO3 = preset("kio3").stiffness.matrix


@pytest.mark.parametrize("delimiter", [" ", ",", ", ", "\t", ";"])
def test_a_plain_matrix(tmp_path, delimiter):
    np.savetxt(tmp_path / "a.txt", KIO3 * 1000, delimiter=delimiter, header="KIO3")
    assert read_material(tmp_path / "a.txt", unit="MPa").stiffness.matrix == pytest.approx(KIO3)


def test_a_pasted_block():
    assert parse_pasted_block("1,5\t−2\r\n3\t4e1\r\n") == [[1.5, -2], [3, 40]]
    with pytest.raises(InputError, match="Line 2, column 2"):
        parse_pasted_block("1\t2\n3\tx")
