"""A model's reference answer from given meshes, with its uncertainty, and the cache that keeps it."""
import hashlib
import json
import time
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from embedding.package import rm

from .meshes import STEPS, give_mesh
from .models import Analysis, Model
from .shape import Array

SOUND = 2e-4  # the uncertainty to reach: a fifth of the default tolerance
POINTS = 60
MARGIN = 0.04  # of a patch's parameters: stresses are infinite at some corners
ROUNDING_THICKNESS = 1.2e-4  # rounding grows as (L/t)^3, and is measured for thinner walls
LARGEST_MESH = 16000  # unknowns, past which no further step is taken


@dataclass(frozen=True)
class Answer:
    """The energy or the eigenvalues, and in statics the fields at the model's points."""
    values: list[float]
    displacements: list[list[float]]
    stresses: list[list[float]]  # von Mises, on the top and the bottom


@dataclass(frozen=True)
class Errors:
    """The worst relative error of a value, and of each field over its greatest size; None for a mode's fields."""
    value: float
    displacement: float | None
    stress: float | None


@dataclass(frozen=True)
class Reference:
    answer: Answer
    change: Errors  # from the mesh before
    rounding: float  # 0 if not measured
    steps: int
    unknowns: int
    seconds: float

    def uncertainty(self) -> Errors:
        return replace(self.change, value=max(self.change.value, self.rounding))


def inner_points(model: Model) -> Array:
    random = np.random.default_rng(model.number)
    patches = model.shape.whole
    return np.concatenate([patch.positions(*random.uniform(MARGIN, 1 - MARGIN, (2, POINTS // len(patches))))
                           for patch in patches])


def read_answer(model: Model, solution: rm.Solution, values: Array) -> Answer:
    if model.analysis is not Analysis.STATICS:
        return Answer(values.tolist(), [], [])
    points = inner_points(model)
    faces = rm.Field.VON_MISES_TOP, rm.Field.VON_MISES_BOTTOM
    stresses = [solution.eval(face, points).tolist() for face in faces]
    return Answer(values.tolist(), solution.eval(rm.Field.DISPLACEMENT, points).tolist(), stresses)


def compare(answer: Answer, truth: Answer) -> Errors:
    value = float(np.max(abs(np.divide(answer.values, truth.values) - 1)))
    if not truth.displacements:
        return Errors(value, None, None)
    misses = np.linalg.norm(np.subtract(answer.displacements, truth.displacements), axis=1)
    return Errors(value, float(misses.max() / np.linalg.norm(truth.displacements, axis=1).max()),
                  float(np.max(abs(np.subtract(answer.stresses, truth.stresses))) / np.max(truth.stresses)))


def refine(model: Model, cautious: bool) -> Reference:
    """Refines until two meshes agree. Rounding shows as the change when the knots move by a hair."""
    start, problem = time.process_time(), model.whole_problem()

    def solve(step: int, shift: float = 0) -> tuple[Answer, int]:
        give_mesh(problem, model, step, cautious, shift)
        solution, values = model.solve(problem)
        return read_answer(model, solution, values), int(solution.get(rm.Result.UNKNOWNS))

    answer, _ = solve(0)
    for step in range(1, STEPS):
        coarser, (answer, unknowns) = answer, solve(step)
        change = compare(coarser, answer)
        if change.value < SOUND or unknowns > LARGEST_MESH:
            break
    rounding = compare(solve(step, 1e-5)[0], answer).value if model.thickness < ROUNDING_THICKNESS else 0
    return Reference(answer, change, rounding, step + 1, unknowns, time.process_time() - start)


def compute(model: Model) -> Reference:
    try:
        return refine(model, cautious=False)
    except rm.SolverError:
        return refine(model, cautious=True)


def cache_file(model: Model, folder: Path) -> Path:
    """Named for all that decides the true answer. The meshes do not: delete a file to have it made again."""
    points = np.round(inner_points(model), 9) + 0.0  # adding zero drops the sign of -0
    patches = [(patch.tags, patch.thickness_factor) for patch in model.shape.whole]
    recipe = repr((model, model.shape.fibres, patches, points.tolist()))
    return folder / f"{model.number:03}-{hashlib.sha256(recipe.encode()).hexdigest()[:12]}.json"


def reference(model: Model, folder: Path) -> Reference:
    """From the cache, to which it is added if it is missing."""
    path = cache_file(model, folder)
    if not path.exists():
        folder.mkdir(parents=True, exist_ok=True)
        draft = path.with_suffix(".part")
        draft.write_text(json.dumps(asdict(compute(model))))
        draft.replace(path)
    kept: dict[str, Any] = json.loads(path.read_text())
    kept.update(answer=Answer(**kept["answer"]), change=Errors(**kept["change"]))
    return Reference(**kept)
