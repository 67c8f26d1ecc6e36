"""The surfaces of Young's modulus, turned by mouse, keys and typed angles."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from perianiso_gui import Lattice, Setup, preset
from perianiso_gui.scene.studies.figures import page
from tests.gui.driving import LEFT, drag, frame_of, opened, settle, type_into
from tests.reference import MATERIALS


@pytest.fixture
def study(qtbot, window):
    window.session.propose(Setup(preset("te2w"), Lattice(horizon=4)))
    study = opened(qtbot, window, "youngs")
    type_into(study.options.fields["seen_from"], "0 0")
    settle(qtbot, window)
    return study


def outlines(study):
    """The width and the height of each surface on screen, in pixels."""
    frame = frame_of(study.surfaces.viewport)[:, :-76]  # without the color bar
    halves = np.array_split(np.ptp(frame, axis=2) > 30, 2, axis=1)
    return np.array([[half.any(axis=axis).sum() for axis in (0, 1)] for half in halves])


def test_a_drag_turns_both_surfaces_and_the_exported_picture(study, window):
    result, viewport = study.report.calibration, study.surfaces.viewport
    before = outlines(study)
    drag(viewport, QPoint(300, 100), QPoint(120, 100))
    assert study.surfaces.scene.camera.GetViewPlaneNormal() == pytest.approx((0, 1, 0))
    after = outlines(study)
    # From e1 the width spans e2, the soft axis of Te2W; from e2 it spans e1, the stiff one.
    assert (after[:, 0] > 1.5 * before[:, 0]).all()
    assert after[:, 1] == pytest.approx(before[:, 1], abs=2)

    drag(viewport, QPoint(120, 100), QPoint(120, 160))
    assert study.options.fields["seen_from"].value() == [90, 30]
    assert study.report.calibration is result and study.picture_button.isEnabled()
    exported = [axes for axes in page(study.report, window.session.units).axes if axes.name == "3d"]
    assert [(axes.azim, axes.elev) for axes in exported] == [(90, 30)] * 2


def test_the_surface_has_the_materials_moduli(study):
    points = study.surfaces.scene.surfaces[0].skin.GetMapper().GetInput().points
    radii = np.linalg.norm(points, axis=1)
    along_axes = radii[(points / radii[:, None]).argmax(axis=0)]
    moduli = 1 / np.linalg.inv(MATERIALS["te2w"]["stiffness_gpa"]).diagonal()[:3]
    assert along_axes / along_axes[0] == pytest.approx(moduli / moduli[0])


def test_keys_turn_it_too_and_stop_at_the_pole(study):
    for key in [Qt.Key.Key_Right] + [Qt.Key.Key_Down] * 12:
        QTest.keyClick(study.surfaces.viewport, key)
    assert study.options.fields["seen_from"].value() == [350, 90]
    assert study.surfaces.scene.camera.GetViewPlaneNormal() == pytest.approx((0, 0, 1))


def test_a_drag_replaces_refused_angles(study, window, qtbot):
    type_into(study.options.fields["seen_from"], "1")
    settle(qtbot, window)
    assert "two angles" in study.options.notices["seen_from"].text()
    drag(study.surfaces.viewport, QPoint(100, 100), QPoint(40, 100))
    settle(qtbot, window)
    assert not study.options.notices["seen_from"].text() and study.picture_button.isEnabled()
    assert study.report.viewpoint == (30, 0)


def test_a_plane_has_no_surface_until_it_is_a_solid_again(window, qtbot):
    window.session.propose(Setup(preset("te2w"), Lattice(horizon=4, plane="stress")))
    study = opened(qtbot, window, "youngs")
    view = study.surfaces
    assert not view.viewport.isVisible() and view.cuts.size() == view.size()
    window.session.propose(Setup(preset("te2w"), Lattice(horizon=4)))
    QTest.mouseClick(study.run_button, LEFT)
    settle(qtbot, window)
    assert view.viewport.isVisible() and outlines(study).min() > 10
    assert all(plot.image.size() == plot.size() for plot in (view.chart, view.cuts))
