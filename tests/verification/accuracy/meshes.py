"""The given meshes of the references: a sequence in which degree, spans and grading all grow."""
import math

import numpy as np

from embedding.package import rm

from .models import Analysis, Model
from .shape import Array, Direction, End

STEPS = 6
# From one step to the next: the number of even spans, and on a curved shell of graded ones in a given range.
SPANS_GROWTH, GRADING_GROWTH = 1.3, 1.15
# The ratio of two knots' distances from an edge, on the first mesh. A curved shell's layer waves as it dies away.
FLAT_GRADING, CURVED_GRADING = 0.25, 0.36

# Under this t/L a curved shell locks even at these degrees.
LOCKING_THICKNESS = 5e-4
# A finer span beside an edge loses more to rounding than it gains: a shear layer holds about t/L of the energy.
FINEST_SPAN = 4e-4  # on the first mesh
CAUTIOUS_FINEST_SPAN = 8e-3  # enough for a slender cantilever, which rounding hurts the most


def even_span(model: Model, direction: Direction) -> float:
    """The span of the first mesh, from the waves that the solution may have."""
    shape = model.shape
    if model.analysis is Analysis.BUCKLING:
        return float(min(1 / 6, 0.7 * shape.width, 1.7 * math.sqrt(shape.radius * model.thickness)))
    if direction.straight:
        return 1 / 5
    # Across its straight lines, a curved shell's inner layers and lowest modes vary over about (R t)^(1/4).
    share = 0.55 if model.analysis is Analysis.VIBRATION else 0.9
    return float(min(1 / 5, share * (shape.radius * model.thickness)**0.25))


def last_span(model: Model, end: End, finest: float) -> float:
    """The first mesh's span beside an end."""
    width = model.shape.width
    layer = min(2 * model.thickness, 0.03 * width)
    first = {End.SMOOTH: math.inf, End.CORNER: 0.08 * width, End.LAYER: layer, End.SHARP: min(layer, 0.005 * width)}
    return max(first[end], finest)


def graded(span: float, last: float, ratio: float) -> Array:
    """Distances from an edge, in a geometric series that ends at `last`."""
    if last >= span:
        return np.empty(0)
    return np.geomspace(last, span, math.ceil(math.log(last / span, ratio)), endpoint=False)


def knots(model: Model, direction: Direction, step: int, finest: float) -> Array:
    spans = max(direction.length / even_span(model, direction), 2)
    if direction.closed and model.analysis is Analysis.STATICS:
        spans = min(spans, 16)  # the loads vary slowly round a ring
    count = round(spans * SPANS_GROWTH**step)
    ratio = FLAT_GRADING if model.shape.radius == np.inf else CURVED_GRADING**(1 / GRADING_GROWTH**step)
    low, high = (graded(1 / count, last_span(model, end, finest) / 2**step / direction.length, ratio)
                 for end in direction.ends)
    return np.concatenate([low, np.arange(1, count) / count, 1 - high[::-1]])


def give_mesh(problem: rm.Problem, model: Model, step: int, cautious: bool, shift: float = 0) -> None:
    """Meshes the model's whole patches. A cautious mesh loses fewer digits; `shift` moves the knots a little."""
    locks = model.shape.radius < np.inf and model.thickness < LOCKING_THICKNESS
    locking_free = locks or cautious
    finest = CAUTIOUS_FINEST_SPAN if cautious else FINEST_SPAN
    degree = min(5 + step, 6) if locking_free else min(7 + step, 8)
    problem.set_locking_free(locking_free)
    for number, patch in enumerate(model.shape.whole):
        lists = (knots(model, direction, step, finest) for direction in (patch.along_r, patch.along_s))
        problem.set_knots(number, degree, *(each + shift * np.sin(2 * np.pi * each) for each in lists))
