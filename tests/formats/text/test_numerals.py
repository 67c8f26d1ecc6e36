import pytest
from hypothesis import given
from hypothesis import strategies as st

from perianiso_gui import InputError
from perianiso_gui.formats.text.numerals import parse_number


@pytest.mark.parametrize(
    ("text", "value"),
    [
        (" 43 ", 43),
        ("−1,5", -1.5),
        ("–.5", -0.5),
        ("0.43D+02", 43),
        ("0.1-100", 1e-101),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1,234,000", 1234000),
        ("210\u202f000", 210000),
        ("2,1E5", 210000),
        ("2.1×10¹¹", 2.1e11),
        ("5×10⁻³", 0.005),
    ],
)
def test_numbers_as_people_type_them(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize("text", ["", "abc", "nan", "inf", "1e999", "1,2,3", "1 2", "1_0", "10²"])
def test_what_is_not_a_number_is_refused(text):
    with pytest.raises(InputError, match="number"):
        parse_number(text)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_every_float_reads_back(value):
    assert parse_number(repr(value)) == parse_number(repr(value).replace(".", ",")) == value
