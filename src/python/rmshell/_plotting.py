"""Pictures of a solution, by matplotlib, and the axes of any picture."""
from typing import Any

import numpy as np

from ._arguments import Array
from .constants import Field
from .errors import ArgumentError
from .triangles import Triangles

Component = int | tuple[int, int] | None


def _scalars(field: Field, values: Array, component: Component) -> tuple[Array, str]:
    """One value a point, and its label."""
    name, columns = field.name.lower().replace("_", " "), values.reshape(len(values), -1)
    width = columns.shape[1]
    if component is None:
        return (columns[:, 0], name) if width == 1 else (np.linalg.norm(columns, axis=1), f"{name}, magnitude")
    try:
        column = np.arange(width).reshape((3, 3) if width == 9 else width)[component].item()
    except (IndexError, ValueError):
        raise ArgumentError(f"the {name} has no component {component}") from None
    return columns[:, column], f"{name}, component {component}"


def _visible_scale(x: Array, u: Array) -> float:
    largest = np.linalg.norm(u, axis=1).max()
    return float(np.linalg.norm(np.ptp(x, axis=0)) / (20 * largest)) if largest > 0 else 1.0


def frame(axes: Any, x: Array) -> None:
    """True proportions, with some depth even for a flat plate."""
    extent = np.ptp(x, axis=0)
    centre, half = x.min(axis=0) + extent / 2, np.maximum(extent, extent.max() / 5) / 2
    for name, middle, reach in zip("xyz", centre, half):
        axes.set(**{f"{name}lim": (middle - reach, middle + reach), f"{name}label": name})
        axes.locator_params(axis=name, nbins=max(2, round(5 * reach / half.max())))
    axes.set_box_aspect(half)


def provide_axes(axes: Any, **figure_options: Any) -> Any:
    """The given axes, or else new ones. Call this before importing anything of matplotlib's."""
    try:
        from matplotlib import pyplot
    except ImportError as error:
        raise ImportError("a plot needs matplotlib") from error
    return pyplot.figure(**figure_options).add_subplot(projection="3d") if axes is None else axes


def plot_solution(surface: Triangles, u: Array, field: Field, component: Component, scale: float | None,
                  axes: Any) -> Any:
    scalars, label = _scalars(field, surface.values, component)
    scale = _visible_scale(surface.x, u) if scale is None else scale
    moved = surface.x + scale * u
    axes = provide_axes(axes)
    from mpl_toolkits.mplot3d.art3d import Poly3DCollection

    # Smoothed edges would show as a net of pale lines between the cells.
    cells = Poly3DCollection(moved[surface.corners], array=scalars[surface.corners].mean(axis=1), linewidths=0,
                             antialiaseds=False, clim=(scalars.min(), scalars.max()))
    axes.add_collection3d(cells)
    axes.figure.colorbar(cells, ax=axes, label=label, shrink=0.7, pad=0.12)
    frame(axes, moved)
    axes.set_title(f"displacement drawn × {scale:.3g}" if scale else "undeformed")
    return axes
