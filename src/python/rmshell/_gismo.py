"""G+Smo's XML files. The joints that a file declares are not needed."""
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial
from xml.parsers import expat

import numpy as np

from ._arguments import Array
from ._faces import Contents, Face
from ._places import place
from ._splines import Spline, make_spline
from .errors import FileError, UnsupportedError

_TRIMMED = "TrimSurface", "Solid", "PlanarDomain"
_DECLARATION = re.compile(r"\s*<\?xml\s[^>]*\?>")


def _whole(word: str) -> int | None:
    """The number, if it is whole and not negative, however it is spelled."""
    try:
        value = float(word)
    except ValueError:
        return None
    return int(value) if 0 <= value < 1e9 and value.is_integer() else None


@dataclass
class _Element:
    """ElementTree's elements do not know their line."""

    tag: str
    attributes: dict[str, str]
    line: int
    children: list["_Element"] = field(default_factory=list)
    text: list[str] = field(default_factory=list)

    @property
    def label(self) -> str:
        return f"line {self.line}, <{self.tag}>"

    def all(self, tag: str) -> list["_Element"]:
        return [child for child in self.children if child.tag == tag]

    def one(self, tag: str) -> "_Element":
        found = self.all(tag)
        if len(found) != 1:
            raise FileError(f"<{self.tag}> on line {self.line} must hold one <{tag}>, not {len(found)}")
        return found[0]

    def whole(self, name: str) -> int:
        value = self.attributes.get(name, "").strip()
        number = _whole(value)
        if number is None:
            raise FileError(f'<{self.tag}> on line {self.line} needs a whole `{name}`, not "{value:.30}"')
        return number

    def numbers(self) -> Array:
        return np.array([self._number(word) for word in "".join(self.text).split()])

    def _number(self, word: str) -> float:
        """G+Smo takes fractions too."""
        top, slash, bottom = word.upper().replace("D", "E").partition("/")
        try:
            return float(top) / float(bottom) if slash else float(top)
        except (ValueError, ZeroDivisionError):
            raise FileError(f'<{self.tag}> on line {self.line} holds "{word:.30}", which is no number') from None


def _line_ends(text: str) -> str:
    return "\n" * text.count("\n")


def _without_comments(text: str) -> str:
    """Keeps the lines' numbers. A comment that has no end stays, for the parser to refuse."""
    parts, at = [], 0
    while (start := text.find("<!--", at)) >= 0 and (end := text.find("-->", start + len("<!--"))) >= 0:
        parts += [text[at:start], _line_ends(text[start:end])]
        at = end + len("-->")
    return "".join(parts) + text[at:]


def _parse(text: str) -> _Element:
    """The document. Unlike XML, G+Smo allows comments and blanks before the declaration, and -- in a comment."""
    body = _without_comments(text)
    if declaration := _DECLARATION.match(body):
        body = _line_ends(declaration.group()) + body[declaration.end():]
    parser = expat.ParserCreate()
    unclosed = [_Element("", {}, 0)]

    def start(tag: str, attributes: dict[str, str]) -> None:
        element = _Element(tag, attributes, parser.CurrentLineNumber)
        unclosed[-1].children.append(element)
        unclosed.append(element)

    def refuse_entity(*declaration: object) -> None:
        raise FileError(f"line {parser.CurrentLineNumber}: XML entities are not read")

    parser.StartElementHandler, parser.EntityDeclHandler = start, refuse_entity
    parser.EndElementHandler = lambda tag: unclosed.pop()
    parser.CharacterDataHandler = lambda data: unclosed[-1].text.append(data)
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        raise FileError(f"line {error.lineno}: the XML is cut short or malformed: "
                        f"{expat.ErrorString(error.code)}") from None
    return unclosed[0]


def _outermost(document: _Element, tags: tuple[str, ...]) -> list[_Element]:
    """The elements with these tags, in the file's order, but none from inside one of them."""
    found, waiting = [], [document]
    while waiting:
        element = waiting.pop()
        if element.tag in tags:
            found.append(element)
        else:
            waiting += reversed(element.children)
    return found


def _knot_vectors(tensor: _Element) -> list[_Element]:
    bases = tensor.all("Basis")
    indices = [_whole(basis.attributes.get("index", str(k))) for k, basis in enumerate(bases)]
    if indices not in ([0, 1], [1, 0]):
        raise FileError(f"<Basis> on line {tensor.line} must hold two bases, of index 0 and 1")
    return [bases[indices.index(index)].one("KnotVector") for index in (0, 1)]


def _points(coefs: _Element) -> Array:
    values, dimension = coefs.numbers(), coefs.whole("geoDim")
    if dimension not in (2, 3):
        raise UnsupportedError(f"its points have {dimension} coordinates, not 2 or 3")
    if values.size % dimension:
        raise FileError(f"the {values.size} numbers of <coefs> on line {coefs.line} are not {dimension} a point")
    if coefs.attributes.get("order") == "coordinates":
        return values.reshape(dimension, -1).T
    return values.reshape(-1, dimension)


def _spline(geometry: _Element) -> Spline:
    if geometry.tag in _TRIMMED:
        raise UnsupportedError("G+Smo's trimmed surfaces are not read; export them as IGES")
    kind = geometry.attributes.get("type", "")
    if kind not in ("TensorBSpline2", "TensorNurbs2"):
        raise UnsupportedError(f'its type is "{kind:.30}"; only TensorBSpline2 and TensorNurbs2 are read')
    if geometry.all("transform"):
        raise UnsupportedError("its <transform> is not read; apply it to the points")
    basis, weights = geometry.one("Basis"), None
    if kind == "TensorNurbs2":
        basis, weights = basis.one("Basis"), basis.one("weights").numbers()
    vectors = _knot_vectors(basis)
    return make_spline([vector.whole("degree") for vector in vectors], [vector.numbers() for vector in vectors],
                       _points(geometry.one("coefs")), weights, r_fastest=True)


def _listed_ids(patches: _Element) -> Iterable[int]:
    words = "".join(patches.text).split()
    ids = [number for number in map(_whole, words) if number is not None]
    kind = patches.attributes.get("type", "").strip()
    if len(ids) < len(words) or not ids:
        raise FileError(f"<patches> on line {patches.line} must hold whole numbers")
    if kind == "id_range" and len(ids) == 2 and ids[0] <= ids[1]:
        return range(ids[0], ids[1] + 1)
    if kind == "id_index" and len(set(ids)) == len(ids):
        return ids
    raise FileError(f"<patches> on line {patches.line} must be an id_range, of a first and a last id, "
                    "or an id_index that lists each id once")


def _listed_surfaces(multipatch: _Element, surfaces: list[_Element]) -> list[_Element]:
    by_id: dict[int | None, list[_Element]] = {}
    for surface in surfaces:
        by_id.setdefault(_whole(surface.attributes.get("id", "")), []).append(surface)
    listed = []
    for number in _listed_ids(multipatch.one("patches")):
        found = by_id.get(number, [])
        if len(found) != 1:
            raise FileError(f"it lists the id {number}, which {len(found)} geometries have")
        listed += found
    return listed


def read_gismo(text: str) -> Contents:
    """The faces are those that the first MultiPatch of surfaces lists, in its order, or else every Geometry."""
    document = _parse(text)
    surfaces = _outermost(document, ("Geometry", *_TRIMMED))
    multipatches = [element for element in _outermost(document, ("MultiPatch",))
                    if _whole(element.attributes.get("parDim", "2")) == 2]
    if multipatches:
        with place(multipatches[0].label):
            surfaces = _listed_surfaces(multipatches[0], surfaces)
    left_out = [f"{other.label}: only the first MultiPatch is read; to use this one, put it first"
                for other in multipatches[1:]]
    return Contents([Face(surface.label, partial(_spline, surface)) for surface in surfaces], left_out)
