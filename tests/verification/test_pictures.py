"""What the files, the triangles, the plots and the summaries show of a geometry and of a solution."""
import io
import sys
import tempfile
import unittest
import warnings
from pathlib import Path
from unittest import mock

import meshio
import numpy as np
from numpy.testing import assert_allclose

from embedding.outside import ROOT
from embedding.package import rm

from .drawn import FREE_EDGE, JOINT, Drawn


def tee():
    """A flange with a hole, a web that ends 1e-4 below it, and a loose plate."""
    geometry = rm.Geometry()
    geometry.add_map([0, 2, -1, 1], lambda x, y: (x, y, 0))
    geometry.add_map([0, 2, -0.5, -1e-4], lambda x, z: (x, 0, z))
    geometry.add_map([3, 4, 0, 1], lambda x, y: (x, y, 0))
    geometry.add_bound(lambda x, y, z: 0.04 - (x - 1)**2 - (y - 0.5)**2)
    geometry.tag_boundary(lambda at: 7 * ((at.x[:, 0] < 1e-9) & (at.x[:, 1] > 0.3)))
    return geometry


def named_mount(names):
    """The tutorial's part, with these names, in STEP's notation, for its first faces."""
    text = (ROOT / "examples/mount.step").read_text()
    for name in names:
        text = text.replace("ADVANCED_FACE(''", f"ADVANCED_FACE('{name}'", 1)
    geometry = rm.Geometry()
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "named.step").write_text(text)
        geometry.read(Path(folder, "named.step"))
    return geometry


def cantilever(young=1e7):
    geometry = rm.Geometry()
    geometry.add_map([0, 2, 0, 1], lambda x, y: (x, y, 0))
    geometry.tag_side(0, rm.Side.R_MIN, 1)
    problem = rm.Problem(geometry)
    problem.set_material(rm.ALL, young, 0, 1)
    problem.set_thickness(rm.ALL, 0.1)
    problem.add_support(1, rm.Support.CLAMPED)
    problem.add_load(rm.Load.PRESSURE, rm.ALL, 1)
    problem.set_mesh(rm.ALL, 4, 2, 1)
    return problem


def written(solution):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "solution.vtu")
        solution.write_vtk(path)
        return meshio.read(path), path.stat().st_size


class GeometryFile(unittest.TestCase):
    def test_it_has_the_patches_joints_free_edges_and_tags(self):
        drawn = Drawn(tee())
        assert_allclose([drawn.area(patch=k) for k in range(3)], [4 - 0.04 * np.pi, 0.9998, 1], rtol=5e-4)
        assert_allclose(drawn.area(body=1), 1)
        assert_allclose(drawn.length(patch=0, edge=FREE_EDGE), 8 + 0.4 * np.pi, rtol=5e-4)
        assert_allclose([drawn.length(edge=JOINT), drawn.length(patch=1, edge=JOINT)], 2)
        assert_allclose(drawn.length(tag=7), 0.7)
        assert_allclose(drawn.mesh.cell_data_dict["gap"]["line"].max(), 1e-4, rtol=1e-5)

    def test_normals_are_those_that_the_solve_takes(self):
        geometry = rm.Geometry()
        geometry.add_map([0, 1, 0, 1], lambda x, y: (x, y, 0))
        geometry.add_map([0, 1, 1, 2], lambda y, x: (x, y, 0))
        for orient, second in (False, -1), (True, 1):
            geometry.orient_normals(orient)
            drawn = Drawn(geometry)
            assert_allclose(drawn.mesh.point_data["normal"][drawn.cells("quad", patch=1), 2], second)
            assert_allclose(drawn.area(), 2)

    def test_a_patch_with_a_drawn_line_keeps_its_number(self):
        geometry = tee()
        geometry.add_line(0, lambda x, y, z: x + 0.2 * y - 0.4, 9)
        drawn = Drawn(geometry)
        assert_allclose([drawn.area(patch=k) for k in range(3)], [4 - 0.04 * np.pi, 0.9998, 1], rtol=5e-4)
        assert_allclose(drawn.length(tag=9, edge=JOINT), 2 * np.hypot(2, 0.4))

    def test_names_stay_text(self):
        markup = '"/><DataArray a="]]>&amp; <!-- %s%n <AppendedData'
        geometry = named_mount([markup, r"l\X2\00E4\X0\nge''s", r"a\X2\FFFF0001\X0\b"])
        names = {int(value[0]): name for name, value in Drawn(geometry).mesh.field_data.items()}
        self.assertRegex(names[0], r"^0: mount/")
        self.assertEqual([names[0].endswith(markup), names[1].endswith("/länge's")], [True, True])
        self.assertRegex(names[2], "/a\ufffd.?b$")

    def test_a_level_set_has_its_tags(self):
        geometry = rm.Geometry()
        geometry.add_level_set([-1.2, 1.2, -1.2, 1.2, 0, 1], lambda x, y, z: x**2 + y**2 - 1)
        geometry.tag_boundary(lambda at: 3 * (at.x[:, 2] < 0.5))
        drawn = Drawn(geometry)
        assert_allclose([drawn.area(), drawn.length(tag=3), drawn.length(tag=0)], 2 * np.pi, rtol=2e-3)

    def test_a_small_face_of_a_large_surface_is_drawn_in_full(self):
        geometry = rm.Geometry()
        geometry.add_nurbs((1, 1), (2, 2), [0, 0, 1, 1], [0, 0, 1, 1], [[0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 0]])
        corners = 0.3 + 2e-3 * np.array([[0, 0], [1, 0], [0, 1], [0, 0]])
        geometry.add_loop(0, False, 1, [0, 0, 1, 2, 3, 3], corners)
        assert_allclose(Drawn(geometry).area(), 2e-6, rtol=1e-3)


class SolutionFile(unittest.TestCase):
    def test_a_file_takes_under_450_bytes_an_unknown(self):
        geometry = rm.Geometry()
        geometry.add_map([0, 2, 0, 1], lambda x, y: (x, y, 0))
        geometry.add_bound(lambda x, y, z: 0.04 - (x - 1)**2 - (y - 0.5)**2)
        problem = rm.Problem(geometry)
        problem.set_material(rm.ALL, 1, 0.3)
        problem.set_thickness(rm.ALL, 0.1)
        problem.add_foundation(rm.ALL, 1, 1)
        problem.set_mesh(rm.ALL, 2, 82, 44)
        solution = problem.solve()
        self.assertLess(written(solution)[1], 450 * solution.get(rm.Result.UNKNOWNS))

    def test_values_past_single_precision_keep_their_size(self):
        for young in 1e-40, 1e7, 1e60:
            with warnings.catch_warnings(action="ignore", category=rm.LargeDeflectionWarning):
                sag = written(cantilever(young).solve())[0].point_data["displacement"][:, 2].max()
            assert_allclose(sag * young, 2 * 12e3 + 2 * 24, rtol=1e-6)

    def test_the_triangles_have_the_files_points_and_any_field(self):
        solution = cantilever().solve()
        surface = solution.triangles(rm.Field.MOMENT)
        assert_allclose(surface.x, written(solution)[0].points)
        assert_allclose(surface.param, surface.x[:, :2], atol=1e-12)
        assert_allclose(surface.values[:, 0, 0], -(2 - surface.x[:, 0])**2 / 2, atol=1e-7)
        self.assertEqual(set(surface.corners.ravel()), set(range(len(surface.patch))))
        assert_allclose(solution.triangles(rm.Field.FORCE_RESIDUAL).values, 0, atol=1e-5)
        self.assertRaises(rm.ArgumentError, solution.triangles, 999)


class GeometryPlot(unittest.TestCase):
    def setUp(self):
        from matplotlib import pyplot
        pyplot.switch_backend("agg")
        self.addCleanup(pyplot.close, "all")

    def colours(self, axes):
        """How many pixels have the side of the normal's blue, the other side's sand, and the first tag's red."""
        axes.get_legend().set_visible(False)
        axes.figure.canvas.draw()
        red, green, blue = np.asarray(axes.figure.canvas.buffer_rgba(), int)[..., :3].T
        return (blue > red + 30).sum(), ((red > blue + 40) & (green > blue + 30)).sum(), (red > green + 150).sum()

    def test_it_shows_numbers_sides_and_tags_from_any_view(self):
        axes = tee().plot([0, 2])
        self.assertEqual([text.get_text() for text in axes.texts], ["0", "2"])
        self.assertEqual([text.get_text() for text in axes.get_legend().texts][2:], ["free edge", "tag 7"])
        front, back, tagged = self.colours(axes)
        self.assertTrue(front > 5000 and back == 0 and tagged > 50)
        axes.view_init(elev=-30)
        front, back, tagged = self.colours(axes)
        self.assertTrue(front < 500 and back > 5000 and tagged > 50)

    def test_a_name_is_no_formula(self):
        axes = named_mount(["$x^{$"]).plot([0], names=True)
        self.assertTrue(axes.texts[0].get_text().endswith("/$x^{$"))
        axes.figure.canvas.draw()

    def test_a_closed_surface_has_no_lines(self):
        geometry = rm.Geometry()
        geometry.add_level_set([-1.2, 1.2] * 3, lambda x, y, z: x**2 + y**2 + z**2 - 1)
        geometry.plot().figure.savefig(io.BytesIO())

    def test_bad_input_is_named(self):
        geometry = tee()
        for patches in [3], [-1], []:
            self.assertRaisesRegex(rm.ArgumentError, "from 0 to 2", geometry.plot, patches)
        self.assertRaisesRegex(rm.ArgumentError, "no patch", rm.Geometry().plot)
        with mock.patch.dict(sys.modules, matplotlib=None):
            self.assertRaisesRegex(ImportError, "needs matplotlib", geometry.plot)


class Summaries(unittest.TestCase):
    def test_a_geometry_is_summed_up_without_its_callbacks(self):
        geometry = rm.Geometry()
        self.assertEqual(repr(geometry), "<Geometry: empty>")
        geometry.add_map([0, 2, 0, 1], lambda x, y: (x, y, 0))
        geometry.add_bound(lambda x, y, z: 1 / 0)
        self.assertEqual(repr(geometry), "<Geometry: 1 patch, within 2 x 1 x 0>")

    def test_a_problem_counts_the_calls_that_succeed(self):
        problem = cantilever()
        problem.add_point_force([2, 0, 0], [0, 0, 1])
        self.assertRaises(rm.ArgumentError, problem.add_support, 5, rm.Support.CLAMPED)
        self.assertEqual(repr(problem), "<Problem: 1 patch, 1 support, 2 loads, given mesh>")
        problem.clear_loads()
        problem.set_tolerance(0.01)
        self.assertEqual(repr(problem), "<Problem: 1 patch, 1 support, 0 loads, tolerance 0.01>")

    def test_a_solution_tells_its_kind(self):
        problem = cantilever()
        self.assertRegex(repr(problem.solve()), r"^<Solution: static, energy 0\.0009632, \d+ unknowns>$")
        self.assertRegex(repr(problem.solve_vibration(1)[0]), r"mode of vibration, frequency 12\.7\d+")
        self.assertRegex(repr(problem.solve_step(None, 0.25)), r"step to time 0\.25, energy")
        problem.add_point_force([2, 0.5, 0], [-1, 0, 0])
        self.assertRegex(repr(problem.solve_buckling(1)[0]), r"buckling mode, load factor 5\d\d\.")
        problem.keep_mesh(problem.solve())
        self.assertRegex(repr(problem), "given mesh>$")

    def test_closed_and_unmade_handles_have_one_too(self):
        problem = cantilever()
        for handle in tee(), problem.solve(), problem, rm.Problem.__new__(rm.Problem):
            if vars(handle):
                handle.close()
            self.assertEqual(repr(handle), f"<{type(handle).__name__}: closed>")
