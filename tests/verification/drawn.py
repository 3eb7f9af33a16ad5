"""Measures what a geometry's VTK file shows, as meshio reads it."""
import tempfile
from pathlib import Path

import meshio
import numpy as np

FREE_EDGE, JOINT = 1, 2


class Drawn:
    def __init__(self, geometry):
        with tempfile.TemporaryDirectory() as folder:
            geometry.write_vtk(Path(folder, "geometry.vtu"))
            self.mesh = meshio.read(Path(folder, "geometry.vtu"))

    def cells(self, kind, **values):
        """The points' numbers of each cell of a kind that has these values."""
        chosen = np.ones(len(self.mesh.cells_dict[kind]), bool)
        for name, value in values.items():
            chosen &= self.mesh.cell_data_dict[name][kind].ravel() == value
        return self.mesh.cells_dict[kind][chosen]

    def length(self, **values):
        """A joint counts once for each patch that ends in it."""
        ends = self.mesh.points[self.cells("line", **values)]
        return np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1).sum()

    def area(self, **values):
        """That of a cell which runs clockwise about the normal is negative."""
        quads = self.cells("quad", **values)
        x, normals = self.mesh.points[quads], self.mesh.point_data["normal"][quads].mean(axis=1)
        return (np.cross(x[:, 2] - x[:, 0], x[:, 3] - x[:, 1]) * normals).sum() / 2
