"""Solves seeded random models to a tolerance, and measures the true errors against references from given meshes."""
import argparse
import sys
import warnings
from pathlib import Path

from embedding.outside import BUILD, ROOT
from embedding.package import rm

from . import report
from .models import COUNT, Model, model
from .references import reference


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="accuracy", description=__doc__)
    parser.add_argument("only", nargs="*", help="numbers, ranges such as 0-49, and words of the description")
    parser.add_argument("--tolerance", type=float, default=1e-3)
    parser.add_argument("--size-limit", type=int, help="the most unknowns of a solve")
    parser.add_argument("--cache", type=Path, default=Path(BUILD) / "accuracy", help="the folder of the references")
    parser.add_argument("--references", action="store_true", help="only make and list the references")
    return parser.parse_intermixed_args()


def select(choices: list[str]) -> list[Model]:
    numbers: list[int] = []
    words = []
    for choice in choices:
        ends = choice.split("-")
        if all(end.isdigit() for end in ends):
            numbers += range(int(ends[0]), int(ends[-1]) + 1)
        else:
            words.append(choice)
    models = map(model, numbers or range(COUNT))
    return [each for each in models if all(word in each.description() for word in words)]


def main() -> str | None:
    arguments = parse_arguments()
    models, cache, tolerance = select(arguments.only), ROOT / arguments.cache, arguments.tolerance
    if not models:
        return "No model has all these words."
    warnings.simplefilter("ignore", rm.ShellWarning)
    if arguments.references:
        print(report.REFERENCE_HEADING)
        for each in models:
            print(report.reference_line(each, reference(each, cache)), flush=True)
        return None
    print(report.HEADING)
    outcomes = []
    for each in models:
        outcomes.append(report.measure(each, reference(each, cache), tolerance, arguments.size_limit))
        print(report.outcome_line(each, outcomes[-1], tolerance), flush=True)
    print("", *report.summary(outcomes, tolerance), sep="\n", flush=True)
    return "\n".join(report.failures(outcomes, tolerance)) or None


if __name__ == "__main__":
    sys.exit(main())
