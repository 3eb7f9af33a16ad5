"""Tag callbacks that find the edges in a plane, in a box or on a cylinder.

An edge that crosses or touches such a shape comes within the margin too. So on patches the verdict rests on whole
runs of points, which the library gives in their order along an edge.
"""
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import Array, as_array
from .callbacks import Points
from .errors import ArgumentError

Mask = NDArray[np.bool_]

# The library's own default, relative to the geometry's size.
_JOINT_TOLERANCE = 2.5e-4
# In gaps: a joint's two sides may both be off a shape, to the same side.
_GAP_MARGIN = 2
# The sine of an edge's angle to the shape. Sloppy edges waver by under a degree, so one at 3 degrees crosses it.
_CROSSING_SLOPE = 0.05
# The same for what is exact, or typed to four digits: a level set's edge, or a face that lies in the shape.
_PARALLEL_SLOPE = 1e-3
# An edge that leaves a box at 30 degrees or more ends at its face, with no margin.
_LEAVING_SLOPE = 0.5
# In a margin so many times as wide, a curve that touches a shape runs at least 2.5 times as far. An edge that lies
# in the shape hardly runs farther.
_WIDER = 16
_MOST_GROWTH = 2
# The library asks at so many points of the shortest edge. Fewer do not tell how an edge runs.
_SHORTEST_RUN = 3
# An edge has begun to leave the shape where it is off its course by this many times what is usual for it, and by
# this share of the margin, which is above the noise of an exact file.
_STRAYING = 4
_LEAST_STRAY = 1e-3


class Shape(Protocol):
    def offsets(self, at: Points) -> tuple[Array, Array]:
        """The signed distance of each point from the shape, and its gradient, or 0 inside a solid shape."""


def _finite(name: str, value: ArrayLike, count: int) -> Array:
    array = as_array(name, value).flatten()
    if array.size != count or not np.isfinite(array).all():
        raise ArgumentError(f"`{name}` is {array.tolist()}; it must have {count} finite values")
    return array


def _direction(name: str, value: ArrayLike) -> Array:
    vector = _finite(name, value, 3)
    if not vector.any():
        raise ArgumentError(f"`{name}` is zero; it must be a direction")
    vector /= abs(vector).max()
    return np.asarray(vector / np.linalg.norm(vector))


def positive_length(name: str, value: float) -> float:
    if not 0 < value < np.inf:
        raise ArgumentError(f"`{name}` is {value}; it must be above 0 and finite")
    return float(value)


def default_margin(box: Array, joint_tolerance: float | None, largest_gap: float) -> float:
    """What the geometry takes for one place."""
    size = float(np.linalg.norm(np.ptp(box, axis=1)))
    return max((joint_tolerance or _JOINT_TOLERANCE) * size, _GAP_MARGIN * largest_gap)


def _lengths_and_directions(vectors: Array) -> tuple[Array, Array]:
    lengths = np.linalg.norm(vectors, axis=1)
    return lengths, vectors / np.where(lengths > 0, lengths, 1)[:, np.newaxis]


def _slopes(at: Points, gradients: Array) -> Array:
    assert at.tangent is not None  # tags are asked for on edges
    return np.asarray(abs((at.tangent * gradients).sum(axis=1)))


class Plane:
    def __init__(self, point: ArrayLike, normal: ArrayLike) -> None:
        self._point, self._normal = _finite("point", point, 3), _direction("normal", normal)

    def offsets(self, at: Points) -> tuple[Array, Array]:
        return (at.x - self._point) @ self._normal, np.broadcast_to(self._normal, at.x.shape)


class Cylinder:
    def __init__(self, point: ArrayLike, axis: ArrayLike, radius: float) -> None:
        self._point, self._axis = _finite("point", point, 3), _direction("axis", axis)
        self._radius = positive_length("radius", radius)

    def offsets(self, at: Points) -> tuple[Array, Array]:
        arms = at.x - self._point
        radii, outward = _lengths_and_directions(arms - np.outer(arms @ self._axis, self._axis))
        return radii - self._radius, outward


class Box:
    def __init__(self, box: ArrayLike) -> None:
        limits = as_array("box", box).flatten()
        if limits.size != 6 or not (limits[::2] <= limits[1::2]).all():
            raise ArgumentError(f"`box` is {limits.tolist()}; it must be three ascending pairs, for x, y and z")
        self._low, self._high = limits[::2], limits[1::2]

    def offsets(self, at: Points) -> tuple[Array, Array]:
        distances, outward = _lengths_and_directions(at.x - np.clip(at.x, self._low, self._high))
        return np.where(_slopes(at, outward) < _LEAVING_SLOPE, distances, np.inf), outward


def _runs(mask: Mask) -> list[slice]:
    ends = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return [slice(first, end) for first, end in ends.reshape(-1, 2)]


def _without_strays(distances: Array, run: slice, margin: float) -> slice:
    """A run without the points at which the edge leaves the shape, if it does."""
    strays = abs(distances[run] - np.median(distances[run]))
    steady = run.start + np.flatnonzero(strays <= _STRAYING * np.median(strays) + _LEAST_STRAY * margin)
    return slice(steady[0] if run.start > 0 else 0, steady[-1] + 1 if run.stop < len(distances) else run.stop)


def _lying_runs(distances: Array, slopes: Array, margin: float) -> Mask:
    """Which points of an edge lie in the shape."""
    lying = np.zeros(len(distances), bool)
    near = abs(distances) <= margin
    for wide in _runs(abs(distances) <= _WIDER * margin):
        if wide.stop - wide.start >= _MOST_GROWTH * near[wide].sum():
            continue
        for inner in _runs(near[wide]):
            run = slice(wide.start + inner.start, wide.start + inner.stop)
            if run.stop - run.start >= _SHORTEST_RUN and np.median(slopes[run]) < _CROSSING_SLOPE:
                lying[_without_strays(distances, run, margin)] = True
    return lying


@dataclass(frozen=True)
class EdgeFinder:
    """A callback for `tag_boundary`."""

    shape: Shape
    tag: int
    margin: float
    joints: bool

    def __call__(self, at: Points) -> NDArray[np.intc]:
        distances, gradients = self.shape.offsets(at)
        if at.beside_joint:
            found = np.full(len(at), not self.joints or self._holds_face(at, distances, gradients))
        elif at.param is None:
            found = (abs(distances) <= self.margin) & (_slopes(at, gradients) < _PARALLEL_SLOPE)
        else:
            inside = (distances == 0) & ~gradients.any(axis=1)
            found = inside | _lying_runs(distances, _slopes(at, gradients), self.margin)
        return np.where(found, self.tag, 0).astype(np.intc)

    def _holds_face(self, at: Points, distances: Array, gradients: Array) -> bool:
        """A joint between faces that lie in a plane or on a cylinder is no edge of theirs."""
        if isinstance(self.shape, Box):
            return False
        tilts = np.linalg.norm(np.cross(at.normal, gradients), axis=1)
        return bool(np.median(abs(distances)) <= self.margin and np.median(tilts) < _PARALLEL_SLOPE)
