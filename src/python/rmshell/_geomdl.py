"""The JSON files of geomdl (NURBS-Python)."""
import json
from functools import partial
from typing import Any

from ._faces import Contents, Face
from ._splines import from_geomdl_data
from .errors import FileError, UnsupportedError


def _parse(text: str) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise FileError(f"line {error.lineno}: the JSON is cut short or malformed: {error.msg}") from None
    except (RecursionError, ValueError):
        raise FileError("the JSON is nested too deeply, or holds an endless number") from None


def read_geomdl(text: str) -> Contents:
    """Each surface of the file is a face."""
    shape = _parse(text).get("shape")
    if not isinstance(shape, dict) or not isinstance(shape.get("data"), list):
        raise FileError("a geomdl file holds a `shape` with a list `data`, and this JSON does not")
    if shape.get("type", "surface") != "surface":
        raise UnsupportedError(f"the shape's type is {shape['type']!r:.30}, not 'surface'")
    surfaces = shape["data"]
    if shape.get("count", len(surfaces)) != len(surfaces):
        raise FileError(f"`count` is {shape['count']!r:.30}, but `data` holds {len(surfaces)} surfaces")
    faces = [Face(f"surface {index}", partial(from_geomdl_data, data)) for index, data in enumerate(surfaces)]
    return Contents(faces, [])
