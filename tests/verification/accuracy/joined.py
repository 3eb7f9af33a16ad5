"""Shapes of several patches. Where a user's side ends inside a face, the whole patches split that face."""
from dataclasses import replace
from typing import Any

import numpy as np

from embedding.package import rm

from .shape import LEFT, RIGHT, ROOT, TIP, Direction, End, Layout, Patch, Random, Shape, around, between, choose
from .whole import PLANE, Surface, any_surface, dome_profile, revolved, tube


def wall(start: complex, end: complex, factor: float = 1) -> Patch:
    """Runs along x, between two points y + iz of a cross-section."""
    def place(r: Any, s: Any) -> Any:
        point = between(start, end, s)
        return r, point.real, point.imag
    return Patch(place, Direction(1), Direction(abs(end - start)), (ROOT, TIP, 0, 0), factor)


def walls(*corners: complex, factor: float = 1) -> list[Patch]:
    return [wall(start, end, factor) for start, end in zip(corners, corners[1:])]


def beam(name: str, whole: list[Patch], faces: list[Patch] | None = None) -> Shape:
    return Shape(f"joined {name}", Layout.BEAM, whole, min(patch.along_s.length for patch in whole), faces=faces)


def folded(random: Random) -> Shape:
    b, h = random.uniform(0.15, 0.35), 1j * random.uniform(0.12, 0.3)
    name, corners = choose(random, ("angle", (h, 0, b)), ("channel", (h, 0, b, b + h)),
                           ("Z section", (-b / 2, 0, h, h + b / 2)),
                           ("folded roof", (0, b + h / 2, 2 * b, 3 * b + h / 2)),
                           ("box", (0, h, b + h, b, 0)), ("trapezoid box", (0, h - b / 4, h + 1.25 * b, b, 0)))
    return beam(name, walls(*corners))


def flanged(random: Random) -> Shape:
    """A T or an I, whose web meets the flanges off their middles."""
    left, right = random.uniform(0.08, 0.16, 2) * [-1, 1]
    height, factor = 1j * random.uniform(0.15, 0.3), choose(random, 1, 1.5)
    name, levels = choose(random, ("T section", [height]), ("I section", [0, height]))
    whole, faces = [wall(0, height)], [wall(0, height)]
    for level in levels:
        whole += walls(level + left, level, level + right, factor=factor)
        faces += walls(level + left, level + right, factor=factor)
    return beam(name, whole, faces)


def rib(surface: Surface, line: Any, height: float, along: Direction, tags: tuple[int, int]) -> Patch:
    """Stands on a line, which gives x and y from 0 to 1."""
    def place(r: Any, s: Any) -> Any:
        x, y = line(r)
        return x, y, surface.height(x, y) + height * s
    return Patch(place, along, Direction(height), (*tags, 0, 0))


def ribbed(random: Random) -> Shape:
    """One rib from end to end, along the face's parameter lines or askew of them."""
    surface, width, height = any_surface(random), random.uniform(0.5, 0.9), random.uniform(0.06, 0.12)
    offset, slope = width * random.uniform(-0.15, 0.15), width * choose(random, 0, random.uniform(0.1, 0.3))

    def line(r: Any) -> Any:
        return r - 0.5, offset + slope * (r - 0.5)
    left = surface.over(lambda r, s: (r - 0.5, between(-width / 2, line(r)[1], s)))
    right = surface.over(lambda r, s: (r - 0.5, between(line(r)[1], width / 2, s)))
    web = rib(surface, line, height, Direction(1), (ROOT, TIP))
    whole = [Patch(left, Direction(1), Direction(width / 2), (ROOT, TIP, LEFT, 0)),
             Patch(right, Direction(1), Direction(width / 2), (ROOT, TIP, 0, RIGHT)), web]
    return Shape(f"joined {surface.name} with a {'skew ' if slope else ''}rib", Layout.PANEL, whole, 2 * height,
                 surface.radius, [surface.panel(width), web], thinnest=1e-4 if surface is PLANE else 5e-4)


def short_rib(random: Random) -> Shape:
    """A rib that ends inside a plate."""
    width, height = random.uniform(0.5, 0.8), random.uniform(0.08, 0.14)
    x, y = random.uniform(0, 0.3), width * random.uniform(-0.15, 0.15)
    behind, ahead = Direction(x + 0.5, (End.LAYER, End.SHARP)), Direction(0.5 - x, (End.SHARP, End.LAYER))
    web = rib(PLANE, lambda r: (between(-0.5, x, r), y), height, behind, (ROOT, 0))
    whole = [replace(web, along_s=Direction(height, (End.SHARP, End.LAYER)))]
    for x0, x1, along, ends in (-0.5, x, behind, (ROOT, 0)), (x, 0.5, ahead, (0, TIP)):
        whole += [Patch(PLANE.rectangle(x0, x1, -width / 2, y), along, Direction(width / 2, (End.LAYER, End.SHARP)),
                        (*ends, LEFT, 0)),
                  Patch(PLANE.rectangle(x0, x1, y, width / 2), along, Direction(width / 2, (End.SHARP, End.LAYER)),
                        (*ends, 0, RIGHT))]
    return Shape("joined plate with a short rib", Layout.PANEL, whole, 2 * height, faces=[PLANE.panel(width), web])


def staggered(random: Random) -> Shape:
    """One smooth panel from three patches, of which two share one side of the third."""
    surface, width = any_surface(random), random.uniform(0.5, 1)
    x, y = random.uniform(-0.25, 0.25), width * random.uniform(-0.3, 0.3)
    parts = [((-0.5, x, -width / 2, width / 2), (ROOT, 0, LEFT, RIGHT)),
             ((x, 0.5, -width / 2, y), (0, TIP, LEFT, 0)),
             ((x, 0.5, y, width / 2), (0, TIP, 0, RIGHT))]
    faces = [Patch(surface.rectangle(*box), Direction(box[1] - box[0]), Direction(box[3] - box[2]), tags)
             for box, tags in parts]
    return Shape(f"joined {surface.name} of staggered patches", Layout.PANEL, [surface.panel(width)], width,
                 surface.radius, faces)


def tank(random: Random) -> Shape:
    """A cylinder under a dome, or under a cone with an opening."""
    radius, height, rise = random.uniform(0.3, 0.45), random.uniform(0.5, 0.8), random.uniform(0.4, 1)
    circle = around(radius)
    name, roof = choose(random, ("dome", revolved(dome_profile(radius, rise, height), (0, 0), circle, End.SMOOTH)),
                        ("cone", revolved(lambda s: (radius * (1 - 0.7 * s), height + 0.7 * radius * rise * s),
                                          (0, TIP), circle)))
    whole = [revolved(lambda s: (radius, height * s), (ROOT, 0), circle), roof]
    return Shape(f"joined tank under a {name}", Layout.RING, whole, radius, radius, fibres=None)


def twisted_seam(random: Random) -> Shape:
    """A tube of two courses, whose seams do not line up."""
    shape, share, turn = tube(random), random.uniform(0.3, 0.7), random.uniform(0.1, 0.4)
    whole = shape.whole[0]
    faces = [replace(whole, place=lambda r, s: whole.place(r, share * s), tags=(0, 0, ROOT, 0)),
             replace(whole, place=lambda r, s: whole.place(r + turn, between(share, 1, s)), tags=(0, 0, 0, TIP))]
    return replace(shape, name=shape.name.replace("whole", "joined") + " of two courses", faces=faces)


def nozzle(random: Random) -> Shape:
    """A pipe that stands in the hole of a trimmed disc."""
    radius, height = random.uniform(0.12, 0.25), random.uniform(0.2, 0.5)
    circle = around(0.3)
    pipe = revolved(lambda s: (radius, height * s), (0, TIP), circle)
    disc = revolved(lambda s: (between(0.5, radius, s), 0), (ROOT, 0), circle)

    def finish(geometry: rm.Geometry) -> None:
        points = np.array([(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)])
        for hole, size in (False, 0.5), (True, radius):
            geometry.add_loop(0, hole, 2, [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4], 0.5 + size / 1.2 * points,
                              1 / np.hypot(*points.T))
        geometry.tag_boundary(lambda at: ROOT * (np.hypot(at.x[:, 0], at.x[:, 1]) > 0.4))
    stock = Patch(PLANE.rectangle(-0.6, 0.6, -0.6, 0.6), Direction(1.2), Direction(1.2))
    return Shape("joined pipe on a trimmed disc", Layout.RING, [disc, pipe], 0.5 - radius, radius, [stock, pipe],
                 finish, fibres=None)
