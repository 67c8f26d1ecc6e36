import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from perianiso_gui.body.geometry.layup import ply_angles
from perianiso_gui.body.geometry.specimens import SPECIMENS, Specimen, is_specimen, parse_specimen
from perianiso_gui.elasticity.units import UNIT_SYSTEMS
from perianiso_gui.errors import InputError

MM = UNIT_SYSTEMS["mpa-mm"]


@pytest.mark.parametrize("units", UNIT_SYSTEMS.values(), ids=UNIT_SYSTEMS)
def test_a_box_has_a_spacing_of_1_mm_in_any_units(units):
    body = parse_specimen("box:24x8x8", units).body()
    assert (len(body), body.dimension) == (1536, 3)
    assert body.volumes.sum() * 1e9 == pytest.approx(1536)
    assert body.points.mean(axis=0) == pytest.approx([0.012, 0.004, 0.004])


def test_two_counts_make_a_plane_body():
    body = parse_specimen(" Box: 10 × 4, spacing=0,5", MM).body()
    assert (len(body), body.dimension) == (40, 2)
    assert body.volumes.sum() * 1e6 == pytest.approx(10)


@pytest.mark.parametrize("size", ["60x50", "61x50x2"])
def test_a_hole_is_round_and_central(size):
    specimen = parse_specimen(f"hole:{size},diameter=40,spacing=1")
    points = specimen.body().points[:, :2] - np.array(specimen.size[:2]) / 2
    missing = (math.prod(specimen.grid) - len(points)) / math.prod(specimen.size[2:])
    assert missing == pytest.approx(math.pi * 20**2, rel=0.01)
    assert np.hypot(*points.T).min() >= 20
    assert points.mean(axis=0) == pytest.approx([0, 0])


@pytest.mark.parametrize(("size", "middle"), [("20x10x3", 10), ("21x10", 10)])
def test_a_notch_lies_on_its_line(size, middle):
    specimen = parse_specimen(f"notch:{size},depth=4,width=2,spacing=1")
    assert specimen.notch_line == ((middle, 0), (middle, 4))
    whole = {tuple(p) for p in Specimen("box", specimen.size, 1).body().points}
    missing = {(x, y) for x, y, _ in whole - {tuple(p) for p in specimen.body().points}}
    assert missing == {(middle + x, y + 0.5) for x in (-0.5, 0.5) for y in range(4)}
    assert Specimen("hole").notch_line is None


def test_a_laminate_has_a_block_for_each_ply():
    specimen = parse_specimen("laminate:30x20,layup=[0/90]s,ply=4")
    body = specimen.body()
    assert specimen.grid == (30, 20, 16)
    assert specimen.block_angles == {1: 0, 2: 90, 3: 90, 4: 0}
    assert body.blocks.tolist() == (1 + body.points[:, 2] // 0.004).tolist()
    assert body.block_names[2] == "ply 2 at 90°"


@pytest.mark.parametrize(
    ("layup", "angles"),
    [
        ("[0]", [0]),
        ("[0/90]s", [0, 90, 90, 0]),
        ("[0_2/90]s", [0, 0, 90, 90, 0, 0]),
        ("[0₂/90]ₛ", [0, 0, 90, 90, 0, 0]),
        ("[0/±45/90]2s", [0, 45, -45, 90] * 2 + [90, -45, 45, 0] * 2),
        ("[+-45/-+30]", [45, -45, -30, 30]),
        ("[+/-45]_{2S}", [45, -45, 45, -45, -45, 45, -45, 45]),
        ("[±45_2]", [45, -45, 45, -45]),
        ("[(0/90)_2 / −22.5°]T", [0, 90, 0, 90, -22.5]),
    ],
)
def test_layups(layup, angles):
    assert list(ply_angles(layup)) == angles


@pytest.mark.parametrize("kind", SPECIMENS)
@pytest.mark.parametrize("units", UNIT_SYSTEMS.values(), ids=UNIT_SYSTEMS)
@pytest.mark.parametrize("spacing", [1e-3, 1.25e-4, 0.3])
def test_a_specimen_comes_back_from_its_text(kind, units, spacing):
    specimen = Specimen(kind, spacing=spacing)
    assert is_specimen(specimen.text(units))
    assert {parse_specimen(specimen.text(units), units), specimen} == {specimen}
    assert parse_specimen(kind) == Specimen(kind)


def test_names_of_files_are_no_specimens():
    assert not any(map(is_specimen, ["box.csv", r"C:\box", "meshes/box:1", ""]))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("ball:3x3", "box, hole, notch, laminate"),
        ("box:24", "along x, y and z"),
        ("box:24x0x8", "'0' is not a whole number"),
        ("box:2.5x8x8", "'2.5'"),
        ("box:100000x100000x100000", "limit is 20,000,000"),
        ("laminate:30x20,ply=999999999", "limit is 20,000,000"),
        ("box:4x4,ply=2", "no parameter of box 'ply'"),
        ("box:4x4,spacing=0", "spacing"),
        ("box:4x4,spacing=nan", "spacing"),
        ("box:4x4,spacing=1mm", "'1mm' is not a number"),
        ("hole:20x10", "diameter of 10 spacings does not fit"),
        ("hole:diameter=1", "at least 2"),
        ("notch:depth=30", "depth of 30"),
        ("notch:depth=3,depth=4", "twice"),
        ("laminate:30x20x4", "its plies give z"),
        ("laminate:layup=0/90", "not understood"),
        ("laminate:layup=[0,90]s", "'0,90' is not understood"),
        ("laminate:layup=[02/90]s", "'02' is not understood"),
        ("laminate:layup=[0/902]s", "'902' is not understood"),
        ("laminate:layup=[0_0/90]", "from 1 to 1,000 plies"),
        ("laminate:layup=[(0_999)999999999]", "from 1 to 1,000 plies"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_specimen(text)


@settings(max_examples=200, derandomize=True, deadline=None)
@given(
    st.sampled_from(["box:", "notch:20x20,", "laminate:2x2,layup=[0"]),
    st.lists(st.sampled_from([*"0129x,=/()_]s±-.²", "ply=", "spacing=", "width="]), max_size=8),
)
def test_any_text_is_a_specimen_or_an_input_error(start, pieces):
    try:
        specimen = parse_specimen(start + "".join(pieces))
    except InputError:
        return
    assert parse_specimen(specimen.text()) == specimen
