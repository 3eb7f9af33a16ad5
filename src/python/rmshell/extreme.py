"""The greatest value of a field."""
from typing import NamedTuple

from ._arguments import Array


class _ValueAndPlace(NamedTuple):
    value: float
    x: Array


class Extreme(_ValueAndPlace):
    """Unpacks as `value, x`. It is `singular` if the value belongs to the mesh, and grows as that is refined."""

    singular = False

    def __repr__(self) -> str:
        return f"Extreme(value={self.value!r}, x={self.x!r}, singular={self.singular})"
