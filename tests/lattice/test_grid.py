import itertools
import tracemalloc
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from perianiso_gui import InputError, Lattice
from tests.reference import REFERENCE


@pytest.mark.parametrize(("case", "count"), REFERENCE["bond_counts"].items())
def test_bond_counts(case, count):
    shape, *size = case.split()
    size = tuple(map(float, size))
    sized = {"horizon": size[0]} if len(size) == 1 else {"semi_axes": size}
    assert len(Lattice(shape, **sized).neighborhood()) == count


@given(st.floats(1e-9, 1e3))
def test_membership_does_not_depend_on_the_spacing(spacing):
    assert len(Lattice(horizon=3, spacing=spacing).neighborhood()) == 122


@given(st.tuples(*[st.integers(2, 11)] * 3))
def test_ellipsoids_equal_a_search_in_exact_arithmetic(halves):
    expected = [
        list(point)
        for point in itertools.product(range(-5, 6), repeat=3)
        if 0 < sum(Fraction(2 * x, h) ** 2 for x, h in zip(point, halves, strict=True)) <= 1
    ]
    lattice = Lattice("ellipsoid", semi_axes=tuple(h / 2 for h in halves))
    assert lattice.neighborhood().offsets.tolist() == expected


@pytest.mark.parametrize("horizon", [78.3, 100, 1e6, 1e19])
def test_too_many_bonds_are_refused_before_they_are_allocated(horizon):
    tracemalloc.start()
    with pytest.raises(InputError, match="2,000,000"):
        Lattice(horizon=horizon).neighborhood()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 5e6
