"""The 3D view of the body, and of one particle's own bonds."""

from contextlib import suppress

from perianiso_gui.errors import InputError
from perianiso_gui.gui.parts.cut_panel import CutPanel
from perianiso_gui.gui.parts.theme import current_theme
from perianiso_gui.gui.parts.view_controls import ViewControls
from perianiso_gui.gui.parts.widgets import plain_label
from perianiso_gui.report.body import describe_particle
from perianiso_gui.scene.body.scene import RENDERERS, BodyScene
from perianiso_gui.workspace.body_session import BodySession

_NO_STRETCHES = "These are the colors of c. For stretches, enter fracture energies under Blocks."


class BodyViewPanel(CutPanel):
    scene: BodyScene

    def __init__(self, state: BodySession) -> None:
        controls = ViewControls(state.session, ("body_coloring", "color_map"))
        super().__init__(state.session, controls, RENDERERS)
        self._state = state
        # Under the view, since any corner of it may hold a key to the colors.
        self.particle_label = plain_label()
        self._layout.addWidget(self.particle_label)
        self.scene = BodyScene(self.viewport.renderers, current_theme())
        self.viewport.clicked.connect(self._clicked)
        state.changed.connect(self._follow)
        state.view_changed.connect(self._follow)

    def shut_down(self) -> None:
        for event in (self._state.changed, self._state.view_changed):
            event.disconnect(self._follow)
        super().shut_down()

    def _follow(self) -> None:
        state, view, units = self._state, self._session.view, self._session.units
        self._mark_staleness()
        self.controls.choices["body_coloring"].setEnabled(state.damage is None)
        shown = (solved := state.shown, view, units, state.selected, id(state.damage))
        if shown == self._shown or not self.isVisible():
            return
        self._shown = shown
        if solved is None:
            self.scene.clear()
            self.handle.hide()
            self._show_selection()
            self.viewport.redraw()
            return
        result = solved.result
        self.scene.show(result, view, units, state.damage)
        self.handle.enclose(self.scene.views[0].half_sides)
        self._place_handle()
        self._show_selection()
        # The camera turns to a new cut or body, but never under the hand that tilts the plane.
        facing = (view.cut, view.normal, result.dimension, result.size.tolist())
        if facing != self._faced and not self._session.live:
            self.scene.face_cut()
        self._faced = facing
        self.viewport.redraw()

    def _show_selection(self) -> None:
        solved, particle, units = self._state.shown, self._state.selected, self._session.units
        text, fit = "Click a particle to see its own bonds." if solved else "", None
        if solved is not None and particle is not None:
            text = describe_particle(solved.result, particle, units)
            with suppress(InputError):  # it has no bonds, as the text says
                fit = solved.result.own_fit(particle)
        self.scene.select(particle)
        self.scene.show_own(fit, self._session.view, units)
        self.particle_label.setText(text)

    def _mark_staleness(self) -> None:
        state = self._state
        stale = "Out of date. " if state.shown else ""
        if state.problem is not None:
            self.banner.say(f"{stale}{self._session.units.explain(state.problem)}", "error")
        elif state.current is None:
            self.banner.say(f"{stale}Calibrating…", "neutral")
        elif self._session.view.body_coloring == "stretch" and not state.request.breaks:
            self.banner.say(_NO_STRETCHES, "neutral")
        else:
            self.banner.say("")
        self._place_notices()

    def _clicked(self, x: int, y: int) -> None:
        if self._state.selected is None or not self.scene.own.renderer.IsInViewport(x, y):
            self._state.select(self.scene.sphere_at(x, y))
