"""A solution's surface in the form that viewers and coupling tools take."""
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ._arguments import Array


@dataclass(frozen=True)
class Triangles:
    """Points of the undeformed surface, a row each and patch by patch, and the triangles between them."""

    x: Array
    patch: NDArray[np.intc]
    param: Array  # zeros on a level set
    values: Array  # of the field that was asked for, in the shape that `eval` gives
    corners: NDArray[np.intc]  # three points a triangle, anticlockwise about the normal
