"""One body in one renderer: a sphere on each particle."""

import numpy as np
from pyvista import Renderer

from perianiso_gui.body.result import BodyCalibration
from perianiso_gui.scene.body.block_key import BlockKey
from perianiso_gui.scene.body.coloring import Painted
from perianiso_gui.scene.sphere_view import SphereView
from perianiso_gui.scene.theme import Theme
from perianiso_gui.types import Floats, Ints
from perianiso_gui.workspace.view_settings import ViewSettings

#: Of a particle's own size. The spheres overlap, so that the body looks solid.
_RADIUS = 0.71
#: From this many particles on, those that lie deep inside are not drawn.
_MANY = 20_000
_DEEP = 2


class BodyView(SphereView):
    def __init__(self, renderer: Renderer, theme: Theme) -> None:
        super().__init__(renderer, tuple("xyz"))
        #: Half of the sides of the body's box, in scene units.
        self.half_sides: Floats = np.ones(3)
        self.key = BlockKey(renderer)
        self._placed: object = None
        self._center_ring.move(None)
        self.set_theme(theme)

    def set_theme(self, theme: Theme) -> None:
        super().set_theme(theme)
        self.key.set_theme(theme)

    def show(
        self, result: BodyCalibration, view: ViewSettings, paint: Painted, keyed: bool
    ) -> None:
        """With a key to the colors, if `keyed`."""
        if (placed := (result.body, result.spacing, view.plane)) != self._placed:
            self._placed = placed
            self._place(result, view)
        self._spheres.set(self._centers, self._radii, paint.colors.take(self.shown, axis=0))
        if paint.scale is not None:
            self.color_bar.show(paint.scale, view.color_map)
        self.color_bar.set_visible(keyed and paint.scale is not None)
        self.key.show(paint.blocks if keyed else ())
        self.select(self._selected)

    def clear(self) -> None:
        self._placed, self.shown = None, self.shown[:0]
        self._centers, self._radii = self._centers[:0], self._radii[:0]
        self._spheres.set(self._centers, self._radii, np.empty((0, 3), np.uint8))
        self.color_bar.set_visible(False)
        self.key.show(())
        self.select(None)

    def _place(self, result: BodyCalibration, view: ViewSettings) -> None:
        particles = result.bonds.particles
        points = particles.points - (particles.points.min(0) + particles.points.max(0)) / 2
        half = result.size / result.spacing / 2 + _RADIUS
        self.spacing = 1 / float(np.linalg.norm(half))
        self.half_sides, self._radius = half * self.spacing, _RADIUS * self.spacing
        shown = np.arange(len(points))
        if view.plane is not None:
            normal, offset = view.plane
            shown = np.flatnonzero(points @ np.array(normal) <= offset + 1e-6)
        self.shown = shown[_outer(points[shown])] if len(shown) > _MANY else shown
        self._centers = points.take(self.shown, axis=0) * self.spacing
        self._radii = self._radius * particles.volumes[self.shown] ** (1 / result.dimension)

    def _lay_out(self, *_: object) -> None:
        super()._lay_out()
        self.key.lay_out(*self._size)


def _outer(points: Floats) -> Ints:
    """All but those, in spacings, that filled cells of a grid enclose `_DEEP` deep."""
    cells = np.rint(points - points.min(axis=0)).astype(np.intp) + 1
    shape = cells.max(axis=0) + 2
    if shape.prod(dtype=float) > 50 * len(points):
        return np.arange(len(points))
    filled = np.zeros(shape, bool)
    filled[*cells.T] = True
    for axis in [0, 1, 2] * _DEEP:
        filled &= np.roll(filled, 1, axis) & np.roll(filled, -1, axis)
    return np.flatnonzero(~filled[*cells.T])
