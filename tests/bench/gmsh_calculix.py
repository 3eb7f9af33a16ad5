"""The peer for CAD parts: gmsh's second-order mesh (S8R, and a few S6), solved by CalculiX on one thread."""
import resource
import subprocess
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from typing import Any

import gmsh
import numpy as np
from numpy.typing import NDArray

ELEMENTS = {16: ("S8R", 8, 4), 9: ("S6", 6, 3)}  # by gmsh's type: name, nodes, corners

Array = NDArray[Any]
Case = dict[str, Any]
Cells = dict[int, Array]  # the nodes of each element, by type


def mesh(path: Path, area: float, count: int) -> tuple[Array, Cells]:
    """Returns the nodes and the cells of a mesh that has nominally `count` elements."""
    gmsh.model.occ.importShapes(str(path))
    gmsh.model.occ.synchronize()
    for option, value in {"MeshSizeMax": (area / count)**0.5, "MeshSizeFromCurvature": round(0.4 * count**0.5) + 2,
                          "MeshSizeMin": (area / count)**0.5 / 5, "MeshSizeFromPoints": 0,
                          "RecombineAll": 1, "ElementOrder": 2, "SecondOrderIncomplete": 1}.items():
        gmsh.option.setNumber("Mesh." + option, value)
    gmsh.model.mesh.generate(2)
    tags, xyz, _ = gmsh.model.mesh.getNodes()
    x = np.zeros((int(tags.max()) + 1, 3))
    x[tags] = xyz.reshape(-1, 3)
    cells = {kind: gmsh.model.mesh.getElementsByType(kind)[1].reshape(-1, nodes).astype(int)
             for kind, (_, nodes, _) in ELEMENTS.items()}
    return x, {kind: c for kind, c in cells.items() if len(c)}


def edges(row: Array, corners: int) -> list[tuple[int, int]]:
    return [(row[i], row[(i + 1) % corners]) for i in range(corners)]


def orient(cells: Cells) -> None:
    """Turns elements so that neighbours agree across every edge that just two share."""
    rows = [(row, ELEMENTS[kind][2]) for kind, c in cells.items() for row in c]
    owners = defaultdict(list)
    for i, (row, n) in enumerate(rows):
        for edge in edges(row, n):
            owners[frozenset(edge)].append(i)
    seen = set()
    for seed in range(len(rows)):
        stack = [] if seed in seen else [seed]
        seen.add(seed)
        while stack:
            for edge in edges(*rows[stack.pop()]):
                pair = owners[frozenset(edge)]
                for j in pair if len(pair) == 2 else []:
                    if j not in seen:
                        row, n = rows[j]
                        if edge in edges(row, n):
                            row[:] = np.r_[row[0], row[n - 1:0:-1], row[:n - 1:-1]]
                        seen.add(j)
                        stack.append(j)


def nodal_forces(case: Case, x: Array, cells: Cells) -> Array:
    forces = np.zeros_like(x)
    for kind, c in cells.items():
        points, weights = gmsh.model.mesh.getIntegrationPoints(kind, "Gauss6")
        shape = gmsh.model.mesh.getBasisFunctions(kind, points, "Lagrange")[1].reshape(len(weights), -1)
        slope = gmsh.model.mesh.getBasisFunctions(kind, points, "GradLagrange")[1].reshape(len(weights), -1, 3)
        normal = np.cross(*(np.einsum("qn,enk->eqk", slope[..., i], x[c]) for i in (0, 1)))
        if "pressure" in case["load"]:
            load = case["load"]["pressure"] * normal
        else:
            weight = case["material"]["density"] * case["thickness"] * np.array(case["load"]["gravity"])
            load = np.linalg.norm(normal, axis=2)[..., None] * weight
        np.add.at(forces, c, np.einsum("q,qn,eqk->enk", weights, shape, load))
    return forces


def deck(case: Case, x: Array, cells: Cells, forces: Array) -> str:
    used = np.unique(np.concatenate([c.ravel() for c in cells.values()]))
    axis, level = "xyz".index(case["clamp"][0]), float(case["clamp"][2:])
    held = abs(x[:, axis] - level) < 1e-6 * np.ptp(x[used], axis=0).max()
    lines = ["*NODE,NSET=NALL"] + [f"{n},{x[n, 0]:.12g},{x[n, 1]:.12g},{x[n, 2]:.12g}" for n in used]
    first = 1
    for kind, c in cells.items():
        lines += [f"*ELEMENT,TYPE={ELEMENTS[kind][0]},ELSET=EALL"]
        lines += [",".join(map(str, [i, *row])) for i, row in enumerate(c, first)]
        first += len(c)
    material = case["material"]
    lines += ["*MATERIAL,NAME=M", "*ELASTIC", f"{material['young']:g},{material['poisson']}",
              "*SHELL SECTION,ELSET=EALL,MATERIAL=M", f"{case['thickness']}", "*BOUNDARY"]
    lines += [f"{n},1,6" for n in used if held[n]] + ["*STEP", "*STATIC", "*CLOAD"]
    lines += [f"{n},{k + 1},{forces[n, k]:.10e}" for n in used if not held[n] for k in range(3) if forces[n, k]]
    return "\n".join(lines + ["*NODE PRINT,NSET=NALL", "U", "*END STEP", ""])


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def cpu_seconds(path: Path, case: Case) -> float:
    """Returns the time of gmsh and ccx alone. It leaves out this script, and starting gmsh."""
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    start = time.process_time()
    x, cells = mesh(path, case["area"], case["peer_count"])
    meshing = time.process_time() - start
    orient(cells)
    forces = nodal_forces(case, x, cells)
    with tempfile.TemporaryDirectory() as work:
        Path(work, "job.inp").write_text(deck(case, x, cells, forces))
        start = children_seconds()
        subprocess.run(["ccx", "job"], cwd=work, capture_output=True, check=True)
        seconds = meshing + children_seconds() - start
        displacements = np.loadtxt(Path(work, "job.dat"), skiprows=3)[:, 1:]
    error = np.linalg.norm(displacements, axis=1).max() / case["displacement"] - 1
    print(f"The peer on {path.stem}: {sum(map(len, cells.values()))} elements, largest displacement {error:+.2%}",
          flush=True)
    return seconds
