"""An OpenGL view that can be turned by mouse or keyboard, and that reports clicks."""

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QApplication, QWidget
from pyvistaqt import QtInteractor

_TURNS = {
    Qt.Key.Key_Left: (10, 0),
    Qt.Key.Key_Right: (-10, 0),
    Qt.Key.Key_Up: (0, -10),
    Qt.Key.Key_Down: (0, 10),
}
_ZOOMS = {Qt.Key.Key_Plus: 1.15, Qt.Key.Key_Equal: 1.15, Qt.Key.Key_Minus: 1 / 1.15}


class Viewport(QtInteractor):
    """Call `close` before the window around it goes, or the process may crash at exit."""

    #: A click that was no drag, in the render window's pixels from its lower left.
    clicked = Signal(int, int)
    resized = Signal()

    def __init__(self, parent: QWidget | None = None, shape: tuple[int, int] = (1, 1)) -> None:
        super().__init__(parent, shape=shape, border=False, auto_update=False, multi_samples=0)
        self.setAcceptDrops(False)  # files dropped here are the window's, not meshes
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("3D view")
        self.setMinimumSize(240, 180)
        self._pressed_at = QPointF()

    def redraw(self) -> None:
        """Draw once control returns to the event loop, however often this is called till then."""
        self.update()  # type: ignore[no-untyped-call]

    def turn(self, sideways: float, upwards: float) -> None:
        """Move the camera around what it looks at, in degrees."""
        camera = self.renderers[0].GetActiveCamera()
        camera.Azimuth(sideways)
        camera.Elevation(upwards)
        camera.OrthogonalizeViewUp()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = event.position()
        super().mousePressEvent(event)  # type: ignore[no-untyped-call]

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)  # type: ignore[no-untyped-call]
        moved = (event.position() - self._pressed_at).manhattanLength()
        if (
            event.button() == Qt.MouseButton.LeftButton
            and moved < QApplication.startDragDistance() / 2
        ):
            point, ratio = event.position(), self.devicePixelRatioF()
            self.clicked.emit(round(point.x() * ratio), round((self.height() - point.y()) * ratio))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        # VTK's own keys would quit, or switch to wireframe or stereo.
        key = Qt.Key(event.key())
        if key in _TURNS:
            self.turn(*_TURNS[key])
        elif key in _ZOOMS:
            self.renderers[0].GetActiveCamera().Zoom(_ZOOMS[key])
        else:
            event.ignore()
            return
        self.redraw()

    def resizeGL(self, width: int, height: int) -> None:
        super().resizeGL(width, height)  # type: ignore[no-untyped-call]
        self.resized.emit()
