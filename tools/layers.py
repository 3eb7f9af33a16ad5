"""Fails unless the modules of lib/ depend one way, and ask for a patch's kind only where they may.
A module is a header with the source file of the same name.

Usage: layers.py [root of a checkout]
"""
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

from header import ROOT

# Each folder may use only those before it.
FOLDERS = ("base", "host", "nurbs", "map", "tdc", "shell", "trim", "levelset", "tessellation", "model", "lines",
           "clash", "topology", "cad", "healing", "mesh", "tracefem", "space", "solver", "element", "assembly",
           "constraint", "analysis", "modes", "results", "diagnostics", "estimate", "adapt", "sensitivity",
           "shape", "dynamics", "coupling", "io/iges", "io/part21", "io/step", "io")
MOST_MODULES = 16

# What tells a whole patch, a trimmed one and a level set apart: the flags, the tables, and one kind's own data.
KIND_QUESTION = re.compile(r"\b(has_parameters|cuts_elements|tracefem_\w+|(WHOLE|TRIMMED|LEVEL_SET)_PATCH"
                           r"|(WHOLE|TRIMMED|TRACEFEM)_MESH)\b|(->|\.)(region|level_sets?|coarse_grid)\b"
                           r"|(->|\.)splines\b(?!->)")
# These folders implement the kinds.
KIND_FOLDERS = ("lib/trim", "lib/levelset", "lib/tessellation", "lib/model", "lib/lines", "lib/mesh",
                "lib/tracefem")
MAY_ASK_KIND = {
    "lib/space/space_create.c",  # chooses the kind of mesh
    "lib/adapt/tuning.c",  # chooses the refinement's figures
    "lib/adapt/grid_refinement.c",  # these three run over the level sets alone
    "lib/clash/level_set_crossings.c",
    "lib/clash/level_set_gaps.c",
    "src/api/geometry.c",  # these two refuse parameters on a level set
    "src/api/problem_mesh.c",
}


def folder_of(module: str) -> str:
    return module.rpartition("/")[0]


def read_includes(library: Path) -> dict[str, set[str]]:
    includes = defaultdict(set)
    for path in sorted(library.rglob("*.[ch]")):
        module = str(path.relative_to(library).with_suffix(""))
        includes[module] |= set(re.findall(r'#include "(.*)\.h"', path.read_text())) - {module, "rmshell"}
    return includes


def check_folders(includes: dict[str, set[str]]) -> Iterator[str]:
    for module, used in includes.items():
        folder = folder_of(module)
        allowed = FOLDERS[:FOLDERS.index(folder) + 1] if folder in FOLDERS else ()
        yield from (f"lib/{module} may not include {other}.h" for other in sorted(used)
                    if folder_of(other) not in allowed)
    for folder, count in Counter(map(folder_of, includes)).items():
        if count > MOST_MODULES:
            yield f"lib/{folder} has {count} modules, over the limit of {MOST_MODULES}: split it"


def check_cycles(includes: dict[str, set[str]]) -> Iterator[str]:
    try:
        TopologicalSorter(includes).prepare()
    except CycleError as error:
        yield "these modules include each other in a cycle: " + " -> ".join(reversed(error.args[1]))


def check_handles(root: Path) -> Iterator[str]:
    for path in sorted(root.glob("lib/**/*.[ch]")):
        if re.search(r"\brm_(geometry|problem|solution)_t\b", path.read_text()):
            yield f"{path.relative_to(root)} may not know a handle"


def check_kinds(root: Path) -> Iterator[str]:
    for path in sorted([*root.glob("lib/**/*.[ch]"), *root.glob("src/api/*.[ch]")]):
        name = path.relative_to(root).as_posix()
        if folder_of(name) in KIND_FOLDERS or name in MAY_ASK_KIND:
            continue
        if question := KIND_QUESTION.search(path.read_text()):
            yield f"{name} may not ask for a patch's kind ({question[0]}): call patch_kind_t or mesh_kind_t"


def main(root: Path) -> str | None:
    includes = read_includes(root / "lib")
    faults = [*check_folders(includes), *check_cycles(includes), *check_handles(root), *check_kinds(root)]
    return "\n".join(faults) or None


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT))
