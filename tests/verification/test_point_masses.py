"""Connectors, point masses and mass properties through the Python package."""
import unittest

import numpy as np
from numpy.testing import assert_allclose

from embedding.package import rm

POINT, MASS, STIFFNESS = [2, 0.5, 0.3], 3, 5
INERTIA = np.array([[3, 0.1, 0.2], [0.1, 4, 0.3], [0.2, 0.3, 5]])


def mass_on_springs():
    """The plate has no density, and only hangs on the connector."""
    geometry = rm.Geometry()
    geometry.add_map([0, 1, 0, 1], lambda x, y: (x, y, 0))
    geometry.tag_side(0, rm.Side.R_MAX, 1)
    problem = rm.Problem(geometry)
    problem.set_material(rm.ALL, young=1e4, poisson=0.3)
    problem.set_thickness(rm.ALL, 0.1)
    problem.set_mesh(rm.ALL, 2, 2, 2)
    problem.add_connector(1, POINT, rm.Connector.DISTRIBUTING)
    problem.add_point_mass(POINT, MASS, INERTIA)
    problem.add_point_spring(POINT, rm.Support.CLAMPED, STIFFNESS)
    return problem


class PointMasses(unittest.TestCase):
    def test_the_springs_carry_the_weight(self):
        problem = mass_on_springs()
        problem.add_load(rm.Load.GRAVITY, rm.ALL, [0, 0, -2])
        solution = problem.solve()
        assert_allclose(solution.point_reaction(POINT), [[0, 0, 2 * MASS], [0, 0, 0]], atol=1e-8)
        assert_allclose(solution.eval(rm.Field.DISPLACEMENT, POINT), [0, 0, -2 * MASS / STIFFNESS], atol=1e-8)
        for found, given in zip(solution.mass_properties(), (MASS, POINT, INERTIA)):
            assert_allclose(found, given, rtol=1e-12)

    def test_the_participation_factors_make_up_the_mass_matrix(self):
        modes = mass_on_springs().solve_vibration(6)
        factors = np.array([mode.participation_factors() for mode in modes])
        zeros = np.zeros((3, 3))
        assert_allclose(factors.T @ factors, np.block([[MASS * np.eye(3), zeros], [zeros, INERTIA]]), atol=1e-7)
        assert_allclose(modes[0].effective_masses(), factors[0] ** 2)
