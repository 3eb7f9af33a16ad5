"""The parts of `make accuracy`: its two forms of each shape, its references, its cache and its verdict."""
import tempfile
import unittest
from dataclasses import replace
from pathlib import Path

import numpy as np

from .accuracy import models, references, report, whole
from .accuracy.references import Errors


def outcome(error, stop="TOLERANCE_MET"):
    return report.Outcome(0, 1, 1, stop, 1e-4, Errors(error, None, None), Errors(0, None, None))


def square_plate():
    """Hard simply supported, and thin enough for Kirchhoff's theory."""
    return models.Model(0, whole.panel("plate", whole.PLANE.panel(1).place, 1), models.Analysis.VIBRATION, modes=1,
                        thickness=1e-3, poisson=0.3, ply_angles=(), supports="HHHH", foundation=0, load=None)


class AccuracyTest(unittest.TestCase):
    def test_both_forms_of_a_shape_have_one_area(self):
        for number in range(len(models.SHAPES)):
            shape = models.model(number).shape
            if shape.faces:
                with self.subTest(shape.name):
                    ratio = shape.user_geometry().area() / shape.whole_geometry().area()
                    self.assertAlmostEqual(ratio, 1, delta=1e-5)

    def test_a_reference_has_naviers_frequency(self):
        plate = square_plate()
        squared = np.pi**2 * models.YOUNG * plate.thickness**2 / (12 * (1 - plate.poisson**2) * models.DENSITY)
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        reference = references.reference(plate, folder)
        self.assertAlmostEqual(reference.answer.values[0] / squared, 1, delta=2e-5)
        self.assertEqual(references.reference(plate, folder), reference)  # with the very same seconds

    def test_the_cache_follows_the_recipe(self):
        plate = square_plate()
        narrower = whole.panel("plate", whole.PLANE.panel(0.9).place, 1)
        variants = [plate, square_plate(), replace(plate, supports="SSSS"), replace(plate, shape=narrower)]
        self.assertEqual(len({references.cache_file(variant, Path()) for variant in variants}), 3)

    def test_the_verdict(self):
        sound = [outcome(9e-4)] * 19
        for last, count in (outcome(1.9e-3), 0), (outcome(2.1e-3), 1), (outcome(0.1, "SIZE_LIMIT"), 0):
            self.assertEqual(len(report.failures([*sound, last], 1e-3)), count)
        self.assertEqual(len(report.failures([*sound, outcome(1.1e-3), outcome(1.1e-3)], 1e-3)), 1)
