"""Lines inside a face, section forces and fields on one patch, as Python gives them."""
import gc
import tempfile
import unittest
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose

from .package import rm


def strip():
    """Two unit squares in a row, clamped at x = 0. The first has a skew line with the tag 2."""
    geometry = rm.Geometry()
    for start in 0, 1:
        geometry.add_map([start, start + 1, 0, 1], lambda x, y: (x, y, 0))
    geometry.tag_side(0, rm.Side.R_MIN, 1)
    geometry.add_line(0, lambda x, y, z: x - 0.75 * y - 0.125, tag=2)
    gc.collect()
    problem = rm.Problem(geometry)
    problem.set_material(rm.ALL, 2e5, 0.3)
    problem.set_thickness(0, 0.2)
    problem.set_thickness(1, 0.1)
    problem.add_support(1, rm.Support.CLAMPED)
    problem.set_mesh(rm.ALL, 3, 3, 3)
    return problem


class Lines(unittest.TestCase):
    def test_the_two_sides_of_a_line_add_up_to_its_load(self):
        problem = strip()
        problem.add_load(rm.Load.EDGE_FORCE, 2, [0, 0, 4])
        problem.add_load(rm.Load.PRESSURE, 1, 1)
        solution = problem.solve()
        assert_allclose(solution.section_force(2, side=1), [[0, 0, -1], [-0.5, 1.5, 0]], atol=1e-7)
        assert_allclose(solution.section_force(2, 0, -1), [[0, 0, 6], [3, -4, 0]], atol=1e-7)
        with self.assertRaisesRegex(rm.ArgumentError, "two sides"):
            solution.section_force(2)

    def test_a_field_is_read_on_either_side_of_a_joint(self):
        solution = strip().solve()
        on_joint = np.array([[1, 0.2, 0], [1, 0.9, 0]])
        assert_allclose(solution.eval_patch(rm.Field.THICKNESS, 0, on_joint), [0.2, 0.2])
        assert_allclose(solution.eval_patch(rm.Field.THICKNESS, 1, on_joint), [0.1, 0.1])

    def test_the_vtk_file_has_the_users_patch_numbers(self):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "strip.vtu"
            strip().solve().write_vtk(path)
            arrays = rm._vtu.read_arrays(path)
        middles = arrays["position"][rm._vtu.cell_corners(arrays)].mean(axis=1)
        assert_allclose(arrays["patch"], middles[:, 0] > 1)

    def test_an_exception_in_a_lines_callback_comes_out(self):
        geometry = rm.Geometry()
        geometry.add_map([0, 1, 0, 1], lambda x, y: (x, y, 0))
        geometry.add_line(rm.ALL, lambda x, y, z: 1 // 0)
        self.assertRaises(ZeroDivisionError, rm.Problem, geometry)
