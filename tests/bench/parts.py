"""Races the solve to a tolerance against gmsh with CalculiX, in CPU seconds from the file to the answer.

RMSHELL_PARTS names the folder of the parts. It holds NAME.iges and NAME.brep for each NAME in its cases.json. That
gives the thickness, material, load, clamped plane and area, the reference energy and largest displacement, and as
`peer_count` the elements of the peer's coarsest mesh that is good enough. With `peer_part`, the peer meshes another
part's file. RMSHELL_PEER_TIMES may name a file that keeps the peer's seconds from run to run.
"""
import argparse
import importlib.util
import json
import multiprocessing
import os
import resource
import shutil
import statistics
import sys
import tempfile
import time
import warnings
from pathlib import Path
from typing import Any, NamedTuple

EXIT_SKIPPED = 77
# By tolerance: how many times faster than the peer, and the greatest error of the largest displacement.
TARGETS = {1e-3: (1.5, 0.01), 1e-2: (4.0, 0.025)}
MOST_GIB = 1.0
# A clamped edge lies this near its plane, beside the part's size, and its tangent has at most this slope to it.
CLAMP_DISTANCE = 1e-5
CLAMP_SLOPE = 0.01

Case = dict[str, Any]


class Outcome(NamedTuple):
    seconds: float
    gib: float
    met: bool
    unknowns: int
    energy: float
    displacement: float


def make_problem(path: Path, case: Case) -> Any:
    import numpy as np
    import rmshell as rm
    geometry = rm.Geometry()
    geometry.read(path)
    axis, level = "xyz".index(case["clamp"][0]), float(case["clamp"][2:])
    near = CLAMP_DISTANCE * np.linalg.norm(np.ptp(geometry.box(), axis=1))
    geometry.tag_boundary(lambda at: (abs(at.x[:, axis] - level) < near) & (abs(at.tangent[:, axis]) < CLAMP_SLOPE))
    if "pressure" in case["load"]:
        geometry.orient_normals()
    problem = rm.Problem(geometry)
    problem.set_threads(1)
    problem.set_material(rm.ALL, **case["material"])
    problem.set_thickness(rm.ALL, case["thickness"])
    problem.add_support(1, rm.Support.CLAMPED)
    for kind, value in case["load"].items():
        problem.add_load(rm.Load[kind.upper()], rm.ALL, value)
    return problem


def largest_displacement(solution: Any) -> float:
    import meshio
    import numpy as np
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "part.vtu")
        solution.write_vtk(path)
        return float(np.linalg.norm(meshio.read(path).point_data["displacement"], axis=1).max())


def solve(path: Path, case: Case, tolerance: float) -> Outcome:
    """Runs in a process of its own, so that it finds no memory mapped, and the peak is its own."""
    import rmshell as rm
    warnings.simplefilter("ignore", rm.ShellWarning)
    start = time.process_time()
    problem = make_problem(path, case)
    problem.set_tolerance(tolerance)
    solution = problem.solve()
    seconds = time.process_time() - start
    gib = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    met = solution.get(rm.Result.ERROR_ESTIMATE) <= tolerance
    unknowns = int(solution.get(rm.Result.UNKNOWNS))
    return Outcome(seconds, gib, met, unknowns, solution.get(rm.Result.ENERGY), largest_displacement(solution))


def run_peer(path: Path, case: Case) -> float:
    import gmsh_calculix
    return gmsh_calculix.cpu_seconds(path, case)


def in_new_process(function: Any, *arguments: Any) -> Any:
    with multiprocessing.get_context("fork").Pool(1) as pool:
        return pool.apply(function, arguments)


def known_peer_times() -> dict[str, float]:
    path = os.environ.get("RMSHELL_PEER_TIMES")
    return json.loads(Path(path).read_text()) if path and Path(path).exists() else {}


def peer_seconds(folder: Path, name: str, case: Case) -> float:
    times = known_peer_times()
    name = case.get("peer_part", name)
    if name not in times:
        times[name] = in_new_process(run_peer, folder / f"{name}.brep", case)
        if path := os.environ.get("RMSHELL_PEER_TIMES"):
            Path(path).write_text(json.dumps(times, indent=0) + "\n")
    return times[name]


def missing_tools(cases: dict[str, Case]) -> list[str]:
    known = known_peer_times()
    needs_peer = any(case.get("peer_part", name) not in known for name, case in cases.items())
    modules = ["numpy", "cffi", "meshio"] + (["gmsh"] if needs_peer else [])
    missing = [f"Python's {module}" for module in modules if not importlib.util.find_spec(module)]
    return missing + (["ccx"] if needs_peer and not shutil.which("ccx") else [])


def report(what: str, measured: float, relation: str, target: float) -> None:
    met = measured >= target if relation == "at least" else measured <= target
    print(f"  {what:72} {measured:9.3g}   ({relation} {target:g}: {'met' if met else 'MISSED'})")


def race(folder: Path, cases: dict[str, Case], tolerance: float) -> None:
    ratios, errors, outcomes = [], [], []
    print(f"{'Part':18} {'Peer, s':>8} {'Ours, s':>8} {'Faster':>7} {'Energy':>8} {'Largest u':>9} {'Unknowns':>8} "
          f"{'GiB':>5}")
    for name, case in cases.items():
        theirs = peer_seconds(folder, name, case)
        ours = in_new_process(solve, folder / f"{name}.iges", case, tolerance)
        outcomes.append(ours)
        ratios.append(theirs / ours.seconds)
        errors.append(ours.displacement / case["displacement"] - 1)
        energy_error = ours.energy / case["energy"] - 1
        print(f"{name:18} {theirs:8.2f} {ours.seconds:8.2f} {ratios[-1]:7.2f} {energy_error:+8.2%} "
              f"{errors[-1]:+9.2%} {ours.unknowns:8} {ours.gib:5.2f}", flush=True)
    faster, greatest_error = TARGETS[tolerance]
    report(f"parts to {tolerance:g}: times faster than gmsh with CalculiX, geometric mean",
           statistics.geometric_mean(ratios), "at least", faster)
    report("the same: greatest error of the largest displacement", max(map(abs, errors)), "at most", greatest_error)
    report("the same: parts whose estimate is over the tolerance", sum(not o.met for o in outcomes), "at most", 0)
    report("the same: peak memory, GiB", max(outcome.gib for outcome in outcomes), "at most", MOST_GIB)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tolerance", type=float, choices=TARGETS)
    parser.add_argument("names", nargs="*", help="the parts; all by default")
    arguments = parser.parse_args()
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    folder = os.environ.get("RMSHELL_PARTS")
    if not folder or not Path(folder, "cases.json").exists():
        print("The parts are skipped: RMSHELL_PARTS names no folder with a cases.json.")
        return EXIT_SKIPPED
    cases = json.loads(Path(folder, "cases.json").read_text())
    cases = {name: cases[name] for name in arguments.names or cases}
    if missing := missing_tools(cases):
        print(f"The parts are skipped: {', '.join(missing)} not found. Run `make deps bench`.")
        return EXIT_SKIPPED
    race(Path(folder), cases, arguments.tolerance)
    return 0


if __name__ == "__main__":
    sys.exit(main())
