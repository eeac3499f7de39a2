"""Every option, defined once for Python, the command line and config files.

The command's help needs this package, so nothing here imports numpy or anything else that is slow to load.
"""

from roofsun.options.analysis import NOT_FOR_PIXELS, RasterOptions, Settings
from roofsun.options.catalogue import OPTIONS, checked
from roofsun.options.definition import Option, flag_name, options_of
from roofsun.options.inputs import Change, Inputs
from roofsun.options.keywords import as_json, parse
from roofsun.options.outputs import FORMATS, MapOptions, Output
from roofsun.options.pv import PvOptions

__all__ = [
    "FORMATS",
    "NOT_FOR_PIXELS",
    "OPTIONS",
    "Change",
    "Inputs",
    "MapOptions",
    "Option",
    "Output",
    "PvOptions",
    "RasterOptions",
    "Settings",
    "as_json",
    "checked",
    "flag_name",
    "options_of",
    "parse",
]
