"""Shaded spheres drawn as impostors, which software OpenGL draws many times faster than meshes."""

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkPolyData
from vtkmodules.vtkRenderingCore import vtkActor, vtkRenderer
from vtkmodules.vtkRenderingOpenGL2 import vtkOpenGLSphereMapper

from perianiso_gui.scene.coloring import Colors
from perianiso_gui.types import Floats


class Spheres:
    """One actor, whose spheres are replaced in place."""

    def __init__(self, renderer: vtkRenderer) -> None:
        self._data = vtkPolyData()
        self._data.SetPoints(vtkPoints())
        mapper = vtkOpenGLSphereMapper()
        mapper.SetInputData(self._data)
        mapper.SetScaleArray("radius")
        mapper.SetColorModeToDirectScalars()
        self.actor = vtkActor()
        self.actor.SetMapper(mapper)
        self.actor.VisibilityOff()
        self.actor.PickableOff()
        self.actor.ForceOpaqueOn()
        # Mostly ambient light, so that shading shifts a color little from the color bar's.
        surface = self.actor.GetProperty()
        surface.SetAmbient(0.42)
        surface.SetDiffuse(0.6)
        surface.SetSpecular(0.18)  # the highlight gives the darkest spheres their shape
        surface.SetSpecularPower(18)
        renderer.AddActor(self.actor)
        # Points without cells have no bounds, so the culler would drop them.
        renderer.GetCullers().RemoveAllItems()

    def set(self, centers: Floats, radii: Floats, colors: Colors) -> None:
        self.actor.SetVisibility(len(centers) > 0)
        if not len(centers):
            return
        radius = numpy_to_vtk(radii.astype(np.float32))  # type: ignore[no-untyped-call]
        radius.SetName("radius")
        self._data.GetPoints().SetData(numpy_to_vtk(centers.astype(np.float32)))  # type: ignore[no-untyped-call]
        self._data.GetPointData().AddArray(radius)
        self._data.GetPointData().SetScalars(numpy_to_vtk(colors))  # type: ignore[no-untyped-call]
        self._data.Modified()
