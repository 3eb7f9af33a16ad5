"""The picture of a geometry. This module needs matplotlib.

Matplotlib cannot hide a line behind a surface, so the picture is one collection that sorts its own polygons, anew
for each view. What the surface hides shows through faintly.
"""
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from numpy.typing import NDArray

from ._arguments import Array
from ._label_places import LabelPlaces, choose_places
from ._plotting import frame
from ._vtu import cell_corners

_FREE_EDGE, _JOINT = 1, 2  # in the file's array "edge"
_FRONT, _BACK, _ARROW = to_rgba("#b9d3ee"), to_rgba("#f0d9a8"), to_rgba("#14408c")
_TAG_COLOURS = ("#e00000", "#009a30", "#c000d0", "#ff8000", "#00a8b8", "#7a4a10", "#ff70b0", "#909000")
_HIDDEN_OPACITY = 0.25
# Of the picture's depth: a line is brought forward by this, so that its own surface does not cover it.
_LINE_ADVANCE = 0.004
# An arrow's length, of the model's size, and at most of its patch's. Its head is a share of that length.
_ARROW_LENGTH, _ARROW_PER_PATCH, _HEAD = 0.09, 0.7, 0.3


@dataclass(frozen=True)
class _LineStyle:
    label: str
    colour: str
    width: float


def _line_style(edge: int, tag: int, tags: list[int]) -> _LineStyle:
    if tag > 0:
        return _LineStyle(f"tag {tag}", _TAG_COLOURS[tags.index(tag) % len(_TAG_COLOURS)], 3.0)
    return _LineStyle("free edge", "black", 1.6) if edge == _FREE_EDGE else _LineStyle("joint", "#5a6b7d", 0.7)


@dataclass(frozen=True)
class _Scene:
    quads: Array  # the four corners of each
    normals: Array  # one for each
    lines: Array  # the two ends of each
    styles: list[_LineStyle]  # one for each
    places: LabelPlaces
    size: float


def _as_polygons(lines: Array) -> Array:
    return lines[:, [0, 1, 1, 0]]


def _arrows(tails: Array, tips: Array) -> Array:
    """Two polygons each on the screen: all shafts, and then all heads."""
    back = _HEAD * (tails - tips)
    aside = _HEAD * np.stack([back[:, 1], -back[:, 0]], axis=1)
    heads = np.stack([tips, tips + back + aside, tips + back - aside, tips], axis=1)
    return np.concatenate([_as_polygons(np.stack([tails, tips], axis=1)), heads])


class _Picture(PolyCollection):  # type: ignore[misc]
    def __init__(self, scene: _Scene, labels: list[Any]) -> None:
        super().__init__([], joinstyle="round", clip_on=False)
        self._scene, self._labels = scene, labels
        self._line_colours = np.array([to_rgba(style.colour) for style in scene.styles]).reshape(-1, 4)
        self._line_widths = np.array([style.width for style in scene.styles])

    def _project(self, x: Array) -> Array:
        """The two coordinates on the screen, and the depth."""
        matrix = self.axes.get_proj()
        image = x @ matrix[:, :3].T + matrix[:, 3]
        return np.asarray(image[..., :3] / image[..., 3:])

    def _shades(self) -> tuple[Array, Array]:
        """The colour of each cell, lit from above the viewer's left, and how far its normal faces the viewer."""
        def direction(elevation: float, azimuth: float) -> Array:
            up, around = np.radians([elevation, azimuth])
            return np.array([np.cos(up) * np.cos(around), np.cos(up) * np.sin(around), np.sin(up)])

        facing = self._scene.normals @ direction(self.axes.elev, self.axes.azim)
        colours = np.where(facing[:, np.newaxis] > 0, _FRONT, _BACK)
        lit = abs(self._scene.normals @ direction(self.axes.elev + 20, self.axes.azim - 30))
        colours[:, :3] *= (0.68 + 0.32 * lit)[:, np.newaxis]
        return colours, facing

    def _place_labels(self, quads: Array, facing: Array) -> tuple[Array, Array]:
        """Moves each label to the foot of its arrow. Returns the arrows' polygons and colours."""
        scene = self._scene
        chosen, visible = choose_places(scene.places, quads, facing)
        feet = scene.quads[chosen].mean(axis=1)
        lengths = np.minimum(_ARROW_LENGTH * scene.size, _ARROW_PER_PATCH * scene.places.patch_sizes)
        tails = self._project(feet)[:, :2]
        tips = self._project(feet + lengths[:, np.newaxis] * scene.normals[chosen])[:, :2]
        for label, tail, tip, seen in zip(self._labels, tails, tips, visible):
            label.set(position=tail, alpha=1 if seen else 0.55, va="top" if tip[1] > tail[1] else "bottom",
                      fontweight="bold" if seen else "normal", fontstyle="normal" if seen else "italic")
        colours = np.tile(_ARROW, (len(chosen), 1))
        colours[~(visible & (facing[chosen] > 0)), 3] = _HIDDEN_OPACITY
        return _arrows(tails, tips), np.concatenate([colours, colours])

    def do_3d_projection(self) -> float:
        """Matplotlib calls this before it draws. Returns the least depth."""
        quads, lines = self._project(self._scene.quads), _as_polygons(self._project(self._scene.lines))
        shades, facing = self._shades()
        arrows, arrow_colours = self._place_labels(quads, facing)

        # Cells and lines go from back to front. Then come all lines once more, faintly, and the arrows.
        advance = _LINE_ADVANCE * np.ptp(quads[..., 2])
        depths = np.concatenate([quads[..., 2].max(axis=1), lines[..., 2].min(axis=1) - advance])
        order = np.concatenate([np.argsort(-depths), len(depths) + np.arange(len(lines) + len(arrows))])
        faint = self._line_colours * (1, 1, 1, _HIDDEN_OPACITY)
        colours = np.concatenate([shades, self._line_colours, faint, arrow_colours])[order]
        # A thin outline in its own colour closes the seams between the cells.
        widths = np.concatenate([np.full(len(quads), 0.6), self._line_widths, 0.7 * self._line_widths,
                                 np.ones(len(arrows))])[order]
        self.set_verts(np.concatenate([quads[..., :2], lines[..., :2], lines[..., :2], arrows])[order])
        self.set(facecolor=colours, edgecolor=colours, linewidth=widths)
        return float(depths.min())


def _scene(arrays: dict[str, NDArray[Any]], patches: list[int]) -> _Scene:
    x, corners = arrays["position"], cell_corners(arrays)
    shown = np.isin(arrays["patch"], patches)
    is_quad, is_line = shown & (arrays["edge"] == 0), shown & (arrays["edge"] > 0)
    quads, lines = x[corners[is_quad]], x[corners[is_line, :2]]
    normals = arrays["normal"][corners[is_quad]].mean(axis=1)
    tags = sorted(set(arrays["tag"].tolist()) - {0})
    styles = [_line_style(edge, tag, tags) for edge, tag in zip(arrays["edge"][is_line], arrays["tag"][is_line])]
    places = LabelPlaces(quads, arrays["patch"][is_quad], lines, arrays["patch"][is_line])
    return _Scene(quads, normals, lines, styles, places, float(np.linalg.norm(np.ptp(quads, axis=(0, 1)))))


def _add_legend(axes: Any, styles: list[_LineStyle]) -> None:
    sides = [Patch(color=_FRONT, label="side of the normal"), Patch(color=_BACK, label="other side")]
    lines = [Line2D([], [], color=style.colour, linewidth=style.width, label=style.label)
             for style in sorted(set(styles), key=lambda style: (style.width, len(style.label), style.label))]
    axes.legend(handles=sides + lines, loc="upper center", ncol=5, fontsize="small", frameon=False)


def plot_geometry(arrays: dict[str, NDArray[Any]], labels: dict[int, str], axes: Any) -> None:
    """Draws the patches that have labels, from the arrays of the geometry's VTK file."""
    scene = _scene(arrays, list(labels))
    size = "medium" if len(labels) <= 20 else "x-small"
    texts = [axes.text2D(0, 0, labels[patch], ha="center", fontsize=size, parse_math=False, usetex=False, zorder=10)
             for patch in scene.places.patches]
    axes.add_collection(_Picture(scene, texts), autolim=False)
    frame(axes, scene.quads.reshape(-1, 3))
    _add_legend(axes, scene.styles)
