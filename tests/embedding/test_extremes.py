"""Extremes and strengths, as Python gives them."""
import pickle
import tempfile
import unittest
import warnings
from pathlib import Path

from numpy.testing import assert_allclose

from .package import rm


def strips(poisson):
    """Two unit squares in a row, clamped at x = 0 and pulled at x = 2 to a stress of 10."""
    geometry = rm.Geometry()
    for start in 0, 1:
        geometry.add_map([start, start + 1, 0, 1], lambda x, y: (x, y, 0))
    geometry.tag_side(0, rm.Side.R_MIN, 1)
    geometry.tag_side(1, rm.Side.R_MAX, 2)
    problem = rm.Problem(geometry)
    problem.set_material(rm.ALL, 2e5, poisson)
    problem.set_thickness(rm.ALL, 0.1)
    problem.add_support(1, rm.Support.CLAMPED)
    problem.add_load(rm.Load.EDGE_FORCE, 2, [1, 0, 0])
    problem.set_mesh(rm.ALL, 3, 4, 4)
    return problem


class Extremes(unittest.TestCase):
    def test_an_extreme_unpacks_as_its_value_and_place(self):
        extreme = strips(0).solve().extreme(rm.Field.DISPLACEMENT, 0)
        value, x = extreme
        assert_allclose([value, x[0]], [5e-5, 1])
        self.assertEqual((extreme.value, extreme.singular), (value, False))

    def test_only_a_stress_at_a_singular_point_warns(self):
        solution = strips(0.3).solve()
        with warnings.catch_warnings(record=True) as raised:
            warnings.simplefilter("always")
            self.assertFalse(solution.extreme(rm.Field.VON_MISES_TOP, 1).singular)
            self.assertFalse(solution.extreme(rm.Field.THICKNESS).singular)
            extreme = solution.extreme(rm.Field.VON_MISES_TOP)
        self.assertTrue(extreme.singular and pickle.loads(pickle.dumps(extreme)).singular)
        self.assertEqual([(entry.category, entry.filename) for entry in raised],
                         [(rm.SingularPointWarning, __file__)])

    def test_strengths_are_a_number_or_rows_of_five(self):
        problem = strips(0)
        ply = rm.Ply(thickness=0.05, young_1=2e5, young_2=1e4, poisson_12=0, shear_12=5e3, shear_13=5e3,
                     shear_23=5e3)
        problem.set_laminate(1, [ply, ply])
        problem.set_strengths(0, 40)
        problem.set_strengths(1, [[50, 1, 1, 1, 1], [20, 1, 1, 1, 1]])
        assert_allclose(problem.solve().eval(rm.Field.FAILURE_INDEX, [[0.5, 0.5, 0], [1.5, 0.5, 0]]), [0.25, 0.5])
        self.assertRaises(rm.ArgumentError, problem.set_strengths, 1, [[1, 1]] * 5)

    def test_the_vtk_file_has_the_failure_index_once_all_patches_do(self):
        problem = strips(0)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "strips.vtu"
            for patch in 0, 1:
                problem.set_strengths(patch, 40)
                problem.solve().write_vtk(path)
                self.assertEqual(b'Name="failure_index"' in path.read_bytes(), patch == 1)
