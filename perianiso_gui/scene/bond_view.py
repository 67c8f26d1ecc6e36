"""One neighborhood in one renderer: a sphere on each neighbor, colored by its micromodulus."""

import numpy as np
from pyvista import Renderer

from perianiso_gui.calibration.result import Calibration
from perianiso_gui.elasticity.units import DEFAULT_UNITS, UnitSystem
from perianiso_gui.scene import flat
from perianiso_gui.scene.camera import face, light_from_camera, ray_through
from perianiso_gui.scene.color_bar import ColorBar
from perianiso_gui.scene.coloring import colored_values, colors_of
from perianiso_gui.scene.markers import Axes, Ring
from perianiso_gui.scene.spheres import Spheres
from perianiso_gui.scene.theme import LIGHT, Theme, rgb
from perianiso_gui.types import Floats, Ints
from perianiso_gui.workspace.view_settings import ViewSettings

_RADIUS = 0.47  # of the distance between nearest neighbors
_DIMMED = 0.3  # of that radius


class BondView:
    """Every neighborhood is scaled into the unit ball, so one camera frames them all."""

    def __init__(self, renderer: Renderer, theme: Theme = LIGHT) -> None:
        self.renderer = renderer
        #: Scene units in one spacing.
        self.spacing = 1.0
        #: The bonds whose spheres are on show.
        self.shown: Ints = np.empty(0, dtype=np.intp)
        self._centers: Floats = np.empty((0, 3))
        self._radii: Floats = np.empty(0)
        self._radius = 0.0
        self._view, self._planar, self._size = ViewSettings(), False, (0, 0, 0.0)
        self._selected: int | None = None
        self._spheres = Spheres(renderer)
        self._center_ring, self._selection_ring = Ring(renderer), Ring(renderer)
        self.axes, self.color_bar = Axes(renderer), ColorBar(renderer)
        #: At the top, for text of ours. Users' text would be read as mathematics here.
        self.caption = flat.add_text(renderer, align=flat.CENTER)
        self.legend = flat.add_text(renderer, "○ central particle", flat.RIGHT)

        light_from_camera(renderer)
        renderer.AddObserver("StartEvent", self._lay_out)
        self.set_theme(theme)
        self.select(None)
        self.face_cut()

    def set_theme(self, theme: Theme) -> None:
        """The spheres follow at the next `show`."""
        self._theme = theme
        self.renderer.SetBackground(rgb(theme.background))
        self.axes.set_theme(theme)
        self.color_bar.set_theme(theme)
        self._center_ring.paint(theme.center, "#ffffff")
        self._selection_ring.paint("#ffffff", "#000000")
        flat.paint(self.caption, theme.text)
        flat.paint(self.legend, theme.center)

    def show(
        self, calibration: Calibration, view: ViewSettings, units: UnitSystem = DEFAULT_UNITS
    ) -> None:
        bonds = calibration.neighborhood
        self._view, self._planar = view, bonds.dimension == 2
        radius = _RADIUS * float(bonds.lengths.min())
        scale = 1 / (float(bonds.lengths.max()) + radius)
        self.spacing, self._radius = bonds.spacing * scale, radius * scale

        zero = calibration.micromoduli == 0
        visible = ~zero if view.zero_bonds == "hide" else np.ones(len(bonds), dtype=bool)
        if view.plane is not None:
            normal, offset = view.plane
            visible &= bonds.vectors @ np.array(normal) <= (offset + 1e-9) * bonds.spacing
        self.shown = np.flatnonzero(visible)

        values, color_scale = colored_values(calibration, view.coloring, units)
        colors = colors_of(values[self.shown], color_scale, view.color_map)
        radii = np.full(len(self.shown), self._radius)
        if view.zero_bonds == "dim":
            dimmed = zero[self.shown]
            colors[dimmed], radii[dimmed] = flat.as_bytes(self._theme.muted), self._radius * _DIMMED
        # The central particle comes last. No cut hides it.
        self._centers = np.vstack([bonds.vectors.take(self.shown, axis=0) * scale, np.zeros(3)])
        self._radii = np.append(radii, self._radius)
        colors = np.vstack([colors, flat.as_bytes(self._theme.center)])
        self._spheres.set(self._centers, self._radii, colors)
        self.color_bar.show(color_scale, view.color_map)
        self.select(self._selected)

    def face_cut(self) -> None:
        """Turn the camera to the cut, or to the usual view if there is no single one."""
        face(self.renderer.GetActiveCamera(), self._view, self._planar)

    def select(self, bond: int | None) -> None:
        self._selected = bond
        place = int(np.searchsorted(self.shown, bond or 0))
        on_show = place < len(self.shown) and self.shown[place] == bond
        self._selection_ring.move(tuple(self._centers[place]) if on_show else None)

    def bond_at(self, x: float, y: float) -> int | None:
        """The bond whose sphere is seen at a pixel of the render window."""
        start, heading = ray_through(self.renderer, x, y)
        relative = self._centers - start
        depth = relative @ heading
        clearance = self._radii**2 - (np.einsum("ij,ij->i", relative, relative) - depth**2)
        hits = np.flatnonzero(clearance >= 0)
        if not hits.size:
            return None
        nearest = hits[np.argmin(depth[hits] - np.sqrt(clearance[hits]))]
        return int(self.shown[nearest]) if nearest < len(self.shown) else None

    def _lay_out(self, *_: object) -> None:
        width, height = self.renderer.GetSize()
        pixel = self.renderer.GetRenderWindow().GetDPI() / 72
        camera = self.renderer.GetActiveCamera()
        if (width, height, pixel) != self._size:
            self._size = (width, height, pixel)
            self.color_bar.lay_out(width, height, pixel)
            self.caption.SetPosition(width / 2, height - 16 * pixel)
            self.legend.SetPosition(width - 12 * pixel, 14 * pixel)
        # Impostors reach beyond the bounds from which VTK would clip.
        camera.SetClippingRange(camera.GetDistance() - 9, camera.GetDistance() + 9)
        self.axes.lay_out(camera, pixel)
        radius = round(self._radius * height / (2 * camera.GetParallelScale()))
        self._center_ring.lay_out(radius, pixel)
        self._selection_ring.lay_out(radius, pixel)
