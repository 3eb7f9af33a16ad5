"""The demo, and its VTK files as meshio reads them."""
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import meshio
import numpy as np
from numpy.testing import assert_allclose

BUILD = Path(os.environ.get("BUILD", "build"))


class Demo(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        with tempfile.TemporaryDirectory() as folder:
            cls.output = subprocess.check_output([BUILD / "examples/paper_shells", folder], text=True)
            cls.names = sorted(os.listdir(folder))
            cls.roof = meshio.read(Path(folder) / "roof.vtu")

    def test_it_prints_the_converged_values(self):
        computed = [float(line.split()[2]) for line in self.output.splitlines()[1:]]
        assert_allclose(computed, [-0.301897, -9.349e-5, 5.05298e-4], rtol=1.2e-3)
        self.assertEqual(self.names, ["flower.vtu", "paraboloid.vtu", "roof.vtu"])

    def test_the_cells_cover_the_surface_and_face_its_normal(self):
        points, quads = self.roof.points, self.roof.cells_dict["quad"]
        assert_allclose(np.hypot(points[:, 0], points[:, 2]), 25, rtol=1e-13)
        areas = np.cross(points[quads[:, 2]] - points[quads[:, 0]], points[quads[:, 3]] - points[quads[:, 1]]) / 2
        along_normal = np.sum(areas * self.roof.point_data["normal"][quads[:, 0]], axis=1)
        assert_allclose(along_normal.sum(), 25 * np.radians(80) * 50, rtol=1e-4)

    def test_the_fields_agree_with_each_other(self):
        def assert_same(found, expected):
            """The fields have single precision."""
            assert_allclose(found, expected, rtol=0, atol=1e-6 * abs(expected).max())

        data = {name: values.astype(float) for name, values in self.roof.point_data.items()}
        assert_allclose(data["displacement"][:, 2].min(), -0.301897, rtol=1.2e-3)
        assert_same(np.cross(data["rotation"], data["normal"]), data["difference_vector"])
        for face, sign in (("top", 1), ("bottom", -1)):
            stress = data["effective_normal_force"] / 0.25 + sign * 6 * data["moment"] / 0.25**2
            assert_same(data[f"stress_{face}"], stress)
            trace = stress[:, ::4].sum(axis=1)
            assert_same(data[f"von_mises_{face}"].ravel(), np.sqrt(1.5 * (stress**2).sum(axis=1) - trace**2 / 2))
        for principal, field in (("principal_moments", "moment"), ("principal_forces", "normal_force")):
            assert_same(data[principal].sum(axis=1), data[field][:, ::4].sum(axis=1))
            self.assertTrue((data[principal][:, 0] >= data[principal][:, 1]).all())
        shear = data["shear_force"]
        assert_same(np.cross(data["normal"], np.cross(shear, data["normal"])), shear)
