from dataclasses import replace

import numpy as np
import pytest
from matplotlib.text import Text

from perianiso_gui import InputError, Lattice, Setup, calibrate, preset, unit_system
from perianiso_gui.analysis.studies.catalog import STUDIES
from perianiso_gui.scene.studies.export import write_study_picture
from perianiso_gui.scene.studies.figures import page
from perianiso_gui.scene.studies.polar_cuts import draw_polar_cuts
from perianiso_gui.scene.theme import DARK, LIGHT, new_figure

SI = unit_system("si")
#: Not valid as a formula, so reading it as one would raise.
AWKWARD = replace(preset("coteo4"), name=r"$\frac$ | 5 %")
QUICK = {
    "summary": {"materials": [AWKWARD]},
    "horizon": {"first": 1, "last": 2},
    "symmetry": {"reflect": ["e1"]},
    "isotropic": {},
    "youngs": {},
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("plane", [None, "stress"])
@pytest.mark.parametrize("key", QUICK)
def test_a_nearest_fit_is_marked_within_the_plot(key, plane):
    report = STUDIES[key].run(Setup(AWKWARD, Lattice(horizon=1, plane=plane)), **QUICK[key])
    figure = page(report, SI, DARK)
    figure.draw_without_rendering()
    within = [text.get_text() for axes in figure.axes for text in axes.findobj(Text)]
    assert any("nearest" in text for text in within)
    assert any(AWKWARD.name in text.get_text() for text in figure.findobj(Text))


def test_polar_cuts_show_both_moduli_in_the_chosen_unit():
    figure = new_figure(LIGHT, (7, 2))
    for key in ("kio3", "spinel"):  # the second replaces the first
        draw_polar_cuts(figure, calibrate(Setup(preset(key)), live=True), SI, LIGHT)
    assert len(figure.axes) == 4
    lines = {line.get_label(): line.get_xydata() for line in figure.axes[0].lines}
    # E along a cube edge, with C12 = 145 GPa and with Cauchy's 143 GPa.
    for name, c12 in (("target", 145), ("achieved", 143)):
        assert lines[name][0] == pytest.approx(
            [1e9 * (252 - c12) * (252 + 2 * c12) / (252 + c12), 0]
        )
    assert np.isfinite(lines["achieved"]).all()
    assert figure.axes[-1].get_legend().get_title().get_text() == "Young's modulus [Pa]"


def test_the_name_chooses_the_format(tmp_path):
    report = STUDIES["summary"].run(Setup(AWKWARD), materials=[preset("si")])
    for suffix, start in {"png": b"\x89PNG", "pdf": b"%PDF", "svg": b"<?xml"}.items():
        write_study_picture(report, tmp_path / f"table.{suffix}", SI)
        assert (tmp_path / f"table.{suffix}").read_bytes().startswith(start)
    with pytest.raises(InputError, match=r"End its name in \.png or"):
        write_study_picture(report, tmp_path / "table.jpg", SI)
