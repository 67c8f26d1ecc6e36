import pytest
from hypothesis import given
from hypothesis import strategies as st

from perianiso_gui.report.forces import force_text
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


def test_forces_are_in_newtons_or_kilonewtons():
    forces = (1.349e-6, 4.25e-5, -2e-3, 3e-12)  # in GPa·m²
    assert list(map(force_text, forces)) == ["1349 N", "42.5 kN", "-2000 kN", "0.003 N"]
