"""The lines that sum up a handle. They ask the library only for what it has at hand, and bear any answer."""
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ._native import ffi, lib
from .constants import Result, Stop

_SUPPORTS = (lib.rm_problem_add_support, lib.rm_problem_add_motion, lib.rm_problem_add_motion_fn,
             lib.rm_problem_add_point_support, lib.rm_problem_add_point_motion, lib.rm_problem_add_edge_spring,
             lib.rm_problem_add_point_spring, lib.rm_problem_add_foundation)
_LOADS = (lib.rm_problem_add_load, lib.rm_problem_add_load_fn, lib.rm_problem_add_point_force,
          lib.rm_problem_add_point_moment)
_MESHES = (lib.rm_problem_set_mesh, lib.rm_problem_set_mesh_size, lib.rm_problem_set_knots,
           lib.rm_problem_keep_mesh)


def _counted(count: float, one: str, many: str = "") -> str:
    return f"1 {one}" if count == 1 else f"{count:,.0f} {many or one + 's'}"


def _number(function: Callable[..., int], *arguments: Any) -> float | None:
    value = ffi.new("double *")
    return None if function(*arguments, value) else float(value[0])


def patch_count(geometry: Any) -> int:
    return int(_number(lib.rm_geometry_survey, geometry, lib.RM_SURVEY_PATCHES) or 0)


def geometry_summary(geometry: Any, has_unit: bool) -> list[str]:
    box = ffi.new("double[6]")
    if patch_count(geometry) == 0 or lib.rm_geometry_box(geometry, box):
        return ["empty"]
    sides = " x ".join(f"{box[2 * axis + 1] - box[2 * axis]:.4g}" for axis in range(3))
    facts = [_counted(patch_count(geometry), "patch", "patches"), f"within {sides}"]
    unit = _number(lib.rm_geometry_file_unit, geometry)
    return [*facts, f"in units of {unit:g} m"] if unit and has_unit else facts


@dataclass
class ProblemRecord:
    """What a problem has been given, which the library does not tell."""

    patches: int
    supports: int = 0
    loads: int = 0
    mesh: str = "default tolerance"

    def note(self, function: Callable[..., int], arguments: tuple[Any, ...]) -> None:
        """Takes note of a call that has succeeded."""
        if function in _SUPPORTS:
            self.supports += 1
        elif function in _LOADS:
            self.loads += 1
        elif function in _MESHES:
            self.mesh = "given mesh"
        elif function == lib.rm_problem_set_tolerance:
            self.mesh = f"tolerance {float(arguments[0]):g}"
        elif function == lib.rm_problem_clear_supports:
            self.supports = 0
        elif function == lib.rm_problem_clear_loads:
            self.loads = 0

    def summary(self) -> list[str]:
        return [_counted(self.patches, "patch", "patches"), _counted(self.supports, "support"),
                _counted(self.loads, "load"), self.mesh]


def solution_summary(solution: Any, warnings: int) -> list[str]:
    def result(which: Result) -> float | None:
        return _number(lib.rm_solution_get, solution, which)

    if (frequency := result(Result.FREQUENCY)) is not None:
        facts = ["mode of vibration", f"frequency {frequency:.6g}"]
    elif (factor := result(Result.LOAD_FACTOR)) is not None:
        facts = ["buckling mode", f"load factor {factor:.6g}"]
    elif (response := result(Result.RESPONSE)) is not None:
        facts = ["adjoint", f"response {response:.6g}"]
    else:
        time = result(Result.TIME)
        kind = "static" if time is None else f"step to time {time:.6g}"
        facts = [kind, f"energy {result(Result.ENERGY) or 0:.6g}"]
    facts.append(_counted(result(Result.UNKNOWNS) or 0, "unknown"))
    if (estimate := result(Result.ERROR_ESTIMATE)) is not None:
        facts.append(f"estimated error {estimate:.1e}")
    if stop := result(Result.STOP):
        facts.append(f"stopped: {Stop(int(stop)).name.lower().replace('_', ' ')}")
    return [*facts, _counted(warnings, "warning")] if warnings else facts
