"""The table of a site's buildings."""

from dataclasses import dataclass, field

from roofsun.arrays import Array
from roofsun.readers.fields import Attributes


@dataclass(frozen=True)
class Buildings:
    """One row for each building, or other thing that shades."""

    ids: list[str]  # all different
    roles: Array
    attributes: list[Attributes]  # the pass-through attributes
    files: list[str]  # the name of the input that it came from
    foot_m: Array  # the lowest point of its own walls; NaN if it came without
    has_implied_walls: bool = False  # some came as roofs alone, and were given walls
    # For each file, its name and the building of each of its objects that has one.
    objects: list[tuple[str, Array]] = field(default_factory=list)
