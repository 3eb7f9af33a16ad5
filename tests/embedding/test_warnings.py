"""The library's warnings, as Python raises them."""
import re
import unittest
import warnings
from concurrent.futures import ThreadPoolExecutor

from .outside import ROOT
from .package import rm


def cantilever(pressure):
    geometry = rm.Geometry()
    geometry.add_map([0, 1, 0, 0.2], lambda x, y: (x, y, 0.01 * y))
    geometry.tag_side(0, rm.Side.R_MIN, 1)
    problem = rm.Problem(geometry)
    problem.set_material(rm.ALL, 2e11, 0, 8000)
    problem.set_thickness(rm.ALL, 0.01)
    problem.add_support(1, rm.Support.SIMPLE | rm.Fix.RZ)
    problem.add_load(rm.Load.PRESSURE, rm.ALL, pressure)
    problem.set_mesh(0, 4, 2, 1)
    return problem


class Warnings(unittest.TestCase):
    def test_each_heading_has_a_category_and_a_row_in_the_manual(self):
        headings = re.findall(r'\[WARNING_\w+\] = "(.*)"', (ROOT / "lib/base/warnings.c").read_text())
        categories = {kind.heading: kind.__name__ for kind in rm.ShellWarning.__subclasses__()}
        self.assertCountEqual(headings + [rm.SingularPointWarning.heading], categories)
        rows = re.findall(r"^\| `([a-z ]+)` \| `(\w+)` \|", (ROOT / "docs/warnings.md").read_text(), re.M)
        self.assertEqual(dict(rows), categories)
        self.assertLessEqual(set(categories.values()), set(rm.__all__))

    def test_a_solve_raises_each_warning_once_at_the_callers_line(self):
        with warnings.catch_warnings(record=True) as raised:
            warnings.simplefilter("always")
            solution = cantilever(1e6).solve()
            cantilever(1).solve_vibration(3)
        self.assertEqual([entry.category for entry in raised],
                         [rm.ClampedRotationWarning, rm.LargeDeflectionWarning, rm.ClampedRotationWarning])
        self.assertEqual({entry.filename for entry in raised}, {__file__})
        self.assertEqual([str(found) for found in solution.warnings()],
                         [str(entry.message) for entry in raised[:2]])

    def test_a_geometrys_warnings_follow_its_changes_and_may_be_asked_by_many_threads(self):
        geometry = rm.Geometry()
        geometry.add_map([0, 1, 0, 1], lambda x, y: (x, y, 0))
        self.assertEqual(geometry.warnings(), [])
        geometry.add_bound(lambda x, y, z: 1 + 0 * x)
        with ThreadPoolExecutor(4) as pool:
            for found in pool.map(lambda _: geometry.warnings(), range(8)):
                self.assertEqual([type(warning) for warning in found], [rm.NotCheckedWarning])
                self.assertIn("leave no surface", str(found[0]))
