"""The edges that tag_plane, tag_cylinder and tag_box find, by their lengths."""
import unittest

import numpy as np
from numpy.testing import assert_allclose

from embedding.package import rm

from .drawn import JOINT, Drawn

ORIGIN, X, Y, Z = (0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)


def of_maps(*maps):
    geometry = rm.Geometry()
    for domain, shape in maps:
        geometry.add_map(domain, shape)
    return geometry


def plate():
    return of_maps(([0, 2, 0, 1], lambda x, y: (x, y, 0)))


def outlined(degree, knots, points, weights=None):
    geometry = of_maps(([-4, 4, -4, 4], lambda x, y: (x, y, 0)))
    geometry.add_loop(0, False, degree, knots, points, weights)
    return geometry


def turned(points, angle):
    return np.asarray(points) @ [[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]]


class Planes(unittest.TestCase):
    def assert_tagged(self, geometry, point, normal, length, tolerance=1e-9, **options):
        geometry.tag_plane(point, normal, 5, **options)
        assert_allclose(Drawn(geometry).length(tag=5), length, atol=tolerance)

    def test_edges_that_end_on_a_plane_or_cross_it_stay_free(self):
        self.assert_tagged(plate(), ORIGIN, X, 1)
        self.assert_tagged(plate(), ORIGIN, X, 1, margin=0.05)
        self.assert_tagged(plate(), (1, 0, 0), X, 0)
        self.assert_tagged(plate(), ORIGIN, (0.01, 1, 0), 0)
        self.assert_tagged(plate(), (1, 0, 0), (0.01, 1, 0), 0)

    def test_a_circle_that_touches_a_plane_stays_free_wherever_it_starts(self):
        for angle in np.linspace(0, 0.1, 6):
            disc = of_maps(([0.5, 1, angle, angle + 2 * np.pi], lambda r, a: (r * np.cos(a), r * np.sin(a), 0)))
            self.assert_tagged(disc, X, X, 0)

    def test_a_straight_stretch_is_found_within_a_smooth_outline(self):
        points = [(-1, -1), (0, -1), (1, -1), (2, -1), (2, 0), (2, 1), (1, 1), (0, 1), (-1, 1), (-2, 1), (-2, 0),
                  (-2, -1), (-1, -1)]
        weights = 2 * [1, 1, 1, 0.5**0.5, 1, 0.5**0.5] + [1]
        stadium = outlined(2, [0, *np.repeat(range(7), 2), 6], turned(points, 0.4), weights)
        normal = [*turned([0, 1], 0.4), 0]
        self.assert_tagged(stadium, normal, normal, 2, tolerance=0.05)

    def test_a_side_ends_at_a_blunt_corner(self):
        points = turned([(-3, 0), (0, 0), (3, 0.5), (0, 2), (-3, 0)], 0.4)
        self.assert_tagged(outlined(1, [0, 0, 1, 2, 3, 4, 4], points), ORIGIN, [*turned([0, 1], 0.4), 0], 3, 0.015)

    def test_a_wavering_edge_is_tagged_from_end_to_end_at_any_scale(self):
        for scale in 1e-6, 1e3:
            wavy = of_maps(([0, 2, 0, 1], lambda x, y: (scale * (x + 4e-4 * np.sin(30 * y)), scale * y, 0)))
            self.assert_tagged(wavy, ORIGIN, X, scale, tolerance=1e-4 * scale)

    def test_the_margin_follows_the_joint_tolerance(self):
        for tolerance, length in (1e-6, 0), (1e-2, 1):
            geometry = plate()
            geometry.set_joint_tolerance(tolerance)
            self.assert_tagged(geometry, (1e-4 if length == 0 else 1e-2, 0, 0), X, length)

    def test_a_joint_counts_for_the_faces_that_leave_the_plane(self):
        def floor_with_fillet():
            return of_maps(([0, 1, 0, 1], lambda x, y: (x, y, 0)), ([1, 2, 0, 1], lambda x, y: (x, y, 0)),
                           ([0, 1.5, 0, 1], lambda a, y: (2 + 0.1 * np.sin(a), y, 0.1 - 0.1 * np.cos(a))))

        for joints, length in (True, 1), (False, 0):
            geometry = floor_with_fillet()
            geometry.tag_plane(ORIGIN, Z, 5, joints=joints)
            drawn = Drawn(geometry)
            assert_allclose([drawn.length(tag=5, edge=JOINT), drawn.length(tag=5, patch=2)], length, atol=1e-9)
            assert_allclose(drawn.length(tag=5), 5 + length)


class OtherShapes(unittest.TestCase):
    def test_a_cylinder_finds_a_hole_and_not_the_edge_that_touches_it(self):
        geometry = plate()
        geometry.add_bound(lambda x, y, z: 0.04 - (x - 1)**2 - (y - 0.5)**2)
        geometry.tag_cylinder((1, 0.5, 9), (0, 0, -3), 0.2, 1)
        geometry.tag_cylinder((1, 0.5, 0), Z, 0.5, 2)
        drawn = Drawn(geometry)
        assert_allclose([drawn.length(tag=1), drawn.length(tag=2)], [0.4 * np.pi, 0], rtol=2e-3)

    def test_a_pipe_of_two_halves_has_only_its_ends_on_its_cylinder(self):
        pipe = of_maps(*[([a, a + np.pi, 0, 3], lambda a, z: (np.cos(a), np.sin(a), z)) for a in (0, np.pi)])
        pipe.tag_cylinder(ORIGIN, Z, 1, 1)
        assert_allclose(Drawn(pipe).length(tag=1), 4 * np.pi, rtol=1e-3)

    def test_a_box_cuts_edges_exactly_and_lets_in_those_along_its_faces(self):
        for box, length in [([0.3, 0.4, 1e-5, 1e-5, 0, 0], 0.1), ([0, 0, -np.inf, np.inf, -1, 1], 1),
                            ([-1, 0.25, -1, 0.5, -1, 1], 0.75), ([2, 3, 1, 2, -1, 1], 0)]:
            geometry = plate()
            geometry.tag_box(box, 1)
            assert_allclose(Drawn(geometry).length(tag=1), length, atol=2e-5)

    def test_a_box_takes_joints_unless_told_not_to(self):
        for joints, length in (True, 2), (False, 0):
            geometry = of_maps(*[([x, x + 1, 0, 1], lambda x, y: (x, y, 0)) for x in (0, 1)])
            geometry.tag_box([0.5, 1.5, -1, 2, -1, 1], 1, joints=joints)
            drawn = Drawn(geometry)
            assert_allclose([drawn.length(tag=1, edge=JOINT), drawn.length(tag=1)], [length, 2 + length], atol=1e-9)

    def test_all_three_work_on_a_level_set(self):
        cone = rm.Geometry()
        cone.add_level_set([-2.3, 2.3, 0, 2.3, 1, 2], lambda x, y, z: x**2 + y**2 - z**2)
        cone.tag_plane(Z, Z, 1)
        cone.tag_cylinder(ORIGIN, Z, 2, 2)
        cone.tag_box([0, 9, 0, 0, 0, 1.5], 3)
        cone.tag_plane(Y, Y, 4)
        drawn = Drawn(cone)
        assert_allclose([drawn.length(tag=k) for k in (1, 2, 3, 4)], [np.pi, 2 * np.pi, 0.5**0.5, 0], rtol=1e-3)

    def test_bad_input_is_named(self):
        geometry = plate()
        for words, call, *arguments in [("normal", geometry.tag_plane, X, ORIGIN, 1),
                                        ("point", geometry.tag_plane, (0, np.nan, 0), X, 1),
                                        ("point", geometry.tag_plane, (0, 0), X, 1),
                                        ("tag is 0", geometry.tag_plane, X, X, 0),
                                        ("tag is 4294967297", geometry.tag_plane, X, X, 2**32 + 1),
                                        ("radius", geometry.tag_cylinder, X, X, -1, 1),
                                        ("ascending", geometry.tag_box, [1, 0] * 3, 1),
                                        ("no patch", rm.Geometry().tag_box, [0, 1] * 3, 1)]:
            self.assertRaisesRegex(rm.ArgumentError, words, call, *arguments)
        self.assertRaisesRegex(rm.ArgumentError, "margin", geometry.tag_plane, X, X, 1, margin=0)
