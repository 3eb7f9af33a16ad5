"""Races the solve to a tolerance against gmsh with CalculiX, in CPU seconds from the file to the answer.

part_models.py builds the parts into the folder "parts" of BUILD. part_cases.json gives each one's thickness,
material, load, clamped plane and area. Its energy and largest displacement are extrapolated from CalculiX's three
finest meshes, and have relative uncertainties. CalculiX expands shells into solids, which itself makes up to 0.6%.
`peer_count` is the elements of the peer's coarsest mesh that is good enough. With `peer_part`, the peer meshes
another part's file. RMSHELL_PEER_TIMES may name a file that keeps the peer's seconds from run to run.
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
import time
import warnings
from pathlib import Path
from typing import Any, NamedTuple

EXIT_SKIPPED = 77
# By tolerance: how many times faster than the peer, and the greatest error of the largest displacement.
TARGETS = {1e-3: (1.5, 0.01), 1e-2: (4.0, 0.025)}
MOST_GIB = 1.0
# Of a part's size: how near its plane a clamped edge lies. The files are exact.
CLAMP_MARGIN = 1e-5
HERE = Path(__file__).resolve().parent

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
    normal, level = np.eye(3)["xyz".index(case["clamp"][0])], float(case["clamp"][2:])
    size = np.linalg.norm(np.ptp(geometry.box(), axis=1))
    geometry.tag_plane(level * normal, normal, 1, margin=CLAMP_MARGIN * size)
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
    displacement = solution.extreme(rm.Field.DISPLACEMENT).value
    return Outcome(seconds, gib, met, unknowns, solution.get(rm.Result.ENERGY), displacement)


def run_peer(path: Path, case: Case) -> float:
    import gmsh_calculix
    return gmsh_calculix.cpu_seconds(path, case)


def write_part(name: str, area: float, folder: Path) -> None:
    """Runs in a process of its own, as nothing else silences OpenCASCADE's writer."""
    import part_models
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    part_models.write_part(name, area, folder)


def in_new_process(function: Any, *arguments: Any) -> Any:
    with multiprocessing.get_context("fork").Pool(1) as pool:
        return pool.apply(function, arguments)


def provide_part(folder: Path, name: str, area: float) -> None:
    """Builds the part's files, unless they are newer than their sources."""
    path = folder / f"{name}.step"
    changed = max((HERE / source).stat().st_mtime for source in ("part_models.py", "cad_shapes.py"))
    if not path.exists() or path.stat().st_mtime < changed:
        folder.mkdir(parents=True, exist_ok=True)
        in_new_process(write_part, name, area, folder)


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
    missing = [f"Python's {module}" for module in ("numpy", "cffi", "gmsh") if not importlib.util.find_spec(module)]
    return missing + (["ccx"] if needs_peer and not shutil.which("ccx") else [])


def report(what: str, measured: float, relation: str, target: float) -> None:
    met = measured >= target if relation == "at least" else measured <= target
    print(f"  {what:72} {measured:9.3g}   ({relation} {target:g}: {'met' if met else 'MISSED'})")


def race(folder: Path, cases: dict[str, Case], tolerance: float) -> None:
    ratios, errors, outcomes = [], [], []
    print(f"{'Part':18} {'Peer, s':>8} {'Ours, s':>8} {'Faster':>7} {'Energy':>8} {'Largest u':>9} {'Unknowns':>8} "
          f"{'GiB':>5}")
    for name, case in cases.items():
        for part in name, case.get("peer_part", name):
            provide_part(folder, part, case["area"])
        theirs = peer_seconds(folder, name, case)
        ours = in_new_process(solve, folder / f"{name}.step", case, tolerance)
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
    cases = json.loads((HERE / "part_cases.json").read_text())
    if unknown := set(arguments.names) - set(cases):
        parser.error(f"there is no part {', '.join(sorted(unknown))}; the parts are {', '.join(cases)}")
    cases = {name: cases[name] for name in arguments.names or cases}
    if missing := missing_tools(cases):
        print(f"The parts are skipped: {', '.join(missing)} not found. Run `make deps bench`.")
        return EXIT_SKIPPED
    race(Path(os.environ.get("BUILD", HERE.parents[1] / "build"), "parts"), cases, arguments.tolerance)
    return 0


if __name__ == "__main__":
    sys.exit(main())
