import pytest

from perianiso_gui import InputError
from perianiso_gui.formats.text.encodings import read_text


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_encodings_and_line_ends(tmp_path, encoding, line_end):
    path = tmp_path / "a.txt"
    path.write_bytes(f"Céramique{line_end}–1 2{line_end}".encode(encoding))
    assert read_text(path, 1000) == "Céramique\n–1 2\n"


def test_missing_large_and_binary_files_are_refused(tmp_path):
    path = tmp_path / "a.txt"
    with pytest.raises(InputError, match="no such file"):
        read_text(path, 100)
    path.write_bytes(bytes(range(200)))
    with pytest.raises(InputError, match="larger than"):
        read_text(path, 100)
    with pytest.raises(InputError, match="not a text file"):
        read_text(path, 1000)
