"""The name of every field that results of any kind can have."""

from roofsun.pv import fields as pv_fields
from roofsun.queries import comparison
from roofsun.tables import fields

# An attribute of the input never takes one of these, so that it has one name in results of every kind.
RESERVED = frozenset(fields.FIELDS | comparison.FIELDS | pv_fields.FIELDS)
