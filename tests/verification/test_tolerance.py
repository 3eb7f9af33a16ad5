"""The default tolerance on the thicker shells of the zoo, against a fine graded mesh."""
import unittest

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
