"""Draws the series that examples/c/flutter.c writes: the panel's deflection against time, and its last shapes.

Usage: plot_flutter.py flutter.pvd flutter.png
"""
import sys
from pathlib import Path
from xml.etree import ElementTree

import matplotlib.pyplot as plt
import meshio
import numpy as np

LAST_SHAPES = 12


def main(series: Path, picture: str) -> None:
    figure, (history, shapes) = plt.subplots(1, 2, figsize=(8, 2.8), layout="constrained")
    frames = list(ElementTree.parse(series).iter("DataSet"))
    times, deflections = [], []
    for number, frame in enumerate(frames):
        mesh = meshio.read(series.with_name(frame.attrib["file"]))
        x, first = np.unique(mesh.points[:, 0].round(9), return_index=True)
        w = mesh.point_data["displacement"][first, 2]
        times.append(float(frame.attrib["timestep"]))
        deflections.append(np.interp(0.75, x, w))
        if number >= len(frames) - LAST_SHAPES:
            shapes.plot(x, w, color="C0", linewidth=0.8)
    history.plot(times, deflections, linewidth=0.8)
    history.set(xlabel="Time", ylabel="Deflection at x = 0.75", title="After a gust, past the critical pressure")
    shapes.set(xlabel="x, along the flow", ylabel="Deflection", title="The last shapes")
    figure.savefig(picture, dpi=90)


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2])
