"""The formats that the Python package reads itself, and the example that solves any file."""
import json
import sys
import tempfile
import types
import unittest
import warnings
from pathlib import Path

import meshio
import numpy as np
from numpy.testing import assert_allclose
from scipy import interpolate

from .outside import numbers, run
from .package import LOCATION, rm

# A quarter of the unit cylinder, 2 long, with the arc along the first parameter.
HALF = 0.5**0.5
GISMO = f"""
<?xml version="1.0" encoding="UTF-8"?>
<xml>
<!-- <Geometry type="TensorBSpline2"> Straße </Geometry> -->
<Geometry type="TensorNurbs2">
<Basis type="TensorNurbsBasis2"><Basis type="TensorBSplineBasis2">
<Basis type="BSplineBasis" index="1"><KnotVector degree="1">0 0 1 1</KnotVector></Basis>
<Basis type="BSplineBasis" index="0"><KnotVector degree="2">0 0 0 1 1 1</KnotVector></Basis>
</Basis><weights>1 {HALF} 1 1 {HALF} 1</weights></Basis>
<coefs geoDim="3">1 0 0  1 1 0  0 1 0  1 0 2  1 1 2  0 1 2</coefs>
</Geometry>
</xml>
"""
SURFACE = {"degree_u": 2, "degree_v": 1, "knotvector_u": [0, 0, 0, 1, 1, 1], "knotvector_v": [0, 0, 1, 1],
           "control_points": {"points": [[1, 0, 0], [1, 0, 2], [1, 1, 0], [1, 1, 2], [0, 1, 0], [0, 1, 2]],
                              "weights": [1, 1, HALF, HALF, 1, 1]}}
GEOMDL = json.dumps({"shape": {"type": "surface", "count": 1, "data": [SURFACE]}}, indent=1)


def gismo_squares(sides, multipatch=""):
    """A square of each side, with its place in the list as its id. One with no side cannot be used."""
    basis = '<Basis><KnotVector degree="1">0 0 1 1</KnotVector></Basis>'
    squares = [f'<Geometry type="TensorBSpline2" id="{k}"><Basis>{basis}{basis}</Basis>'
               f'<coefs geoDim="3">0 0 {k} {a} 0 {k} 0 {a} {k} {a} {a} {k}</coefs></Geometry>'
               for k, a in enumerate(sides)]
    return "\n".join(["<xml>", *squares, multipatch, "</xml>"])


def multipatch(kind, ids):
    return f'<MultiPatch parDim="2" id="0"><patches type="{kind}">{ids}</patches></MultiPatch>'


def geopdes_squares(sides):
    return f"2 {len(sides)}\n" + "".join(
        f"1 1\n2 2\n0 0 1 1\n0 0 1 1\n0 {a} 0 {a}\n0 0 {a} {a}\n1 1 1 1\n" for a in sides)


def geomdl_squares(sides):
    data = [{"degree_u": 1, "degree_v": 1, "knotvector_u": [0, 0, 1, 1], "knotvector_v": [0, 0, 1, 1],
             "control_points": {"points": [[0, 0], [0, a], [a, 0], [a, a]]}} for a in sides]
    return json.dumps({"shape": {"data": data}})


def skipping():
    geometry = rm.Geometry()
    geometry.skip_bad_faces()
    return geometry


class Readers(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.path = self.folder / "Schäle.DAT"

    def read(self, text, encoding="utf-8", geometry=None):
        geometry = geometry or rm.Geometry()
        self.path.write_bytes(text.encode(encoding))
        geometry.read(self.path)
        return geometry

    def test_files_as_people_save_them_give_the_same_area(self):
        for text in GISMO, GEOMDL:
            for encoding in "utf-8", "utf-8-sig", "utf-16", "cp1252":
                for line_end in "\n", "  \r\n":
                    assert_allclose(self.read(text.replace("\n", line_end), encoding).area(), np.pi, rtol=1e-10)

    def test_a_file_cut_anywhere_is_refused(self):
        for text in GISMO.strip(), GEOMDL:
            for length in range(1, len(text), 7):
                with self.assertRaisesRegex(rm.FileError, r"line \d"):
                    self.read(text[:length])

    def test_what_is_wrong_or_not_read_is_named(self):
        for text, error, words in [
                (GISMO.replace("0 1 2<", "0 1<"), rm.FileError, "17 numbers"),
                (GISMO.replace("0 0 1 1<", "0 1 0 1<"), rm.FileError, "line 5.*knot 2"),
                (GISMO.replace("<xml>", '<!DOCTYPE x [<!ENTITY a "b">]><xml>'), rm.FileError, "entities"),
                (GISMO.replace("TensorNurbs2", "THBSpline2"), rm.UnsupportedError, "THBSpline2"),
                (GISMO.replace("<xml>", "<xml><TrimSurface/>"), rm.UnsupportedError, "trimmed"),
                (GEOMDL.replace('"count": 1', '"count": 2'), rm.FileError, "count"),
                (GEOMDL.replace('"degree_v"', '"trims": [1], "degree_v"'), rm.UnsupportedError, "trim")]:
            with self.assertRaisesRegex(error, words):
                self.read(text)

    def test_a_failed_read_adds_nothing(self):
        geometry = self.read(GISMO)
        with self.assertRaisesRegex(rm.FileError, "surface 1"):
            self.read(json.dumps({"shape": {"data": [SURFACE, {**SURFACE, "knotvector_v": [0, 1, 0, 1]}]}}),
                      geometry=geometry)
        self.assertEqual(geometry.survey(rm.Survey.PATCHES), 1)

    def test_whole_numbers_may_be_written_as_reals(self):
        reals = {**SURFACE, "degree_u": 2.0, "degree_v": 1.0, "size_u": 3.0, "size_v": 2e0}
        gismo = GISMO.replace('="1">', '="1.0">').replace('geoDim="3"', 'geoDim="3."')
        for text in json.dumps({"shape": {"count": 1.0, "data": [reals]}}), gismo:
            assert_allclose(self.read(text).area(), np.pi, rtol=1e-10)
        for degree in 1.5, float("nan"), float("inf"), "1":
            with self.assertRaisesRegex(rm.FileError, "must be whole"):
                self.read(json.dumps({"shape": {"data": [{**SURFACE, "degree_v": degree}]}}))

    def test_comments_may_precede_the_declaration(self):
        commented = "<!-- one\n---- two -->\n<!-- <?xml three?> -->" + GISMO
        assert_allclose(self.read(commented).area(), np.pi, rtol=1e-10)
        with self.assertRaisesRegex(rm.FileError, "line 7.*knot 2"):
            self.read(commented.replace("0 0 1 1<", "0 1 0 1<"))

    def test_a_multipatch_chooses_and_orders_the_patches(self):
        for listed, area in ("", 30), (multipatch("id_range", "1 2"), 13), (multipatch("id_index", "3 0"), 17):
            geometry = self.read(gismo_squares([1, 2, 3, 4], listed))
            assert_allclose(geometry.area(), area)
        geometry.add_loop(0, False, 1, [0, 0, 1, 2, 3, 3], [[0, 0], [1, 0], [0, 1], [0, 0]])
        assert_allclose(geometry.area(), 16 / 2 + 1)
        with self.assertWarnsRegex(rm.SkippedFaceWarning, "first MultiPatch"):
            geometry = self.read(gismo_squares([1, 2], multipatch("id_index", 1) + multipatch("id_index", 0)))
        assert_allclose(geometry.area(), 4)
        for kind, ids, words in [("id_range", "1 999999999", "id 2"), ("id_range", "1 0", "a first and a last"),
                                 ("id_index", "0 0", "once"), ("id_index", "0.5", "whole"), ("all", "0", "range")]:
            with self.assertRaisesRegex(rm.FileError, f"line 4, <MultiPatch>.*{words}"):
                self.read(gismo_squares([1, 2], multipatch(kind, ids)))

    def test_a_bad_face_is_named_or_skipped_in_every_format(self):
        for squares, name in (gismo_squares, "line 3"), (geomdl_squares, "surface 1"), (geopdes_squares, "patch 2"):
            with self.assertRaisesRegex(rm.GeometryError, f"{name}.*no area"):
                self.read(squares([2, 0]))
            with self.assertRaisesRegex(rm.GeometryError, "none of its faces.*no area"):
                self.read(squares([0, 0]), geometry=skipping())
            with self.assertRaisesRegex(rm.FileError, "line"):
                self.read(squares([2, 2])[:-9], geometry=skipping())
            with self.assertWarnsRegex(rm.SkippedFaceWarning, f"^skipped face: .*DAT.*{name}.*no area") as caught:
                geometry = self.read(squares([2, 0]), geometry=skipping())
            self.assertEqual(caught.filename, __file__)
            self.assertEqual([str(warning) for warning in geometry.warnings()], [str(caught.warning)])
            assert_allclose(geometry.area(), 4)

    def test_a_skipped_face_is_raised_once_by_read_and_by_each_solve(self):
        for squares in gismo_squares, geopdes_squares:
            with self.assertWarns(rm.SkippedFaceWarning):
                geometry = self.read(squares([2, 0]), geometry=skipping())
            geometry.tag_side(0, rm.Side.R_MIN, 1)
            problem = rm.Problem(geometry)
            with warnings.catch_warnings():
                warnings.simplefilter("error", rm.SkippedFaceWarning)
                self.read(squares([1]), geometry=geometry)
            problem.set_material(rm.ALL, 1e9, 0.3)
            problem.set_thickness(rm.ALL, 0.1)
            problem.set_mesh_size(2, 1)
            problem.add_support(1, rm.Support.CLAMPED)
            problem.add_load(rm.Load.PRESSURE, rm.ALL, 1)
            with self.assertWarns(rm.SkippedFaceWarning):
                self.assertEqual([type(warning) for warning in problem.solve().warnings()], [rm.SkippedFaceWarning])

    def test_a_skipped_trimmed_surface_is_not_read_untrimmed(self):
        text = gismo_squares([1, 2]).replace("<xml>\n", "<xml><TrimSurface>").replace("\n", "</TrimSurface>", 1)
        with self.assertWarnsRegex(rm.SkippedFaceWarning, "trimmed"):
            assert_allclose(self.read(text, geometry=skipping()).area(), 4)

    def test_spline_objects_become_patches(self):
        x, y = np.linspace(0, 2, 6), np.linspace(0, 1, 5)
        r, s = np.meshgrid(x, y, indexing="ij")
        fit = [interpolate.RectBivariateSpline(x, y, values) for values in (r, 3 * s, 4 * s, 0.75 * r)]
        like_geomdl = types.SimpleNamespace(**SURFACE, ctrlpts=SURFACE["control_points"]["points"],
                                            weights=SURFACE["control_points"]["weights"])
        for surface, area in (SURFACE, np.pi), (like_geomdl, np.pi), (fit[3], 2.5), (fit[:3], 10):
            geometry = rm.Geometry()
            geometry.add_spline(surface)
            assert_allclose(geometry.area(), area, rtol=1e-10)

    def test_the_example_carries_a_files_weight(self):
        self.read(GISMO)
        output = self.folder / "out.vtu"
        printed = numbers(run(sys.executable, "examples/python/self_weight.py", self.path, "z=0", output,
                              "--thickness", 0.01, **LOCATION))
        self.assertLess(printed["error_estimate"], 1e-3)
        assert_allclose(printed["reaction_z"], 2700 * 9.81 * 0.01 * np.pi, rtol=1e-7)
        mesh = meshio.read(output)
        edge, tag = (mesh.point_data[name].ravel() for name in ("edge", "tag"))
        x, y, z = mesh.points.T
        self.assertTrue(np.array_equal(edge == 1, np.minimum.reduce([x, y, z, 2 - z]) < 1e-12))
        self.assertTrue((z[tag == 1] == 0).all() and (tag[(z == 0) & (x * y > 0)] == 1).all())
