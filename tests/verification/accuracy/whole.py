"""Shapes of one untrimmed patch, and the surfaces that the other shapes are cut from."""
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy import cos, pi, sin, sqrt

from .shape import (LEFT, RIGHT, ROOT, TIP, Direction, End, Layout, Patch, Place, Random, Shape, around, between,
                    choose)

SIDES = (ROOT, TIP, LEFT, RIGHT)


@dataclass(frozen=True)
class Surface:
    """A height over the plane, for |x| and |y| up to 0.7."""
    name: str
    height: Place
    radius: float

    def over(self, plan: Place) -> Place:
        def place(r: Any, s: Any) -> Any:
            x, y = plan(r, s)
            return x, y, self.height(x, y)
        return place

    def rectangle(self, x0: float, x1: float, y0: float, y1: float) -> Place:
        return self.over(lambda r, s: (between(x0, x1, r), between(y0, y1, s)))

    def panel(self, width: float) -> Patch:
        return Patch(self.rectangle(-0.5, 0.5, -width / 2, width / 2), Direction(1), Direction(width), SIDES)


PLANE = Surface("plate", lambda x, y: 0 * x, np.inf)


def curved_surface(random: Random) -> Surface:
    radius = random.uniform(1.1, 3)
    surface: Surface = choose(
        random, Surface("vault", lambda x, y: sqrt(radius**2 - y * y) - radius, radius),
        Surface("cap", lambda x, y: sqrt(radius**2 - x * x - y * y) - radius, radius),
        Surface("saddle", lambda x, y: (x * x - y * y) / (2 * radius), radius),
        Surface("hypar", lambda x, y: x * y / radius, radius))
    return surface


def any_surface(random: Random) -> Surface:
    return PLANE if random.random() < 0.55 else curved_surface(random)


def panel(name: str, place: Place, width: float, radius: float = np.inf, layout: Layout = Layout.PANEL) -> Shape:
    return Shape(f"whole {name}", layout, [Patch(place, Direction(1), Direction(width), SIDES)], width, radius)


def plate(random: Random) -> Shape:
    width = random.uniform(0.3, 1)
    name, skew, taper = choose(random, ("plate", 0, 0), ("skew plate", random.uniform(0.2, 0.7), 0),
                               ("tapered plate", 0, random.uniform(0.3, 0.6)))
    return panel(name, lambda r, s: (r + skew * width * s, width * (s - 0.5) * (1 - taper * r), 0), width)


def curved_panel(random: Random) -> Shape:
    surface, width = curved_surface(random), random.uniform(0.5, 1)
    return panel(surface.name, surface.panel(width).place, width, surface.radius)


def deep_panel(random: Random) -> Shape:
    """A part of a cylinder or a cone."""
    angle, radius = random.uniform(1, 2.6), random.uniform(0.3, 0.5)
    name, taper = choose(random, ("cylinder panel", 0), ("cone panel", random.uniform(0.3, 0.6)))

    def place(r: Any, s: Any) -> Any:
        distance = radius * (1 - taper * r)
        return r, distance * sin(angle * (s - 0.5)), distance * cos(angle * (s - 0.5))
    patch = Patch(place, Direction(1, straight=True), Direction(angle * radius), SIDES)
    return Shape(f"whole {name}", Layout.PANEL, [patch], angle * radius, radius * (1 - taper / 2))


def twisted_strip(random: Random) -> Shape:
    twist, width = random.uniform(0.4, pi / 2), random.uniform(0.08, 0.3)
    return panel("twisted strip",
                 lambda r, s: (r, width * (s - 0.5) * cos(twist * r), width * (s - 0.5) * sin(twist * r)),
                 width, 1 / twist, Layout.BEAM)


def narrow_strip(random: Random) -> Shape:
    width, radius = random.uniform(0.03, 0.1), random.uniform(0.6, 2)
    if random.random() < 0.35:
        return panel("narrow arch", lambda r, s: (radius * sin((r - 0.5) / radius), width * s,
                                                  radius * cos((r - 0.5) / radius)), width, radius, Layout.BEAM)
    return panel("narrow strip", PLANE.panel(width).place, width, layout=choose(random, Layout.PANEL, Layout.BEAM))


def revolved(profile: Callable[[Any], Any], tags: tuple[int, int], circle: Direction,
             last: End = End.LAYER) -> Patch:
    """The profile gives the radius and the height, from 0 to 1."""
    def place(r: Any, s: Any) -> Any:
        radius, height = profile(s)
        return radius * cos(2 * pi * r), radius * sin(2 * pi * r), height
    start, middle, end = (complex(*profile(s)) for s in (0.0, 0.5, 1.0))
    meridian = Direction(abs(end - start), (End.LAYER, last), straight=bool(np.isclose(middle, (start + end) / 2)))
    return Patch(place, circle, meridian, (0, 0, *tags))


def dome_profile(base: float, angle: float, level: float = 0) -> Callable[[Any], Any]:
    radius = base / sin(angle)
    return lambda s: (radius * sin(angle * (1 - s)), level + radius * (cos(angle * (1 - s)) - cos(angle)))


def tube(random: Random) -> Shape:
    radius = random.uniform(0.2, 0.45)
    name, taper, waist = choose(random, ("cylinder", 0, 0), ("cone", random.uniform(0.3, 0.6), 0),
                                ("cooling tower", 0.2, random.uniform(0.4, 0.9)))
    wall = revolved(lambda s: (radius * (1 - taper * s - waist * s * (1 - s)), s), (ROOT, TIP), around(radius))
    return Shape(f"whole {name}", Layout.RING, [wall], 2 * radius, radius * (1 - taper / 2), fibres=(0, 0, 1))


def dome(random: Random) -> Shape:
    angle = random.uniform(0.4, 1.4)
    wall = revolved(dome_profile(0.5, angle), (ROOT, 0), around(0.5), End.SMOOTH)
    return Shape("whole dome", Layout.RING, [wall], 1, 0.5 / sin(angle), fibres=None)
