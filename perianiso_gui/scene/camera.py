"""Where the camera looks from. The projection is parallel, so equal spheres look equal."""

import numpy as np
from pyvista import Renderer
from vtkmodules.vtkRenderingCore import vtkCamera, vtkLight, vtkRenderer

from perianiso_gui.elasticity.rotation import heading
from perianiso_gui.types import Floats
from perianiso_gui.workspace.view_settings import CameraPose, ViewSettings

_DISTANCE = 12.0
#: Half the height of the view, in radii of the neighborhood.
FRAME = 1.1
# From here both the cut with normal −e2 and the cut with normal e3 are seen.
_OBLIQUE = (0.55, -1.0, 0.7)


def light_from_camera(renderer: Renderer) -> None:
    """One light, on a camera that only we aim."""
    renderer.RemoveAllLights()
    light = vtkLight()
    light.SetLightTypeToHeadlight()
    renderer.AddLight(light)
    renderer.camera_set = True  # or pyvista would aim the camera anew at the first frame


def face(camera: vtkCamera, view: ViewSettings, planar: bool) -> None:
    plane = None if planar else view.plane
    toward = np.array((0.0, 0.0, 1.0) if planar else _OBLIQUE if plane is None else plane[0])
    toward /= np.linalg.norm(toward)
    camera.ParallelProjectionOn()
    camera.SetFocalPoint(0, 0, 0)
    camera.SetPosition(*(_DISTANCE * toward))
    camera.SetViewUp((0, 1, 0) if abs(toward[2]) > 0.9 else (0, 0, 1))
    if plane is not None and view.cut == "free":
        # Seen dead on, the plane's arrow is a dot that cannot be grabbed or pushed.
        camera.Azimuth(-22)
        camera.Elevation(14)
    camera.OrthogonalizeViewUp()
    camera.SetParallelScale(FRAME)


def place(camera: vtkCamera, pose: CameraPose) -> None:
    toward = np.array(pose.toward) / np.linalg.norm(pose.toward)
    camera.SetFocalPoint(pose.focus)
    camera.SetPosition(*(pose.focus + _DISTANCE * toward))
    camera.SetViewUp(pose.up)
    camera.SetParallelScale(FRAME / pose.zoom)


def look_from(camera: vtkCamera, azimuth: float, elevation: float) -> None:
    """At the origin, with e3 up."""
    camera.ParallelProjectionOn()
    toward, up = (tuple(heading(azimuth, elevation + lift)) for lift in (0, 90))
    place(camera, CameraPose(toward, up))


def ray_through(renderer: vtkRenderer, x: float, y: float) -> tuple[Floats, Floats]:
    """A point on the line of sight through a pixel, and that line's direction."""
    renderer.SetDisplayPoint(x, y, 0)
    renderer.DisplayToWorld()
    along = renderer.GetActiveCamera().GetDirectionOfProjection()
    return np.array(renderer.GetWorldPoint()[:3]), np.array(along)
