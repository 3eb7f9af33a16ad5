"""Where each patch's label goes: well inside the patch, where the viewer sees it, and clear of the other labels."""
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arguments import Array

# The cells of a patch that are tried, and the points of its edges from which their distance is taken.
_MOST_CANDIDATES, _MOST_EDGE_POINTS = 100, 400
# Across the picture: the pixels of the depth buffer, and the labels that fit side by side.
_PIXELS, _LABELS_ACROSS = 150, 16
# Each way across a cell: enough points to leave no pixel of it out.
_CELL_POINTS = 5
# Of the picture's depth: a cell so little behind the nearest part of its patch, in its pixel, is that part.
_SAME_DEPTH = 0.02
# What being seen, facing the viewer and being crowded weigh, against 1 for the middle of the patch.
_SEEN_WEIGHT, _FACING_WEIGHT, _CROWDED_WEIGHT = 4, 0.5, 3


def _spread(items: NDArray[Any], most: int) -> NDArray[Any]:
    """At most so many of the items, the same each time. Even steps could all fall in one column of a grid."""
    return np.random.default_rng(0).permutation(items)[:most]


class LabelPlaces:
    """The cells at which the label of each patch may stand."""

    def __init__(self, quads: Array, patch_of_quad: NDArray[Any], lines: Array,
                 patch_of_line: NDArray[Any]) -> None:
        areas = np.linalg.norm(np.cross(quads[:, 2] - quads[:, 0], quads[:, 3] - quads[:, 1]), axis=1) / 2
        self.patch_of_quad = patch_of_quad
        self.patches: list[int] = np.unique(patch_of_quad).tolist()
        self.patch_sizes: Array = np.sqrt(np.bincount(patch_of_quad, areas)[self.patches])
        self.cells: list[NDArray[Any]] = []
        self.clearances: list[Array] = []  # from the patch's edges, with 1 for the greatest
        for patch in self.patches:
            cells = _spread(np.flatnonzero(patch_of_quad == patch), _MOST_CANDIDATES)
            edge_points = _spread(lines[patch_of_line == patch].mean(axis=1), _MOST_EDGE_POINTS)
            apart = np.linalg.norm(quads[cells].mean(axis=1)[:, np.newaxis] - edge_points, axis=2)
            clearance = apart.min(axis=1) if len(edge_points) else np.ones(len(cells))
            self.cells.append(cells)
            self.clearances.append(clearance / (clearance.max() or 1))


def _seen_cells(quads: Array, patch_of_quad: NDArray[Any]) -> NDArray[np.bool_]:
    """Whether nothing hides the middle of each cell. The corners have a place on the screen, and a depth."""
    a, b = (grid.ravel() for grid in np.meshgrid(*2 * [np.linspace(0, 1, _CELL_POINTS)]))
    points = np.stack([(1 - a) * (1 - b), a * (1 - b), a * b, (1 - a) * b], axis=1) @ quads
    screen = points[..., :2] - points[..., :2].min(axis=(0, 1))
    pixels = (screen * ((_PIXELS - 1) / screen.max())).astype(int) @ (1, _PIXELS)
    depths = points[..., 2]
    nearest = np.full(_PIXELS**2, np.inf)
    np.minimum.at(nearest, pixels, depths)
    cells, samples = np.nonzero(depths == nearest[pixels])
    shown_patch = np.zeros(_PIXELS**2, int)
    shown_patch[pixels[cells, samples]] = patch_of_quad[cells]
    middle = _CELL_POINTS**2 // 2
    is_in_front = depths[:, middle] <= nearest[pixels[:, middle]] + _SAME_DEPTH * np.ptp(depths)
    return np.asarray(is_in_front & (shown_patch[pixels[:, middle]] == patch_of_quad))


def choose_places(places: LabelPlaces, quads: Array, facing: Array) -> tuple[NDArray[Any], NDArray[np.bool_]]:
    """The cell for each patch's label, and whether it is seen. `facing` is the cosine of each cell's tilt."""
    seen, middles = _seen_cells(quads, places.patch_of_quad), quads[..., :2].mean(axis=1)
    room = np.ptp(middles, axis=0).max() / _LABELS_ACROSS or 1
    chosen = np.zeros(len(places.patches), int)
    order = np.argsort(places.patch_sizes, kind="stable")  # small patches have the least choice
    merits = _SEEN_WEIGHT * seen + _FACING_WEIGHT * (abs(facing) + (facing > 0))
    for rank, k in enumerate(order):
        cells = places.cells[k]
        apart = np.linalg.norm(middles[cells, np.newaxis] - middles[chosen[order[:rank]]], axis=2)
        crowding = 1 - apart.min(axis=1, initial=room) / room
        chosen[k] = cells[np.argmax(places.clearances[k] + merits[cells] - _CROWDED_WEIGHT * crowding)]
    return chosen, seen[chosen]
