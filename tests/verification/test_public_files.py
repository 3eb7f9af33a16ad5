"""Shells from public CAD files, in the folder that RMSHELL_GEOMETRY names."""
import os
import unittest
import warnings
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose

from embedding.package import rm

FOLDER = os.environ.get("RMSHELL_GEOMETRY")
YOUNG, POISSON = 70e9, 0.3


def read(name):
    geometry = rm.Geometry()
    geometry.read(Path(FOLDER, name))
    return geometry


def shell(geometry, thickness):
    problem = rm.Problem(geometry)
    problem.set_material(rm.ALL, YOUNG, POISSON)
    problem.set_thickness(rm.ALL, thickness)
    return problem


@unittest.skipUnless(FOLDER, "RMSHELL_GEOMETRY is not set")
class PublicFiles(unittest.TestCase):
    def test_the_packages_own_formats_have_their_areas(self):
        for name, area in [("gismo/scordelis_lo_roof.xml", 1745.329252), ("gismo/T-beam.xml", 20),
                           ("gismo/quarter_hemisphere.xml", 157.0797255), ("gismo/teapot.xml", 52.88330309),
                           ("geomdl/surface.json", 6.283179876)]:
            assert_allclose(read(name).area(), area, rtol=1e-6, err_msg=name)

    def test_files_with_flags_odd_loops_and_folds_have_their_faces_and_areas(self):
        # The cube's area follows from its shape, and the ruled face is a square less a circular segment. The wing's
        # is by Gauss quadrature of its splines in SciPy. The others are OpenCASCADE's.
        segment = 0.625**2 * (np.arcsin(0.8) - 0.48)
        for name, faces, area, tolerance in [
                ("acis_dimpled_cube.igs", 34, 2173.25, 3e-6), ("nist_ruled.igs", 1, 1 - segment, 1e-6),
                ("goldfish_evtol_wing.igs", 93, 156791.8, 1e-5), ("nist_no_outer_loop.igs", 13, 873.363, 1e-5),
                ("occ_solid_with_flags.iges", 7, 4.549297, 1e-5), ("occ_propeller.iges", 22, 283817, 1e-4),
                ("occ_kcs_hull.iges", 55, 6.94210, 1e-4)]:
            geometry = read("iges/" + name)
            self.assertEqual(geometry.survey(rm.Survey.PATCHES), faces, name)
            assert_allclose(geometry.area(), area, rtol=tolerance, err_msg=name)

    def test_a_pressure_on_a_solid_leaves_no_net_force(self):
        for name in "occ_solid_with_flags.iges", "acis_dimpled_cube.igs":
            geometry = read("iges/" + name)
            size = np.ptp(geometry.box(), axis=1).max()
            problem = shell(geometry, size / 100)
            problem.add_foundation(rm.ALL, YOUNG / size / 1e6, YOUNG / size / 1e6)
            problem.add_load(rm.Load.PRESSURE, rm.ALL, 1)
            problem.set_mesh_size(2, size / 4)
            assert_allclose(problem.solve().reaction()[0], 0, atol=1e-4 * geometry.area(), err_msg=name)

    def test_shells_with_folds_carry_their_weight(self):
        for name, t, clamped in [("occ_kcs_hull.iges", 0.008, lambda at: at.x[:, 2] > 0.2),
                                 ("goldfish_evtol_wing.igs", 0.1, lambda at: abs(at.x[:, 1]) < 0.05)]:
            geometry = read("iges/" + name)
            geometry.tag_boundary(clamped)
            problem = shell(geometry, t)
            problem.add_support(1, rm.Support.CLAMPED)
            problem.add_load(rm.Load.AREA_FORCE, rm.ALL, [0, 0, -1])
            problem.set_mesh_size(2, np.ptp(geometry.box(), axis=1).max() / 5)
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", rm.ShellWarning)
                force = problem.solve().reaction()[0]
            assert_allclose(force, [0, 0, geometry.area()], atol=1e-4 * geometry.area(), err_msg=name)

    def test_a_rib_may_end_inside_a_face(self):
        path = Path(FOLDER).resolve().parent / "faults" / "gusset.iges"
        if not path.exists():
            self.skipTest(f"there is no {path}")
        geometry = read(path)
        assert_allclose(geometry.area(), 88000, rtol=1e-9)
        geometry.tag_boundary(lambda at: abs(at.x[:, 0]) < 1e-6)
        problem = rm.Problem(geometry)
        problem.set_material(rm.ALL, 210e3, POISSON, 7.85e-9)
        problem.set_thickness(rm.ALL, 6)
        problem.add_support(1, rm.Support.CLAMPED)
        problem.add_load(rm.Load.GRAVITY, rm.ALL, [0, -9810, 0])
        grid = np.stack(np.meshgrid(*[np.linspace(*ends, 13) for ends in geometry.box()]), axis=-1)
        largest = np.linalg.norm(problem.solve().eval(rm.Field.DISPLACEMENT, grid), axis=-1).max()
        assert_allclose(largest, 1.66e-3, rtol=1e-2)

    def test_rhinos_sphere_meets_its_closed_form_at_the_poles(self):
        geometry, t = read("iges/rhino_sphere.igs"), 0.01
        geometry.orient_normals()
        problem = shell(geometry, t)
        problem.allow_rigid_motion()
        problem.add_load(rm.Load.PRESSURE, rm.ALL, 1)
        solution, points = problem.solve(), np.vstack([np.eye(3), -np.eye(3), [[0.6, 0, 0.8]]])
        swell = (1 - POISSON) / (2 * YOUNG * t * (1 + t**2 / 12))
        assert_allclose(solution.eval(rm.Field.DISPLACEMENT, points), swell * points, atol=1e-6 * swell)
        assert_allclose(solution.eval(rm.Field.PRINCIPAL_FORCES, points), 0.5, rtol=1e-4)

    def test_a_thin_wing_whose_joints_spoil_the_locking_free_forces_is_solved_plain(self):
        geometry = read("iges/occ_goldfish_pav_wing.igs")
        geometry.tag_boundary(lambda at: abs(at.x[:, 1]) < 1e-3)
        problem = shell(geometry, 5e-4)
        problem.add_support(1, rm.Support.CLAMPED)
        problem.add_load(rm.Load.AREA_FORCE, rm.ALL, [0, 0, -1])
        problem.set_tolerance(0.1)
        solution = problem.solve()
        self.assertEqual(solution.get(rm.Result.STOP), rm.Stop.TOLERANCE_MET)
        assert_allclose(solution.reaction()[0], [0, 0, geometry.area()], atol=1e-6 * geometry.area())

    def test_the_wing_boxes_balance_and_settle(self):
        for name, span, t in ("goldfish_pegasus_wing.iges", 481, 0.2), ("occ_goldfish_pav_wing.igs", 4.3, 0.003):
            geometry = read("iges/" + name)
            geometry.tag_boundary(lambda at: abs(at.x[:, 1]) < 2e-4 * span)
            problem = shell(geometry, t)
            problem.add_support(1, rm.Support.CLAMPED)
            problem.add_load(rm.Load.AREA_FORCE, rm.ALL, [0, 0, -1])
            energies = []
            for degree, spans in (2, 20), (3, 40), (4, 60):
                problem.set_mesh_size(degree, span / spans)
                solution = problem.solve()
                assert_allclose(solution.reaction()[0], [0, 0, geometry.area()], atol=1e-6 * geometry.area())
                energies.append(solution.get(rm.Result.ENERGY))
            first, second = abs(np.diff(energies)) / energies[-1]
            self.assertLess(second, min(first / 2, 0.01), f"{name}: {energies}")
