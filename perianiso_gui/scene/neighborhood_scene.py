"""The main picture: one view of a calibration, or the paper's three side by side."""

from collections.abc import Iterable
from dataclasses import replace

from pyvista import Renderer
from vtkmodules.vtkRenderingCore import vtkCamera

from perianiso_gui.calibration.result import Calibration
from perianiso_gui.elasticity.units import UnitSystem
from perianiso_gui.scene.bond_view import BondView
from perianiso_gui.scene.camera import FRAME, face, place
from perianiso_gui.scene.theme import Theme
from perianiso_gui.workspace.view_settings import CUTS, CameraPose, ViewSettings

#: The cuts that "three" stands for; a scene needs a renderer for each.
THREE_CUTS = ("whole", "e2", "e3")


class NeighborhoodScene:
    def __init__(self, renderers: Iterable[Renderer], theme: Theme) -> None:
        self._all = [BondView(renderer, theme) for renderer in renderers]
        self.camera: vtkCamera = self._all[0].renderer.camera
        self.views: list[BondView] = []
        self._facing = (ViewSettings(), False)
        self._frame = FRAME
        for view in self._all:
            view.renderer.camera = self.camera
        self._arrange(1)

    def show(self, calibration: Calibration, settings: ViewSettings, units: UnitSystem) -> None:
        cuts = THREE_CUTS if settings.cut == "three" else (settings.cut,)
        if len(cuts) != len(self.views):
            self._arrange(len(cuts))
        self._facing = (settings, calibration.neighborhood.dimension == 2)
        for view, cut in zip(self.views, cuts, strict=True):
            view.show(calibration, replace(settings, cut=cut), units)

    def face_cut(self, pose: CameraPose | None = None) -> None:
        """Look at the cut, or from `pose` if there is one."""
        if pose is None:
            face(self.camera, *self._facing)
        else:
            place(self.camera, pose)
        self._frame = FRAME
        self.keep_framed()

    def keep_framed(self) -> None:
        """Follow a change in the shape of the window, keeping the user's zoom."""
        width, height = self.views[0].renderer.GetSize()
        # A view that is not wide has its color bar below the spheres, not beside them.
        frame = FRAME if width > 1.25 * height else max(1.4, FRAME * height / max(width, 1))
        self.camera.SetParallelScale(self.camera.GetParallelScale() * frame / self._frame)
        self._frame = frame

    def pose(self) -> CameraPose:
        camera = self.camera
        zoom = self._frame / camera.GetParallelScale()
        return CameraPose(
            camera.GetViewPlaneNormal(), camera.GetViewUp(), camera.GetFocalPoint(), zoom
        )

    def set_theme(self, theme: Theme) -> None:
        for view in self._all:
            view.set_theme(theme)

    def select(self, bond: int | None) -> None:
        for view in self._all:
            view.select(bond)

    def bond_at(self, x: int, y: int) -> int | None:
        under = (view for view in self.views if view.renderer.IsInViewport(x, y))
        return next((view.bond_at(x, y) for view in under), None)

    def _arrange(self, count: int) -> None:
        self.views = self._all[:count]
        for n, (view, cut) in enumerate(zip(self._all, THREE_CUTS, strict=True)):
            view.renderer.SetDraw(n < count)
            view.renderer.SetInteractive(n < count)
            view.renderer.SetViewport(min(n / count, 1), 0, min((n + 1) / count, 1), 1)
            view.axes.set_visible(n == 0)
            view.color_bar.set_visible(n == count // 2)
            view.legend.SetVisibility(n == count - 1)
            view.caption.SetInput(CUTS[cut].title if count > 1 else "")
