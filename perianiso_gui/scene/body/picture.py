"""A picture of a body, drawn off screen."""

from perianiso_gui.body.result import BodyCalibration
from perianiso_gui.elasticity.units import UnitSystem
from perianiso_gui.scene.body.scene import RENDERERS, BodyScene
from perianiso_gui.scene.picture import drawn
from perianiso_gui.scene.theme import LIGHT, Theme
from perianiso_gui.types import Floats, PathLike
from perianiso_gui.workspace.view_settings import CameraPose, ViewSettings


def write_body_picture(
    result: BodyCalibration,
    path: PathLike,
    units: UnitSystem,
    view: ViewSettings,
    size: tuple[int, int],
    theme: Theme = LIGHT,
    pose: CameraPose | None = None,
    damage: Floats | None = None,
) -> None:
    with drawn(path, size, RENDERERS) as plotter:
        scene = BodyScene(plotter.renderers, theme)
        scene.show(result, view, units, damage)
        scene.face_cut(pose)
