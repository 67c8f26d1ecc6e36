from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from perianiso_gui import InputError, Lattice, Material, Setup, calibrate, preset, unit_system
from perianiso_gui.analysis.studies.catalog import STUDIES
from perianiso_gui.lattice.bond_list import BondList

STUDY, CUBE = STUDIES["symmetry"], Lattice("cube", 3)


def paper(name):
    case = STUDY.paper[name]
    return STUDY.run(case.setup, **case.values)


def verdicts(check):
    return [outcome.symmetry for outcome in check.outcomes]


def test_kio3_has_no_mirror_and_only_the_identity_among_equal_angles():
    assert verdicts(paper("kio3-reflections")) == ["no"] * 3
    turns = paper("kio3-turns")
    assert verdicts(turns) == [*["no"] * 5, "yes"]
    assert round(turns.outcomes[2].largest) == 33
    assert "identity" in turns.outcomes[-1].name


def test_ta2c_is_symmetric_at_120_degrees_within_its_rounding():
    check = paper("ta2c")
    assert verdicts(check) == ["no", "within rounding", "no"]
    assert round(check.outcomes[1].largest, 4) == 0.3246
    matrix = preset("ta2c").stiffness.matrix
    matrix[5, 5] = (464 - 159) / 2
    (exact,) = STUDY.run(Setup(Material("Ta2C", matrix), CUBE), angles=[120]).outcomes
    assert exact.symmetry == "yes" and exact.largest < 1e-8


def test_pyroceram_keeps_every_bond():
    check = paper("pyroceram")
    assert verdicts(check) == ["yes"] * 6
    assert max(outcome.largest for outcome in check.outcomes) < 1e-8


@given(st.floats(-360, 360))
def test_turns_equal_a_calibration_on_the_turned_lattice(angle):
    setup = Setup(preset("kio3"), CUBE)
    check = STUDY.run(setup, angles=[angle], axis=(2, 0, 0), equal_angles=[angle])
    for outcome, turn in zip(check.outcomes, [(angle, 0, 0), (angle, -angle, angle)], strict=True):
        turned = calibrate(replace(setup, lattice=replace(CUBE, rotation=turn)), live=True)
        expected = turned.micromoduli / check.original.micromoduli.max()
        assert outcome.relative == pytest.approx(expected, abs=1e-8)


def test_a_reflection_equals_a_calibration_on_reflected_bonds():
    setup = Setup(preset("coteo4"), replace(CUBE, rotation=(10, 20, 30)))
    check = STUDY.run(setup, reflect=["e2"])
    bonds = check.original.neighborhood
    mirrored = Lattice(bond_list=BondList(bonds.vectors * (1, -1, 1), bonds.volumes))
    # Listed bonds have δ = 3√3, not 3, which scales ω and so c.
    expected = np.sqrt(3) * calibrate(replace(setup, lattice=mirrored), live=True).micromoduli
    found = check.outcomes[0].relative * check.original.micromoduli.max()
    assert found == pytest.approx(expected, abs=1e-8 * expected.max())


def test_classes_have_their_textbook_symmetries():
    assert verdicts(STUDY.run(Setup(preset("coteo4"), CUBE))) == ["no", "no", "yes"]
    spinel = STUDY.run(Setup(preset("spinel"), CUBE), angles=[60, 120], axis=(1, 1, 1))
    assert verdicts(spinel) == ["no", "yes"]
    tilted = replace(preset("ta2c"), orientation=(0, 90, 0))  # its third axis now lies along e2
    assert verdicts(STUDY.run(Setup(tilted, CUBE), angles=[120], axis=(0, 1, 0))) == [
        "within rounding"
    ]


def test_a_symmetry_of_the_cauchy_part_alone_is_named():
    matrix = preset("spinel").stiffness.matrix
    matrix[[0, 2], [2, 0]] += 20
    matrix[4, 4] -= 10  # C13 + 2·C55 stays
    check = STUDY.run(Setup(Material("odd", matrix), CUBE), angles=[90])
    assert verdicts(check) == ["Cauchy part only"]
    assert check.outcomes[0].largest < 1e-8
    assert "only of its Cauchy part" in check.findings(unit_system("si"))[0].text


def test_bonds_too_few_to_notice_do_not_make_a_symmetry():
    check = STUDY.run(Setup(preset("kio3"), Lattice(horizon=1)), reflect=["e1"])
    first, warning = check.findings(unit_system("si"))
    assert "not a symmetry" in first.text and "cannot follow" in first.text
    assert warning.warns
    assert set(check.data().column("status")) == {"nearest"}


def test_a_plane_lattice_is_judged_in_its_plane_and_stays_there():
    setup = Setup(preset("kio3"), Lattice(plane="stress"))
    assert verdicts(STUDY.run(setup, reflect=["e1", "e3"], angles=[180])) == ["no", "yes", "yes"]
    with pytest.raises(InputError, match="out of its plane"):
        STUDY.run(setup, equal_angles=[30])


@pytest.mark.parametrize(
    "values",
    [{"angles": [1], "axis": (0, 0, 0)}, {"angles": [np.inf]}, {"angles": range(9)}],
)
def test_bad_transformations_are_refused(values):
    with pytest.raises(InputError):
        STUDY.run(Setup(preset("kio3"), CUBE), **values)
