"""A shell's shape, twice: as a user gives it, and as whole patches whose meshes match and can be graded."""
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from embedding.package import rm

Array = NDArray[np.float64]
Random = np.random.Generator
Place = Callable[[Any, Any], Any]

# Tags. A panel has all four sides; a ring or a beam has a root and perhaps a tip.
ROOT, TIP, LEFT, RIGHT, CUT = range(1, 6)

Layout = Enum("Layout", "PANEL RING BEAM")
# What a mesh must resolve at one end of a direction: nothing, a convex corner, a boundary layer, or a notch's root.
End = Enum("End", "SMOOTH CORNER LAYER SHARP")


@dataclass(frozen=True)
class Direction:
    """One direction of a patch. Sides with equal directions get equal knots."""
    length: float
    ends: tuple[End, End] = (End.LAYER, End.LAYER)
    closed: bool = False
    straight: bool = False  # along the straight lines of a cylinder or a cone, where waves are long


@dataclass(frozen=True)
class Patch:
    """A map of the unit square, with a tag or 0 for each side in the order of rm.Side."""
    place: Place
    along_r: Direction
    along_s: Direction
    tags: tuple[int, int, int, int] = (0, 0, 0, 0)
    thickness_factor: float = 1.0

    def positions(self, r: Array, s: Array) -> Array:
        return np.asarray(np.stack(np.broadcast_arrays(*self.place(r, s)), axis=-1), dtype=float)


@dataclass(frozen=True)
class Shape:
    """A shape that is about 1 long. With no `faces` and no `finish`, the user gives the whole patches."""
    name: str
    layout: Layout
    whole: list[Patch]
    width: float  # of the narrowest wall
    radius: float = np.inf  # the least radius of curvature
    faces: list[Patch] | None = None
    finish: Callable[[rm.Geometry], None] | None = None  # adds trims, level sets and their tags
    fibres: tuple[float, float, float] | None = (1, 0, 0)  # nowhere normal to the shell
    thinnest: float = 1e-4

    def user_patches(self) -> list[Patch]:
        return self.whole if self.faces is None else self.faces

    def user_geometry(self) -> rm.Geometry:
        geometry = rm.Geometry()
        for patch in self.user_patches():
            add_patch(geometry, patch)
        if self.finish:
            self.finish(geometry)
        tag_sides(geometry, self.user_patches())
        return geometry

    def whole_geometry(self) -> rm.Geometry:
        geometry = rm.Geometry()
        for patch in self.whole:
            add_patch(geometry, patch)
        tag_sides(geometry, self.whole)
        return geometry

    def has_tag(self, tag: int) -> bool:
        return any(tag in patch.tags for patch in self.whole)


def between(a: Any, b: Any, share: Any) -> Any:
    return a + (b - a) * share


def choose(random: Random, *options: Any) -> Any:
    return options[random.integers(len(options))]


def add_patch(geometry: rm.Geometry, patch: Patch) -> None:
    """Adds a bilinear patch as NURBS, which is exact and spares the search of a map."""
    corners = patch.positions(np.array([0., 1, 0, 1]), np.array([0., 0, 1, 1]))
    r, s = 0.37, 0.71
    bilinear = between(between(corners[0], corners[1], r), between(corners[2], corners[3], r), s)
    if np.allclose(patch.positions(np.array(r), np.array(s)), bilinear, rtol=0, atol=1e-13):
        geometry.add_nurbs((1, 1), (2, 2), [0, 0, 1, 1], [0, 0, 1, 1], corners)
    else:
        geometry.add_map([0, 1, 0, 1], patch.positions)


def tag_sides(geometry: rm.Geometry, patches: list[Patch]) -> None:
    for number, patch in enumerate(patches):
        for side, tag in zip(rm.Side, patch.tags):
            if tag:
                geometry.tag_side(number, side, tag)


def around(radius: float) -> Direction:
    return Direction(2 * np.pi * radius, (End.SMOOTH, End.SMOOTH), closed=True)
