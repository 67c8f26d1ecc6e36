import pytest
from hypothesis import given
from hypothesis import strategies as st

from perianiso_gui.report.numbers import engineering, short


@given(st.floats(-1e30, 1e30), st.integers(2, 9))
def test_a_spelling_keeps_its_digits(value, digits):
    for text in (short(value, digits), engineering(value, digits)):
        assert float(text) == pytest.approx(value, rel=0.51 * 10 ** (1 - digits), abs=1e-300)


def test_spellings():
    assert [engineering(x, 4) for x in (1.032e11, 143000, 1500, -0.0)] == [
        "103.2e9",
        "143e3",
        "1500",
        "0",
    ]
    assert short(2.5e-7) == "2.5e-7"
