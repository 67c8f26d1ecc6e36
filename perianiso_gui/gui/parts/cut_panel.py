"""A 3D view under its controls, with the cuts, and notices that float over it."""

from typing import Any

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from perianiso_gui.gui.parts.theme import current_theme
from perianiso_gui.gui.parts.view_controls import ViewControls
from perianiso_gui.gui.parts.viewport import Viewport
from perianiso_gui.gui.parts.widgets import Notice
from perianiso_gui.scene.cut_scene import CutScene
from perianiso_gui.scene.plane_handle import PlaneHandle
from perianiso_gui.types import Triple
from perianiso_gui.workspace.session import Session
from perianiso_gui.workspace.view_settings import CUTS


class CutPanel(QWidget):
    """A subclass makes the scene on the viewport's renderers, and shows it in `_follow`."""

    scene: CutScene[Any]

    def __init__(self, session: Session, controls: ViewControls, renderers: int) -> None:
        super().__init__()
        self._session, self.controls = session, controls
        self._shown: object = None
        self._faced: object = None
        self.viewport = Viewport(self, (1, renderers))
        self.handle = PlaneHandle(self.viewport.renderers[0], self._plane_moved, session.set_live)
        self.banner = Notice(parent=self)
        #: These float over the view, so that their coming and going does not resize it.
        self._floating = [self.banner]
        layout = self._layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addWidget(self.controls)
        layout.addWidget(self.viewport, 1)
        self.controls.cut_group.idClicked.connect(self._cut_clicked)
        self.viewport.resized.connect(self._resized)

    def choose_cut(self, cut: str) -> None:
        self._session.edit_view(cut=cut)
        self.face_cut()

    def face_cut(self) -> None:
        self.scene.face_cut()
        self.viewport.redraw()

    def shut_down(self) -> None:
        self.handle.hide()
        self.viewport.close()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.scene.set_theme(current_theme())
            self._shown = None
            self._follow()

    def _follow(self) -> None:
        raise NotImplementedError

    def _place_handle(self) -> None:
        view = self._session.view
        spacing = self.scene.views[0].spacing
        if view.cut == "free" and view.plane is not None:
            self.controls.offset_slider.set_span(-1 / spacing, 1 / spacing)
            self.handle.show(view.plane[0], view.offset * spacing)
        else:
            self.handle.hide()

    def _place_notices(self) -> None:
        area = self.viewport.geometry().adjusted(8, 8, -8, -8)
        top = area.top()
        for notice in filter(Notice.text, self._floating):
            width = area.width() if notice.wordWrap() else notice.sizeHint().width()
            notice.setGeometry(area.x(), top, width, notice.heightForWidth(width))
            top += notice.height() + 4

    def _resized(self) -> None:
        self.scene.keep_framed()
        self._place_notices()

    def _cut_clicked(self, number: int) -> None:
        self.choose_cut(list(CUTS)[number])

    def _plane_moved(self, normal: Triple, offset: float) -> None:
        spacings = offset / self.scene.views[0].spacing
        rounded = tuple(round(component, 3) for component in normal)
        self._session.edit_view(normal=rounded, offset=round(spacings, 2))
