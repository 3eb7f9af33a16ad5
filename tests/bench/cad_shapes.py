"""Curves, faces and solids in gmsh's OpenCASCADE kernel, from which the CAD parts are put together."""
from collections.abc import Callable, Iterable, Sequence
from math import pi

import gmsh

CURVE, FACE, SOLID = 1, 2, 3

Point = Sequence[float]
Shape = list[tuple[int, int]]  # the dimension and the number of each entity

occ = gmsh.model.occ


def _points(points: Iterable[Point]) -> list[int]:
    return [occ.addPoint(*point) for point in points]


def _faces(shape: Shape) -> Shape:
    return [entity for entity in shape if entity[0] == FACE]


def _plane_face(curves: list[int]) -> Shape:
    return [(FACE, occ.addPlaneSurface([occ.addCurveLoop(curves)]))]


# ---- Curves

def polyline(*points: Point) -> Shape:
    corners = _points(points)
    return [(CURVE, occ.addLine(start, end)) for start, end in zip(corners, corners[1:])]


def arc(start: Point, centre: Point, end: Point) -> Shape:
    return [(CURVE, occ.addCircleArc(*_points([start, centre, end])))]


# ---- Faces

def polygon(*points: Point) -> Shape:
    corners = _points(points)
    return _plane_face([occ.addLine(start, end) for start, end in zip(corners, corners[1:] + corners[:1])])


def rectangle(x: float, y: float, length: float, width: float) -> Shape:
    """In the plane z = 0, as are the next two."""
    return [(FACE, occ.addRectangle(x, y, 0, length, width))]


def disc(x: float, y: float, radius: float) -> Shape:
    return [(FACE, occ.addDisk(x, y, 0, radius, radius))]


def slot(x: float, y: float, length: float, width: float) -> Shape:
    """Its round ends are centred on (x, y) and (x + length, y)."""
    radius = width / 2
    offsets = [(0, -radius), (length, -radius), (length + radius, 0), (length, radius), (0, radius), (-radius, 0)]
    outline = _points((x + along, y + across, 0) for along, across in offsets)
    right, left = _points([(x + length, y, 0), (x, y, 0)])
    return _plane_face([occ.addLine(outline[0], outline[1]),
                        occ.addCircleArc(outline[1], right, outline[2]),
                        occ.addCircleArc(outline[2], right, outline[3]),
                        occ.addLine(outline[3], outline[4]),
                        occ.addCircleArc(outline[4], left, outline[5]),
                        occ.addCircleArc(outline[5], left, outline[0])])


def extrude(curves: Shape, vector: Point) -> Shape:
    return _faces(occ.extrude(curves, *vector))


def revolve(curves: Shape) -> Shape:
    """A full turn about the z axis."""
    return _faces(occ.revolve(curves, 0, 0, 0, 0, 0, 1, 2 * pi))


def loft(sections: Iterable[Sequence[Point]]) -> Shape:
    """Each section is the spline, or the line, through its points."""
    wires = []
    for section in sections:
        points = _points(section)
        wires.append(occ.addWire([occ.addSpline(points) if len(points) > 2 else occ.addLine(*points)]))
    return _faces(occ.addThruSections(wires, makeSolid=False, makeRuled=False, maxDegree=3))


# ---- Solids and their skins

def rod(start: Point, axis: Point, radius: float) -> Shape:
    return [(SOLID, occ.addCylinder(*start, *axis, radius))]


def block(corner: Point, sides: Point) -> Shape:
    return [(SOLID, occ.addBox(*corner, *sides))]


def skin(solid: Shape, keeps: Callable[[int], bool]) -> Shape:
    """Replaces a solid by those of its faces whose numbers `keeps` accepts."""
    occ.synchronize()
    boundary = gmsh.model.getBoundary(solid, oriented=False)
    kept = [face for face in boundary if keeps(face[1])]
    occ.remove(solid)
    occ.remove([face for face in boundary if face not in kept], recursive=True)
    return kept


def is_curved(face: int) -> bool:
    return bool(gmsh.model.getType(FACE, face) != "Plane")


def tube(start: Point, axis: Point, radius: float) -> Shape:
    return skin(rod(start, axis, radius), is_curved)


# ---- Putting shapes together

def cut(shape: Shape, tools: Shape) -> Shape:
    return list(occ.cut(shape, tools)[0])


def sew(shape: Shape) -> None:
    """Splits the faces where they meet, and merges their edges."""
    occ.fragment(shape[:1], shape[1:])


def remove_construction() -> None:
    """Leaves only the faces, with their own curves and points."""
    occ.synchronize()
    for dimension in CURVE, 0:
        entities = gmsh.model.getEntities(dimension)
        occ.remove([entity for entity in entities if len(gmsh.model.getAdjacencies(*entity)[0]) == 0])
        occ.synchronize()
