import gzip

import pytest

from perianiso_gui import InputError
from perianiso_gui.formats.materials.file import parse_pasted_block, read_material
from tests.formats.materials.samples import C, cells, joined


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp1251"])
def test_a_file_as_windows_saves_it(tmp_path, encoding):
    rows = [[cell.replace(".", ",").replace("-", "–") for cell in row] for row in cells(C * 10)]
    path = tmp_path / "KIO3.csv"
    path.write_text("20 °C, in kbar;;;;;\n" + joined(rows, ";"), encoding, newline="\r\n")
    material = read_material(path)
    assert (material.stiffness.matrix == C).all()
    assert (material.name, material.source) == ("KIO3", "KIO3.csv, line 2")


def test_warnings_reach_the_caller(tmp_path):
    (tmp_path / "a.txt").write_text(joined(cells(C * 1e9)))
    with pytest.warns(UserWarning, match="implausible"):
        read_material(tmp_path / "a.txt")
    assert read_material(tmp_path / "a.txt", unit="Pa").stiffness.matrix == pytest.approx(C)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"1 2 3 4 5 6\n" * 500_000, "larger than 5 MB"),
        (bytes(6_000_000), "not a text file"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "not a text file"),
        (gzip.compress(b"1"), "Unpack it"),
        (b"\xd0\xcf\x11\xe0", "Save it as .xlsx"),
    ],
    ids=range(5),
)
def test_files_that_are_not_read(tmp_path, data, message):
    (tmp_path / "a.txt").write_bytes(data)
    with pytest.raises(InputError, match=message):
        read_material(tmp_path / "a.txt")


def test_a_folder_is_refused(tmp_path):
    with pytest.raises(InputError, match="Cannot read"):
        read_material(tmp_path)


@pytest.mark.parametrize(
    ("text", "block"),
    [
        ("1,5\t−2\r\n3\t4e1\r\n", [[1.5, -2], [3, 40]]),
        ("1, 2\n3, 4", [[1, 2], [3, 4]]),
        ("43,5\r\n", [[43.5]]),
        ("43,5\r\n11,2\r\n", [[43.5], [11.2]]),
        ("43,5\t11\r\n", [[43.5, 11]]),
    ],
)
def test_a_pasted_block(text, block):
    assert parse_pasted_block(text) == block


@pytest.mark.parametrize("text", ["1\t2\n3\tx", "1\t2\t3\n4\t\t6"])
def test_a_pasted_block_with_a_gap(text):
    with pytest.raises(InputError, match="Line 2, column 2"):
        parse_pasted_block(text)
