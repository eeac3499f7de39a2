"""The unit of a field of heights."""

import numpy as np

from roofsun.arrays import Array
from roofsun.assumptions import Answer, Basis
from roofsun.readers import fields
from roofsun.readers.buildings.outlines.tags import schema_of
from roofsun.readers.buildings.records import Records

UNIT_OF_Z = "the CRS's unit of height"
# New York's footprints have `HEIGHTROOF` in feet, in whatever CRS they are published.
NEW_YORK_HEIGHTS = ["heightroof", "height_roo"]
NEW_YORK_FIELDS = "bin doitt_id cnstrct_yr groundelev ground_ele ground_elevation base_bbl".split()
_NEW_YORK_SOUTH_WEST = (-74.3, 40.45)
_NEW_YORK_NORTH_EAST = (-73.65, 40.95)
# The height of a storey in each unit, with its share of the roof. These are our own limits.
_STOREY_RANGES = {"m": (2.2, 5.5), "ft": (8.0, 16.0)}
# One storey may be a hall or a church, of any height.
_LEAST_STOREYS = 2
_LEAST_BUILDINGS = 3
_LEAST_SHARE = 0.7


def unit_answers(
    records: Records, name: str, plain: Array, storeys: Array, some_state_theirs: bool, given: str | None
) -> list[Answer[str]]:
    """What speaks for each unit of the field `name`. `plain` has its values that state none, and else NaN."""
    schema = schema_of(records)
    by_storeys = _unit_by_storeys(plain, storeys)
    by_name = fields.unit_in_name(name)[1]
    answers = [
        Answer(given, Basis.OPTION),
        Answer(by_name, Basis.FILE, "its name says so"),
        by_storeys if by_storeys.value == "m" else Answer(None, Basis.EVIDENCE),
    ]
    if fields.first_of([name], NEW_YORK_HEIGHTS):
        answers.append(_unit_in_new_york(records))
    answers.append(by_storeys)
    if schema:
        answers.append(Answer("m", Basis.EVIDENCE, f"the fields are those of {schema}, which uses metres"))
    if some_state_theirs:
        answers.append(Answer("m", Basis.DEFAULT, "only some of its values state a unit"))
    return [*answers, Answer(UNIT_OF_Z, Basis.DEFAULT, "the layer does not say")]


def _unit_by_storeys(heights: Array, storeys: Array) -> Answer[str]:
    known = (heights > 0) & (storeys >= _LEAST_STOREYS)
    each = heights[known] / storeys[known]
    for unit, (least, most) in _STOREY_RANGES.items():
        if len(each) >= _LEAST_BUILDINGS and ((least <= each) & (each <= most)).mean() >= _LEAST_SHARE:
            reason = f"it gives a storey about {np.median(each):.0f} of them"
            return Answer(unit, Basis.EVIDENCE, reason, is_doubtful=unit != "m")
    return Answer(None, Basis.EVIDENCE)


def _unit_in_new_york(records: Records) -> Answer[str]:
    xy = records.polygons.xyz[:, :2]
    lies_there = ((xy > _NEW_YORK_SOUTH_WEST) & (xy < _NEW_YORK_NORTH_EAST)).all(axis=1).any()
    if lies_there or records.find(*NEW_YORK_FIELDS):
        return Answer("ft", Basis.EVIDENCE, "New York publishes this field in feet")
    reason = "the layer does not say, though New York publishes a field of this name in feet"
    return Answer(UNIT_OF_Z, Basis.DEFAULT, reason, is_doubtful=True)
