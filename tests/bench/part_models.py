"""The mid-surfaces of thirteen ordinary thin-walled parts. Each function builds the part of its name in gmsh."""
from collections.abc import Callable, Iterator
from math import acos, cos, isclose, radians, sin, sqrt
from pathlib import Path

import gmsh
from cad_shapes import (CURVE, FACE, SOLID, Point, Shape, arc, block, cut, disc, extrude, is_curved, loft, occ,
                        polygon, polyline, rectangle, remove_construction, revolve, rod, sew, skin, slot, tube)

# Of the area. Versions of OpenCASCADE fit their lofts and intersections far more closely than this.
SAME_AREA = 1e-5
# Of the NACA four-digit sections: the factors of c^(1/2), c, c^2, c^3 and c^4, for a closed trailing edge.
NACA_THICKNESS = (0.2969, -0.126, -0.3516, 0.2843, -0.1036)

PARTS: dict[str, Callable[[], None]] = {}


def part(build: Callable[[], None]) -> Callable[[], None]:
    PARTS[build.__name__] = build
    return build


@part
def vessel() -> None:
    """A cylinder with a torispherical head and a radial nozzle, in mm."""
    radius, height, crown, knuckle = 600, 2000, 1200, 120
    angle = acos((radius - knuckle) / (crown - knuckle))
    crown_centre = height - (crown - knuckle) * sin(angle)
    joint = (radius - knuckle + knuckle * cos(angle), 0, height + knuckle * sin(angle))
    wall = revolve(polyline((radius, 0, 0), (radius, 0, height))
                   + arc((radius, 0, height), (radius - knuckle, 0, height), joint)
                   + arc(joint, (0, 0, crown_centre), (0, 0, crown_centre + crown)))
    nozzle = (0, 0, 1200), (0, 850, 0), 150
    sew(cut(wall, rod(*nozzle)) + cut(tube(*nozzle), rod((0, 0, 0), (0, 0, height), radius)))


def tubular_joint(braces: list[tuple[Point, Point, float]], is_open: bool) -> None:
    chord = (0, 0, 0), (3000, 0, 0), 200
    wall = tube(*chord)
    stubs: Shape = []
    for brace in braces:
        stubs += cut(tube(*brace), rod(*chord))
        if is_open:
            wall = cut(wall, rod(*brace))
    sew(wall + stubs)


@part
def t_joint_open() -> None:
    """A pipe with a branch, in mm."""
    tubular_joint([((1500, 0, 0), (0, 1200, 0), 110)], is_open=True)


@part
def k_joint() -> None:
    """A chord with two braces that stand on its wall, in mm."""
    tubular_joint([((1480, 0, 0), (-900, 900, 0), 100), ((1520, 0, 0), (900, 900, 0), 100)], is_open=False)


def panel_faces() -> Shape:
    length, width, height = 3, 2, 0.12
    faces = rectangle(0, 0, length, width)
    for y in 0.4, 1.0, 1.6:
        faces += polygon((0, y, 0), (length, y, 0), (length, y, height), (0, y, height))
    for x in 0.8, 1.6, 2.4:
        faces += polygon((x, 0, 0), (x, width, 0), (x, width, height), (x, 0, height))
    return faces


@part
def panel() -> None:
    """A plate with 3 x 3 stiffeners, split at every crossing, in m."""
    sew(panel_faces())


@part
def panel_crossing() -> None:
    """The same as seven faces that merely intersect."""
    panel_faces()


@part
def cellular_beam() -> None:
    """An I-beam with six round openings in its web, in mm."""
    openings = [face for k in range(6) for face in disc(500 + 600 * k, 0, 160)]
    faces = cut(rectangle(0, -250, 4000, 500), openings)
    for y in -250, 250:
        faces += polygon((0, y, -100), (4000, y, -100), (4000, y, 100), (0, y, 100))
    sew(faces)


@part
def silo() -> None:
    """A barrel on a skirt, with a conical roof and a hopper, in m."""
    sew(revolve(polyline((2, 0, 0), (2, 0, 3), (2, 0, 10), (0.3, 0, 10.8)) + polyline((2, 0, 3), (0.25, 0, 0.6))))


@part
def perforated_plate() -> None:
    """A square with 5 x 5 holes, in mm."""
    centres = range(70, 500, 90)
    cut(rectangle(0, 0, 500, 500), [face for y in centres for x in centres for face in disc(x, y, 20)])


def blade_section(z: float, stations: list[tuple[float, int]]) -> Iterator[Point]:
    """A station is a fraction of the chord, and a side: 1 above the chord, or -1. 0.9 is 5 times 18%."""
    chord, twist = 0.8 - 0.12 * z + 0.005 * z * z, radians(5 * z)
    for fraction, side in stations:
        powers = sqrt(fraction), fraction, fraction**2, fraction**3, fraction**4
        half_thickness = 0.9 * sum(factor * power for factor, power in zip(NACA_THICKNESS, powers))
        x, y = chord * (fraction - 0.35), chord * side * half_thickness
        yield x * cos(twist) - y * sin(twist), x * sin(twist) + y * cos(twist), z


@part
def blade() -> None:
    """A tapered, twisted NACA 0018 skin with a spar at 35% of the chord, as four lofts, in m."""
    nose, tail = [0.35, 0.25, 0.15, 0.08, 0.03, 0.008], [0.35, 0.5, 0.65, 0.8, 1]
    strips = [[(fraction, 1) for fraction in [*nose, 0]] + [(fraction, -1) for fraction in reversed(nose)],
              [(fraction, 1) for fraction in tail], [(fraction, -1) for fraction in tail], [(0.35, 1), (0.35, -1)]]
    sew([face for strip in strips for face in loft(list(blade_section(z, strip)) for z in range(5))])


@part
def tray() -> None:
    """An open box with all its edges filleted, in mm."""
    def is_below_rim(dimension: int, number: int) -> bool:
        return bool(occ.getCenterOfMass(dimension, number)[2] < 79)

    box = occ.addBox(0, 0, 0, 400, 300, 80)
    occ.synchronize()
    edges = [number for _, number in occ.getEntities(CURVE) if is_below_rim(CURVE, number)]
    skin(occ.fillet([box], edges, [20]), lambda face: is_below_rim(FACE, face))


@part
def dome() -> None:
    """A hemisphere with an oculus and a door, in m."""
    shell = skin([(SOLID, occ.addSphere(0, 0, 0, 10, angle1=0))], is_curved)
    cut(shell, rod((0, 0, 5), (0, 0, 10), 1.5) + block((-1.5, 5, -1), (3, 10, 4.5)))


@part
def corrugated_sheet() -> None:
    """Five trapezoidal ribs, in mm."""
    rib = [(0, 0), (60, 0), (85, 35), (125, 35)]
    profile = [(150 * k + x, 0, z) for k in range(5) for x, z in rib] + [(750, 0, 0), (810, 0, 0)]
    sew(extrude(polyline(*profile), (0, 1200, 0)))


@part
def slotted_plate() -> None:
    """A slot 2 mm wide across two thirds of a plate."""
    cut(rectangle(0, 0, 300, 400), slot(50, 120, 200, 2))


def write_part(name: str, area: float, folder: Path) -> None:
    """Writes NAME.brep and then NAME.step, if the part has the area for which its reference values hold."""
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    PARTS[name]()
    remove_construction()
    built = sum(occ.getMass(*face) for face in gmsh.model.getEntities(FACE))
    if not isclose(built, area, rel_tol=SAME_AREA):
        raise RuntimeError(f"gmsh has built {name} with an area of {built:.9g}, and not {area:.9g}")
    for suffix in ".brep", ".step":
        gmsh.write(str(folder / f"{name}{suffix}"))
    gmsh.finalize()
