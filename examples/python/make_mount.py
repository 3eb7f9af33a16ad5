"""Writes the tutorial's STEP file with gmsh: the mid-surface of a pressed steel mount, in millimetres.

Usage: make_mount.py examples/mount.step
"""
import re
import sys
from math import cos, pi, radians, sin, tan
from pathlib import Path

import gmsh

CURVE = 1
SKIRT, SKIRT_HEIGHT, SHOULDER = 60, 15, 10  # the radii of the skirt and of the bend above it
NECK, THROAT, HEIGHT = 15, 6, 50  # the radii of the neck and of the bend below it
SLOPE = radians(15)  # of the cone between the bends


def build() -> None:
    occ = gmsh.model.occ

    def point(radius: float, z: float) -> int:
        return int(occ.addPoint(radius, 0, z))

    cone_start = SKIRT - SHOULDER * (1 - sin(SLOPE)), SKIRT_HEIGHT + SHOULDER * cos(SLOPE)
    inner = NECK + THROAT * (1 - sin(SLOPE))
    cone_end = inner, cone_start[1] + (cone_start[0] - inner) * tan(SLOPE)
    neck_start = cone_end[1] + THROAT * cos(SLOPE)
    ends = [point(SKIRT, 0), point(SKIRT, SKIRT_HEIGHT), point(*cone_start), point(*cone_end),
            point(NECK, neck_start), point(NECK, HEIGHT)]
    profile = [occ.addLine(ends[0], ends[1]),
               occ.addCircleArc(ends[1], point(SKIRT - SHOULDER, SKIRT_HEIGHT), ends[2]),
               occ.addLine(ends[2], ends[3]),
               occ.addCircleArc(ends[3], point(NECK + THROAT, neck_start), ends[4]),
               occ.addLine(ends[4], ends[5])]
    occ.revolve([(CURVE, curve) for curve in profile], 0, 0, 0, 0, 0, 1, 2 * pi)
    occ.remove(occ.getEntities(0))  # the arcs' centres; points that a curve needs stay
    occ.synchronize()


def main(path: Path) -> None:
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    build()
    gmsh.write(str(path))
    # Without the time and the writer's names, the same shape always gives the same file.
    text = re.sub(r"FILE_NAME\(.*?\);", "FILE_NAME('mount','',(''),(''),'','','');", path.read_text(), flags=re.S)
    path.write_text(re.sub(r"'Open CASCADE [^']*'", "'mount'", text))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
