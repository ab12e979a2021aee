"""VTK's legacy files, and the model of cells that they share with its XML files."""

from partita.mesh.formats._vtk.legacy import read

__all__ = ["read"]
