"""Trimmed patches and level sets, each with the same shell made of whole patches. Plans are complex numbers."""
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy import cos, exp, pi, sin

from embedding.package import rm

from .shape import (CUT, LEFT, RIGHT, ROOT, TIP, Direction, End, Layout, Patch, Random, Shape, around, between,
                    choose)
from .whole import Surface, any_surface, curved_surface

# A level set cannot be graded, so thinner ones take too long for a routine check.
THINNEST_LEVEL_SET = 1e-3
# The rings of patches round a cut are askew of a curved shell's layers, and too dear for thinner walls.
THINNEST_CURVED_CUT = 5e-4


@dataclass(frozen=True)
class Line:
    start: complex
    end: complex

    def __call__(self, share: Any) -> Any:
        return between(self.start, self.end, share)

    def controls(self) -> list[tuple[complex, float]]:
        """The points and weights of quadratic pieces, less the last point."""
        return [(self.start, 1), (self(0.5), 1)]


@dataclass(frozen=True)
class Arc:
    centre: complex
    radius: float
    first: float
    last: float

    def __call__(self, share: Any) -> Any:
        return self.centre + self.radius * exp(1j * between(self.first, self.last, share))

    def controls(self) -> list[tuple[complex, float]]:
        """As for a line, in two pieces."""
        weight = cos((self.last - self.first) / 4)
        shoulders = [between(self.centre, self(share), 1 / weight) for share in (0.25, 0.75)]
        return [(self(0), 1), (shoulders[0], weight), (self(0.5), 1), (shoulders[1], weight)]


Curve = Line | Arc


def polygon(*corners: complex) -> list[Curve]:
    return [Line(start, end) for start, end in zip(corners, corners[1:] + corners[:1])]


def add_loop(geometry: rm.Geometry, curves: list[Curve], width: float, hole: bool) -> None:
    """Trims a panel of this width."""
    controls = [control for curve in curves for control in curve.controls()]
    points, weights = map(np.array, zip(*controls, controls[0]))
    pieces = len(controls) // 2
    knots = [0, *np.repeat(np.arange(pieces + 1), 2), pieces]
    geometry.add_loop(0, hole, 2, knots, np.c_[np.real(points), np.imag(points) / width] + 0.5, weights)


def ruled(surface: Surface, left: Any, right: Any) -> Any:
    """Runs along the two curves with r, and from the right one to the left with s."""
    def plan(r: Any, s: Any) -> Any:
        point = between(right(r), left(r), s)
        return point.real, point.imag
    return surface.over(plan)


def rim(width: float) -> list[tuple[Curve, int]]:
    """A panel's sides with their tags, anticlockwise from that at the greatest x."""
    half = 0.5j * width
    return list(zip(polygon(0.5 - half, 0.5 + half, -0.5 + half, -0.5 - half), (TIP, RIGHT, ROOT, LEFT)))


def fan(surface: Surface, cut: list[Curve], sides: list[tuple[Curve, int]], corner: End) -> list[Patch]:
    """A patch between each curve of a cut and the side that faces it."""
    depth = max(abs(curve(0.5) - side(0.5)) for curve, (side, _) in zip(cut, sides))
    across = Direction(depth, (End.LAYER, End.SHARP if corner is End.SHARP else End.LAYER))
    return [Patch(ruled(surface, curve, side), Direction(abs(side(1) - side(0)), (corner, corner)), across,
                  (0, 0, tag, CUT)) for curve, (side, tag) in zip(cut, sides)]


def cut_panel(name: str, surface: Surface, width: float, whole: list[Patch], cut: list[Curve] | Arc) -> Shape:
    """A panel less a loop, or less a circle that is given as a bound."""
    def finish(geometry: rm.Geometry) -> None:
        if isinstance(cut, Arc):
            geometry.add_bound(lambda x, y, z: cut.radius**2 - abs(x + 1j * y - cut.centre)**2)
        else:
            add_loop(geometry, cut, width, hole=True)
        geometry.tag_boundary(lambda at: np.full(len(at.x), CUT))
    return Shape(f"trimmed {surface.name} with {name}", Layout.PANEL, whole, width / 2, surface.radius,
                 [surface.panel(width)], finish, thinnest=1e-4 if surface.radius == np.inf else THINNEST_CURVED_CUT)


def round_hole(random: Random) -> Shape:
    surface, width = any_surface(random), random.uniform(0.6, 1)
    centre = complex(random.uniform(-0.1, 0.1), width * random.uniform(-0.08, 0.08))
    radius = width * random.uniform(0.05, 0.25)
    cut: list[Curve] = [Arc(centre, radius, (k - 0.5) * pi / 2, (k + 0.5) * pi / 2) for k in range(4)]
    whole = fan(surface, cut, rim(width), End.CORNER)
    return cut_panel("a hole", surface, width, whole, choose(random, cut, Arc(centre, radius, 0, 2 * pi)))


def slot(random: Random) -> Shape:
    surface, width = any_surface(random), random.uniform(0.6, 1)
    end, radius = random.uniform(0.1, 0.25), random.uniform(0.015, 0.06)
    middle = 1j * width * random.uniform(-0.1, 0.1)
    tip, root = Arc(middle + end, radius, -pi / 2, pi / 2), Arc(middle - end, radius, pi / 2, 3 * pi / 2)
    cut: list[Curve] = [tip, Line(tip(1), root(0)), root, Line(root(1), tip(0))]
    return cut_panel("a slot", surface, width, fan(surface, cut, rim(width), End.CORNER), cut)


def window(random: Random) -> Shape:
    surface, width = any_surface(random), random.uniform(0.6, 1)
    x0, x1 = random.uniform(0.08, 0.25, 2) * [-1, 1]
    y0, y1 = 1j * width * random.uniform(0.08, 0.25, 2) * [-1, 1]
    cut = polygon(x1 + y0, x1 + y1, x0 + y1, x0 + y0)
    return cut_panel("a window", surface, width, fan(surface, cut, rim(width), End.SHARP), cut)


def notch(random: Random) -> Shape:
    """A half circle out of the side at the least y."""
    surface, width = any_surface(random), random.uniform(0.5, 0.8)
    centre, radius = complex(random.uniform(-0.15, 0.15), -width / 2), width * random.uniform(0.1, 0.35)
    angles = pi * np.array([0, 0.28, 0.72, 1])
    cut: list[Curve] = [Arc(centre, radius, first, last) for first, last in zip(angles, angles[1:])]
    first, middle, last = fan(surface, cut, rim(width), End.CORNER)
    whole = [replace(first, along_r=Direction(width, (End.LAYER, End.CORNER)), tags=(LEFT, 0, TIP, CUT)), middle,
             replace(last, along_r=Direction(width, (End.CORNER, End.LAYER)), tags=(0, LEFT, ROOT, CUT))]
    return cut_panel("a notch", surface, width, whole, Arc(centre, radius, 0, 2 * pi))


def tag_nearest(geometry: rm.Geometry, bounds: dict[int, Any]) -> None:
    """Gives each point the tag of the bound that is nearest to zero there."""
    tags = np.array(list(bounds))
    geometry.tag_boundary(lambda at: tags[np.argmin([abs(bound(*at.x.T)) for bound in bounds.values()], axis=0)])


def bounded(name: str, layout: Layout, surface: Surface, whole: Patch, bounds: dict[int, Any],
            level_set: bool) -> Shape:
    """The part of a surface within the bounds, which are listed by their tags."""
    def finish(geometry: rm.Geometry) -> None:
        if level_set:
            geometry.add_level_set([-0.6, 0.6, -0.6, 0.6, -0.43, 0.37], lambda x, y, z: z - surface.height(x, y))
        for bound in bounds.values():
            geometry.add_bound(bound)
        tag_nearest(geometry, bounds)
    stock = Patch(surface.rectangle(-0.6, 0.6, -0.6, 0.6), Direction(1.2), Direction(1.2))
    shape = Shape(f"trimmed {surface.name} {name}", layout, [whole], whole.along_s.length, surface.radius, [stock],
                  finish)
    if level_set:
        return replace(shape, name=f"level set {surface.name} {name}", faces=[], thinnest=THINNEST_LEVEL_SET)
    return shape


def half_plane(side: Curve) -> Any:
    """Keeps what lies to the left of a side."""
    return lambda x, y, z: -((x + 1j * y - side(0)) / (side(1) - side(0))).imag


def quadrilateral(random: Random, level_set: bool = False) -> Shape:
    surface, width = curved_surface(random) if level_set else any_surface(random), random.uniform(0.5, 0.85)
    corners = [side(0) + complex(*random.uniform(-0.08, 0.08, 2)) for side, _ in rim(width)]
    tip, right, root, left = polygon(*corners)
    whole = Patch(ruled(surface, Line(right(1), right(0)), left), Direction(1), Direction(width),
                  (ROOT, TIP, LEFT, RIGHT))
    bounds = {TIP: half_plane(tip), RIGHT: half_plane(right), ROOT: half_plane(root), LEFT: half_plane(left)}
    return bounded("with skew sides", Layout.PANEL, surface, whole, bounds, level_set)


def oval(random: Random, level_set: bool = False) -> Shape:
    """An ellipse in plan, with or without a round hole off its centre."""
    surface, minor = curved_surface(random) if level_set else any_surface(random), random.uniform(0.35, 0.5)
    hole = Arc(random.uniform(0, 0.1), choose(random, 0, 1, 1) * random.uniform(0.1, 0.2), 0, 2 * pi)
    place = ruled(surface, hole, lambda r: 0.5 * cos(2 * pi * r) + 1j * minor * sin(2 * pi * r))
    bounds = {ROOT: lambda x, y, z: (x / 0.5)**2 + (y / minor)**2 - 1}
    if not hole.radius:
        whole = Patch(place, around(0.55), Direction(0.5, (End.LAYER, End.SMOOTH)), (0, 0, ROOT, 0))
        return bounded("oval", Layout.RING, surface, whole, bounds, level_set)
    bounds[TIP] = lambda x, y, z: hole.radius**2 - abs(x + 1j * y - hole.centre)**2
    whole = Patch(place, around(0.55), Direction(0.5 - hole.radius), (0, 0, ROOT, TIP))
    return bounded("annulus", Layout.RING, surface, whole, bounds, level_set)


def mitred_pipe(random: Random, level_set: bool = False) -> Shape:
    radius, slope = random.uniform(0.25, 0.4), random.uniform(0.2, 0.6)
    bounds = {ROOT: lambda x, y, z: -z, TIP: lambda x, y, z: z - 0.7 - slope * x}

    def pipe(height: Any) -> Any:
        return lambda r, s: (radius * cos(2 * pi * r), radius * sin(2 * pi * r), s * height(cos(2 * pi * r)))

    def finish(geometry: rm.Geometry) -> None:
        if level_set:
            geometry.add_level_set([-0.5, 0.5, -0.5, 0.5, -0.07, 1.03], lambda x, y, z: x * x + y * y - radius**2)
            geometry.add_bound(bounds[ROOT])
        geometry.add_bound(bounds[TIP])
        tag_nearest(geometry, bounds)
    whole = Patch(pipe(lambda c: 0.7 + slope * radius * c), around(radius), Direction(0.8, straight=True),
                  (0, 0, ROOT, TIP))
    shape = Shape("trimmed mitred pipe", Layout.RING, [whole], 2 * radius, radius,
                  [Patch(pipe(lambda c: 1), around(radius), Direction(1))], finish, (0, 0, 1))
    if level_set:
        return replace(shape, name="level set mitred pipe", faces=[], thinnest=THINNEST_LEVEL_SET)
    return shape


def level_set(random: Random) -> Shape:
    shape: Shape = choose(random, quadrilateral, oval, mitred_pipe)(random, level_set=True)
    return shape
