"""The default tolerance on cut surfaces, whose meshes cannot follow the boundary."""
import unittest

import numpy as np
from numpy.testing import assert_allclose

from embedding.package import rm

from .zoo import CLAMPED, DOWN, at_root, shell


def panel(*discs, rise=0):
    """2 by 1, without the discs (x, y, radius)."""
    geometry = rm.Geometry()
    geometry.add_map([0, 2, 0, 1], lambda x, y: (x, y, rise * (y - 0.5)**2))
    for disc in discs:
        geometry.add_bound(lambda x, y, z, c=disc: c[2]**2 - (x - c[0])**2 - (y - c[1])**2)
    return geometry


def at_ends(at):
    return abs(at.x[:, 0] - 1) > 1 - 1e-9


class CutTolerance(unittest.TestCase):
    def check_against_a_fine_mesh(self, problem):
        """Half of the tolerance is kept back for the fine mesh's own error."""
        solution = problem.solve()
        self.assertEqual(solution.get(rm.Result.STOP), rm.Stop.TOLERANCE_MET)
        problem.set_mesh_size(4, 0.025)
        assert_allclose(solution.get(rm.Result.ENERGY), problem.solve().get(rm.Result.ENERGY), rtol=5e-4)

    def test_a_small_notch(self):
        geometry = panel((0.72, 0.68, 0.14), (1.17, 0.97, 0.085), rise=-0.3)
        geometry.tag_boundary(at_ends)
        self.check_against_a_fine_mesh(shell(geometry, 0.1, {1: CLAMPED}, DOWN))

    def test_a_wide_hole_in_a_vault(self):
        geometry = panel((0.83, 0.55, 0.21), rise=0.5)
        geometry.tag_boundary(at_ends)
        self.check_against_a_fine_mesh(shell(geometry, 0.01, {1: rm.Support.SIMPLE}, DOWN))

    def test_a_slit_meets_the_tolerance_once_it_opens(self):
        """The given mesh is graded towards both tips, until its last span is a quarter of the slit's width."""
        geometry = panel(rise=0.2)
        corners = [(0.7, 0.3), (0.701, 0.3), (1.101, 0.7), (1.1, 0.7), (0.7, 0.3)]
        geometry.add_loop(0, True, 1, [0, 0, 1, 2, 3, 4, 4], corners)
        geometry.tag_boundary(at_root)
        problem = shell(geometry, 0.05, {1: CLAMPED}, DOWN)
        solution = problem.solve()
        self.assertEqual(solution.get(rm.Result.STOP), rm.Stop.TOLERANCE_MET)
        offsets = np.outer([-1, 1], 0.15 * 0.4**np.arange(8)).ravel()
        knots_x = np.sort([0.3, 1.6, *(0.7005 + offsets), *(1.1005 + offsets)])
        knots_y = np.sort([*(0.3 + offsets), *(0.7 + offsets)])
        problem.set_knots(0, 4, np.repeat(knots_x, 2), np.repeat(knots_y, 2))
        assert_allclose(solution.get(rm.Result.ENERGY), problem.solve().get(rm.Result.ENERGY), rtol=1e-3)

    def test_a_refusal_names_the_size_limit_that_kept_the_grid_coarse(self):
        geometry = rm.Geometry()
        geometry.add_level_set([-3.2, 3.2, -3.2, 3.2, -0.6, 0.6],
                               lambda x, y, z: (np.hypot(x, y) - 2)**2 + z * z - 0.25)
        problem = shell(geometry, 0.05, {}, pressure=lambda at: 1)
        problem.allow_rigid_motion()
        problem.set_size_limit(1000)
        with self.assertRaisesRegex(rm.GeometryError, "size limit of 1000 .* too fine for cells"):
            problem.solve()
