import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from perianiso_gui import InputError, Lattice
from perianiso_gui.lattice.influence import INFLUENCES, influence_function

R = np.array([1.0, 2.0, 4.0])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("inverse", [4, 2, 1]),
        ("constant", [1, 1, 1]),
        ("hat", [0.75, 0.5, 0]),
        ("power", [0.875, 1 - 0.5**1.5, 0]),
        ("2", [2, 2, 2]),
        (" 1 + r^2*2 ", [3, 9, 33]),
        ("-r**2 + 2^3^2", [511, 508, 496]),
        ("r^-1", [1, 0.5, 0.25]),
        ("exp(−r²/δ)", np.exp([-0.25, -1, -4])),
        ("max(.5, min(r, 3e0))", [1, 2, 3]),
        ("abs(cos(pi*r)) + sqrt(delta) + log(1) + sin(0) + tanh(0)", [3, 3, 3]),
    ],
)
def test_values_at_a_horizon_of_4(text, expected):
    assert influence_function(text).evaluate(R, 4.0) == pytest.approx(expected)


@pytest.mark.parametrize("name", INFLUENCES)
def test_the_formula_shown_for_a_name_can_be_typed(name):
    typed = Lattice(influence=INFLUENCES[name].formula).neighborhood()
    assert typed.omega == pytest.approx(Lattice(influence=name).neighborhood().omega)


def test_r_and_delta_count_in_spacings():
    bonds = Lattice(horizon=1, spacing=0.001, influence="r + 10*delta").neighborhood()
    assert bonds.omega.tolist() == [11] * 6


@pytest.mark.parametrize("text", ["hat", "power", "cos(pi*r/(2*delta))", "cos(pi*r/(2*delta))^2"])
def test_bonds_on_a_zero_of_the_function_are_left_out(text):
    # 30 of the 924 bonds are exactly 6 long.
    assert len(Lattice(influence=text, spacing=0.1).neighborhood()) == 894


def test_small_values_keep_their_bonds_and_negative_ones_do_not():
    assert len(Lattice(influence="exp(-r^2)").neighborhood()) == 924
    assert len(Lattice(influence="1.1 - r").neighborhood()) == 6


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("gauss", "inverse, constant"),
        ("1/x", "'x'"),
        ("__import__('os')", "'__import__'"),
        ("r.real", r"'\.'"),
        ("[r][0]", r"'\['"),
        ("r if r else 1", "'if'"),
        ("1j", "'j'"),
        ("", "incomplete"),
        ("2r", "malformed"),
        ("r // 2", "malformed"),
        ("0,5*r", "decimal points"),
        ("exp(*r)", "malformed"),
        ("exp", "malformed"),
        ("exp(r, 2)", "gives exp 2 values"),
        ("r+" * 150 + "r", "longer than 300"),
        ("(" * 31 + "r" + ")" * 31, "more than 30 deep"),
        ("-" * 200 + "r", "more than 30 deep"),
        ("1/(r-2)", "not finite at r = 2"),
        ("sqrt(3-r)", "not finite"),
        ("9^9^9^9", "not finite"),
        ("1e200", "Scale it"),
        ("-r", "zero or negative"),
        ("0", "zero or negative"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        Lattice(influence=text).neighborhood()
    assert refusal.value.field == "influence"


@given(st.lists(st.sampled_from([*"r()+-*/^,.0 2", "delta", "exp(", "min(", "1e9"]), max_size=9))
def test_any_text_gives_positive_finite_weights_or_a_refusal(pieces):
    try:
        omega = Lattice(horizon=2, influence="".join(pieces)).neighborhood().omega
    except InputError as refusal:
        assert refusal.field == "influence"
    else:
        assert np.all(np.isfinite(omega) & (omega > 0))
