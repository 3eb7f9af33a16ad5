"""Holds the solve to a tolerance against the references, and judges the whole."""
import time
from dataclasses import dataclass

import numpy as np

from embedding.package import rm

from .models import Model
from .references import SOUND, Errors, Reference, compare, read_answer

WORST_RATIO = 2  # of the error to the tolerance, where that is reported as met
LEAST_SHARE = 0.95  # of the models, with an error under the tolerance

HEADING = f"{'No.':>3} {'Model':88} Unknowns  CPU s Stop          Estimate   Error  Doubt   Displ.  Stress"
REFERENCE_HEADING = f"{'No.':>3} {'Model':88} Unknowns  CPU s Meshes  Change Rounding  Displ.  Stress"


@dataclass(frozen=True)
class Outcome:
    """A solve that failed has its message as its stop, and an infinite error."""
    number: int
    unknowns: int
    seconds: float
    stop: str
    estimate: float
    errors: Errors
    doubt: Errors  # the reference's uncertainty

    def met(self) -> bool:
        return self.stop == "TOLERANCE_MET"


def measure(model: Model, truth: Reference, tolerance: float, size_limit: int | None) -> Outcome:
    start = time.process_time()
    try:
        problem = model.user_problem()
        problem.set_tolerance(tolerance)
        if size_limit:
            problem.set_size_limit(size_limit)
        solution, values = model.solve(problem)
    except rm.Error as error:
        return Outcome(model.number, 0, time.process_time() - start, f"FAILED: {error}", 1,
                       Errors(np.inf, None, None), truth.uncertainty())
    seconds = time.process_time() - start
    return Outcome(model.number, int(solution.get(rm.Result.UNKNOWNS)), seconds,
                   rm.Stop(int(solution.get(rm.Result.STOP))).name, solution.get(rm.Result.ERROR_ESTIMATE),
                   compare(read_answer(model, solution, values), truth.answer), truth.uncertainty())


def figures(*values: float | None) -> str:
    return " ".join(f"{'-':>7}" if value is None else f"{value:7.1e}" for value in values)


def line_start(model: Model, unknowns: int, seconds: float) -> str:
    return f"{model.number:3} {model.description():88} {unknowns:8} {seconds:6.2f}"


def outcome_line(model: Model, outcome: Outcome, tolerance: float) -> str:
    errors = outcome.errors
    mark = " WRONG" if is_wrong(outcome, tolerance) else " over" if not errors.value <= tolerance else ""
    numbers = figures(outcome.estimate, errors.value, outcome.doubt.value, errors.displacement, errors.stress)
    return f"{line_start(model, outcome.unknowns, outcome.seconds)} {outcome.stop:14} {numbers}{mark}"


def reference_line(model: Model, truth: Reference) -> str:
    return (f"{line_start(model, truth.unknowns, truth.seconds)} {truth.steps:6} "
            + figures(truth.change.value, truth.rounding or None, truth.change.displacement, truth.change.stress)
            + " doubtful" * (truth.uncertainty().value > SOUND))


def is_wrong(outcome: Outcome, tolerance: float) -> bool:
    return outcome.met() and not outcome.errors.value <= WORST_RATIO * tolerance


def share_under(outcomes: list[Outcome], tolerance: float) -> float:
    return sum(outcome.errors.value <= tolerance for outcome in outcomes) / len(outcomes)


def listed(outcomes: list[Outcome]) -> str:
    return f"{len(outcomes)}" + f" ({' '.join(str(outcome.number) for outcome in outcomes)})" * bool(outcomes)


def spread(name: str, errors: list[float | None]) -> list[str]:
    known = [error for error in errors if error is not None]
    if not known:
        return []
    median, high, worst = np.percentile(known, [50, 95, 100])
    return [f"{name}: median {median:.1e}, 95th percentile {high:.1e}, worst {worst:.1e}, of {len(known)}"]


def summary(outcomes: list[Outcome], tolerance: float) -> list[str]:
    met = [outcome for outcome in outcomes if outcome.met()]
    lines = [f"Under the tolerance of {tolerance:g}: {share_under(outcomes, tolerance):.1%} "
             f"of {len(outcomes)} models, in {sum(outcome.seconds for outcome in outcomes):.1f} CPU seconds"]
    if met:
        worst = max(met, key=lambda outcome: outcome.errors.value)
        lines += [f"Among the {len(met)} that met it: {share_under(met, tolerance):.1%} under it, and the worst at "
                  f"{worst.errors.value / tolerance:.2f} times (model {worst.number})"]
    lines += [f"Not met: {listed([outcome for outcome in outcomes if not outcome.met()])}",
              "References in doubt by over a fifth of the tolerance: "
              + listed([outcome for outcome in outcomes if outcome.doubt.value > tolerance / 5])]
    return (lines + spread("Displacement error where met", [outcome.errors.displacement for outcome in met])
            + spread("  its references' last change", [outcome.doubt.displacement for outcome in met])
            + spread("Stress error where met", [outcome.errors.stress for outcome in met])
            + spread("  its references' last change", [outcome.doubt.stress for outcome in met]))


def failures(outcomes: list[Outcome], tolerance: float) -> list[str]:
    found = []
    wrong = [outcome for outcome in outcomes if is_wrong(outcome, tolerance)]
    if wrong:
        found.append(f"FAILED: tolerance met, but off by over {WORST_RATIO} times as much: {listed(wrong)}")
    if share_under(outcomes, tolerance) < LEAST_SHARE:
        found.append(f"FAILED: the error is under the tolerance on fewer than {LEAST_SHARE:.0%} of the models")
    return found
