import pytest
from hypothesis import given
from hypothesis import strategies as st

from perianiso_gui import InputError
from perianiso_gui.formats.text.densities import parse_density
from perianiso_gui.formats.text.groups import number_groups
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
    assert parse_number(repr(value)) == parse_number(repr(value).replace(".", ","), ",") == value


@given(st.integers(1000, 999_999))
def test_a_comma_that_may_mark_thousands_is_asked_about(whole):
    for read in (parse_number, parse_density, lambda text: number_groups(f"0.5 {text} 280")):
        with pytest.raises(InputError, match=rf"'{whole:,}' {whole} or {whole / 1000:g}\?"):
            read(f"{whole:,}")


def test_what_settles_such_a_comma():
    assert [parse_number(text) for text in ("0,125", "90,0000", "1234,567")] == [
        0.125,
        90,
        1234.567,
    ]
    assert number_groups("1,125 2,5; 1.125") == [[1.125, 2.5], [1.125]]


@pytest.mark.parametrize("space", [" ", "\u202f"])
def test_spaced_thousands_are_not_taken_for_two_numbers(space):
    with pytest.raises(InputError, match="enter 90000"):
        number_groups(f"90{space}000 280 280")
