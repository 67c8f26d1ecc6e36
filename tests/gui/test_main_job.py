"""From a preset to colored spheres to a CSV, in the real window."""

import numpy as np
import pytest
from matplotlib import colormaps
from PIL import Image
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from perianiso_gui.gui.parts import files
from tests.gui.driving import LEFT, choose_file, drag, on_screen, pick, pixels, settle, type_into
from tests.reference import MATERIALS, error_percent, stiffness_from_csv


def cut(window, key):
    QTest.mouseClick(window.view.controls.cut_buttons[key], LEFT)


def color_at(window, offset):
    point = on_screen(window, offset)
    return pixels(window)[point.y(), point.x()]


def shown_offsets(window, view=0):
    return window.session.current.neighborhood.offsets[window.view.scene.views[view].shown]


def test_it_opens_on_a_solved_example(window):
    assert window.result.values["Error"].text() == "3.1873 %"
    assert window.result.values["Anisotropy index"].text() == "0.1965"
    assert window.result.tables["Achieved"].item(0, 1).text().startswith("11.6")  # (11 + 2·12)/3
    assert window.minimumSizeHint().width() <= 1366
    assert window.minimumSizeHint().height() <= 700


def test_from_a_preset_to_a_csv(qtbot, window, tmp_path):
    pick(window.material.choice, "CoTeO4")
    assert settle(qtbot, window).steps == ("pinv", "quadprog")
    cut(window, "e2")

    expected = MATERIALS["coteo4"]["computed_at_defaults"]
    for offset in ("0,0,1", "1,0,0", "4,0,4"):
        share = expected["micromodulus_at_offset"][offset] / expected["c_max"]
        color = np.array(colormaps["viridis"](share, bytes=True)[:3])
        # Just off the highlight, where shading changes a color least.
        seen = color_at(window, np.add(np.array(offset.split(","), float), (0.22, 0, 0)))
        assert np.abs(seen - color).max() < 25, offset
    red, green, blue = color_at(window, (0.2, 0, 0))
    assert red > 200 > 120 > max(green, blue)  # the central particle

    choose_file(tmp_path / "bonds.csv")
    QTest.mouseClick(window.export_button, LEFT)
    settle(qtbot, window)
    target = np.array(MATERIALS["coteo4"]["stiffness_gpa"])
    assert round(error_percent(stiffness_from_csv(tmp_path / "bonds.csv"), target), 4) == 4.988
    assert files.last_folder() == tmp_path


@pytest.mark.parametrize(("key", "normal"), [("e2", (0, -1, 0)), ("e3", (0, 0, 1))])
def test_a_cut_hides_whole_spheres_and_faces_the_camera(window, key, normal):
    cut(window, key)
    assert (shown_offsets(window) @ normal).max() == 0
    assert len(shown_offsets(window)) == (924 + 112) // 2  # 112 neighbors lie in the plane
    assert window.view.scene.camera.GetViewPlaneNormal() == pytest.approx(normal)


def test_three_views_share_one_camera(window):
    cut(window, "three")
    views = window.view.scene.views
    assert [len(view.shown) for view in views] == [924, 518, 518]
    before = np.array_split(pixels(window), 3, axis=1)
    drag(window.view.viewport, QPoint(30, 60), QPoint(90, 90))
    after = np.array_split(pixels(window), 3, axis=1)
    assert all((a != b).any(axis=2).mean() > 0.1 for a, b in zip(before, after, strict=True))


def test_the_free_plane_is_typed(window):
    cut(window, "free")
    before, controls = pixels(window), window.view.controls
    for field, text in zip((*controls.normal, controls.offset), ["1", "0", "0", "-2"], strict=True):
        type_into(field, text)
    assert shown_offsets(window)[:, 0].max() == -2
    assert (pixels(window) != before).any(axis=2).mean() > 0.1
    type_into(controls.normal[0], "0")
    assert "not all zero" in controls.notice.text()


def test_the_free_plane_is_dragged_and_tilted(window):
    cut(window, "free")
    pixels(window)
    viewport, session = window.view.viewport, window.session
    camera = window.view.scene.camera.GetPosition()
    tip = on_screen(window, 2 * np.array(session.view.plane[0]))
    drag(viewport, tip, tip + QPoint(0, -50))
    assert abs(session.view.normal[2]) > 0.1
    grip = on_screen(window, (-3, -3, 0))
    drag(viewport, grip, grip + QPoint(-25, 10))
    assert abs(session.view.offset) > 0.2
    normal, offset = session.view.plane
    assert offset - 0.5 < (shown_offsets(window) @ normal).max() <= offset + 1e-6
    assert window.view.scene.camera.GetPosition() == camera


def test_the_camera_stays_put_across_recalibrations(qtbot, window):
    camera = window.view.scene.camera
    start = camera.GetPosition()
    drag(window.view.viewport, QPoint(100, 100), QPoint(180, 130))
    turned = (camera.GetPosition(), camera.GetParallelScale())
    assert turned[0] != start
    type_into(window.lattice.horizon, "4")
    assert len(settle(qtbot, window).neighborhood) == 256
    pixels(window)
    assert (camera.GetPosition(), camera.GetParallelScale()) == turned


def test_zero_bonds_can_be_hidden_and_colors_chosen(qtbot, window):
    pick(window.material.choice, "MgAl2O4")
    settle(qtbot, window)
    choices, view = window.view.controls.choices, window.view.scene.views[0]
    pick(choices["zero_bonds"], "Hide")
    assert len(view.shown) == 924 - MATERIALS["spinel"]["computed_at_defaults"]["zero_bonds"]
    pick(choices["coloring"], "c/c_max")
    assert [label.GetInput() for label in view.color_bar.labels] == ["0", "0.5", "1"]
    before = pixels(window)
    pick(choices["color_map"], "magma")
    assert (pixels(window) != before).any(axis=2).mean() > 0.1


def test_a_sphere_and_its_row_select_each_other(window):
    cut(window, "e2")
    pixels(window)
    table, model = window.bonds.table, window.bonds.model
    table.sortByColumn(4, Qt.SortOrder.DescendingOrder)
    assert model.index(0, 4).data() == "0.112031"  # c_max of the reference

    QTest.mouseClick(window.view.viewport, LEFT, pos=on_screen(window, (4, 0, 4)))
    row = table.selectionModel().selectedRows()[0].row()
    assert [model.index(row, n).data() for n in (1, 2, 3, 4)] == ["4", "0", "4", "0.0519459"]
    assert "(4, 0, 4)" in window.view.bond_label.text()

    before = pixels(window)
    table.scrollToTop()
    QTest.mouseClick(table.viewport(), LEFT, pos=table.visualRect(model.index(0, 0)).center())
    assert "0.112031" in window.view.bond_label.text()
    assert (pixels(window) != before).any()


def test_the_distribution_counts_every_bond(window):
    window.tabs.setCurrentIndex(1)
    (bars,) = window.tabs.currentWidget().canvas.figure.axes[0].patches
    assert bars.get_data().values.sum() == 924


def test_a_picture_has_the_chosen_size_and_leaves_the_view_alone(window, tmp_path):
    before = pixels(window)
    window.exporter.write_picture(tmp_path / "view.png", (900, 500))
    with Image.open(tmp_path / "view.png") as image:
        assert image.size == (900, 500)
        assert 0.15 < (np.asarray(image).min(axis=2) < 200).mean() < 0.6
    assert (pixels(window) == before).all()
