"""The options under one name."""

from roofsun.options.analysis import NOT_FOR_PIXELS, RasterOptions, Settings
from roofsun.options.definition import flag_name
from roofsun.options.inputs import Change, Inputs
from roofsun.options.keywords import as_json, parse
from roofsun.options.outputs import MapOptions, Output

__all__ = [
    "NOT_FOR_PIXELS",
    "Change",
    "Inputs",
    "MapOptions",
    "Output",
    "RasterOptions",
    "Settings",
    "as_json",
    "flag_name",
    "parse",
]
