"""Adjoints and gradients from Python."""
import unittest
import warnings

import numpy as np
from numpy.testing import assert_allclose

from .package import rm


def clamped_square():
    geometry = rm.Geometry()
    geometry.add_nurbs((1, 1), (2, 2), [0, 0, 1, 1], [0, 0, 1, 1], [[0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 0]])
    geometry.tag_boundary(lambda at: 1)
    problem = rm.Problem(geometry)
    problem.set_material(rm.ALL, young=1e4, poisson=0.3, density=2)
    problem.set_thickness(rm.ALL, 0.1)
    problem.set_mesh(rm.ALL, 3, 3, 3)
    problem.add_support(1, rm.Support.CLAMPED)
    return problem


class Gradients(unittest.TestCase):
    def test_samples_chain_to_the_parameters_of_a_callable(self):
        problem = clamped_square()
        problem.set_thickness_fn(rm.ALL, lambda at: 0.1 + 0.05 * at.x[:, 0])
        adjoint = problem.solve_adjoint(problem.solve(), rm.Response.MASS)
        points, gradient = adjoint.thickness_samples(), adjoint.gradient(rm.Design.THICKNESS_SAMPLES)
        assert_allclose(adjoint.get(rm.Result.RESPONSE), 0.25)
        assert_allclose([gradient.sum(), gradient @ points.x[:, 0], *adjoint.gradient()], [2, 1, 2], rtol=1e-9)
        self.assertEqual(adjoint.gradient(rm.Design.PLY_ANGLES).size, 0)

    def test_an_adjoint_keeps_the_callables_that_its_gradient_calls(self):
        problem = clamped_square()
        problem.add_load_fn(rm.Load.GRAVITY, rm.ALL, lambda at: [0, 0, -1])
        adjoint = problem.solve_adjoint(problem.solve(), rm.Response.DISPLACEMENT, [[0.5, 0.5, 0], [0, 0, 1]])
        before = adjoint.gradient()
        problem.clear_loads()
        del problem
        np.testing.assert_array_equal(adjoint.gradient(), before)

    def test_the_hosts_solver_serves_an_adjoint_on_the_factors_of_its_state(self):
        changes = []

        def solve_densely(system):
            changes.append(system.changed)
            upper = np.zeros((system.size, system.size))
            upper[system.rows, system.columns] = system.values
            return np.linalg.solve(upper + np.triu(upper, 1).T, system.right_hand_sides.T).T

        gradients = []
        for solver in None, solve_densely:
            problem = clamped_square()
            problem.set_solver_fn(solver)
            problem.add_load(rm.Load.GRAVITY, rm.ALL, [0, 0, -1])
            solution = problem.solve()
            changes.clear()
            gradients.append(problem.solve_adjoint(solution, rm.Response.ENERGY).gradient())
        assert_allclose(*gradients, rtol=1e-9)
        self.assertEqual(set(changes), {False})

    def test_only_the_adjoints_own_warning_is_raised(self):
        problem = clamped_square()
        modes = problem.solve_vibration(2)
        with warnings.catch_warnings(record=True) as raised:
            warnings.simplefilter("always")
            for mode in modes:
                problem.solve_adjoint(mode, rm.Response.EIGENVALUE)
        self.assertEqual([(w.category, w.filename) for w in raised], [(rm.RepeatedEigenvalueWarning, __file__)])

    def test_bad_requests_raise(self):
        problem = clamped_square()
        solution = problem.solve()
        with self.assertRaisesRegex(rm.ArgumentError, "it must have 6"):
            problem.solve_adjoint(solution, rm.Response.DISPLACEMENT, [0, 0, 0])
        with self.assertRaisesRegex(rm.ArgumentError, "no adjoint"):
            solution.gradient()
        with self.assertRaisesRegex(rm.ArgumentError, "no patch 3"):
            problem.solve_adjoint(solution, rm.Response.MASS).gradient(patch=3)
