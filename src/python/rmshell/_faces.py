"""The faces that the package's own readers find in a file, and the choice of those that can be used."""
from collections.abc import Callable
from typing import NamedTuple

from ._places import place
from ._splines import Spline
from .errors import Error, FileError, GeometryError, UnsupportedError


class Face(NamedTuple):
    """A face's place in its file, and a function that reads it. What that raises is a fault of this face alone."""

    label: str
    load: Callable[[], Spline]


class Contents(NamedTuple):
    """A file's faces, and a sentence for each thing that is left out of it."""

    faces: list[Face]
    left_out: list[str]


def usable_splines(contents: Contents, check: Callable[[Spline], None],
                   skip: bool) -> tuple[list[Spline], list[str]]:
    """The splines that pass the check, and a sentence for each thing that is left out."""
    splines: list[Spline] = []
    faults: list[Error] = []
    for face in contents.faces:
        try:
            with place(face.label):
                spline = face.load()
                check(spline)
        except (FileError, GeometryError, UnsupportedError) as fault:
            if not skip:
                raise
            faults.append(fault)
        else:
            splines.append(spline)
    if faults and not splines:
        raise type(faults[0])(f"none of its faces can be used. The first: {faults[0]}")
    if not splines:
        raise FileError("the file holds no surface")
    cure = "It is left out; repair it and export it again, unless the model can do without it"
    return splines, contents.left_out + [f"{fault}. {cure}" for fault in faults]
