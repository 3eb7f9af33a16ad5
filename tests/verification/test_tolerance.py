"""The default tolerance on the thicker shells of the zoo, against a fine graded mesh."""
import unittest

import numpy as np
from numpy.testing import assert_allclose

from embedding.package import rm

from .zoo import SHELLS, locally_loaded_vault


class Tolerance(unittest.TestCase):
    def test_the_error_is_under_the_tolerance(self):
        """A fifth of the tolerance is kept back for the fine mesh's own error."""
        for make in SHELLS:
            with self.subTest(shell=make.__name__):
                problem = make(0.02)
                solution = problem.solve()
                self.assertEqual(solution.get(rm.Result.STOP), rm.Stop.TOLERANCE_MET)
                self.assertEqual(solution.warnings(), [])
                problem.set_mesh_size(4, 0.05 if make is locally_loaded_vault else 0.09)
                problem.set_grading(7)
                assert_allclose(solution.get(rm.Result.ENERGY), problem.solve().get(rm.Result.ENERGY), rtol=8e-4)

    def test_a_part_that_bends_with_little_energy_is_within_a_loose_tolerance_too(self):
        """Half of a steel dome with an oculus and a door, under its weight. The door's lintel deflects the most.
        The reference is CalculiX's, extrapolated from three meshes, and good to 0.8%."""
        geometry = rm.Geometry()
        geometry.add_map([-np.pi / 2, np.pi / 2, 0, np.arccos(0.15)],
                         lambda a, b: (10 * np.cos(a) * np.cos(b), 10 * np.sin(a) * np.cos(b), 10 * np.sin(b)))
        geometry.add_bound(lambda x, y, z: np.minimum(np.minimum(1.5 - x, 3.5 - z), y - 5))
        geometry.tag_side(0, rm.Side.S_MIN, 1)
        for side in rm.Side.R_MIN, rm.Side.R_MAX:
            geometry.tag_side(0, side, 2)
        problem = rm.Problem(geometry)
        problem.set_material(rm.ALL, young=2.1e11, poisson=0.3, density=7850)
        problem.set_thickness(rm.ALL, 0.02)
        problem.add_support(1, rm.Support.CLAMPED)
        problem.add_support(2, rm.Support.SYMMETRY)
        problem.add_load(rm.Load.GRAVITY, rm.ALL, [0, 0, -9.81])
        problem.set_tolerance(1e-2)
        assert_allclose(problem.solve().extreme(rm.Field.DISPLACEMENT)[0], 1.4096e-3, rtol=0.025)
