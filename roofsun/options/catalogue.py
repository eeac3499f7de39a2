"""Every option, by name."""

from typing import Any

from roofsun.errors import UsageError
from roofsun.options.analysis import RasterOptions, Settings
from roofsun.options.definition import flag_name, options_of
from roofsun.options.inputs import Change, Inputs
from roofsun.options.outputs import MapOptions, Output
from roofsun.options.pv import PvOptions

# Each class of options, with the function that takes them as keywords.
TAKEN_BY: dict[type[Any], str] = {
    Inputs: "roofsun.load",
    Settings: "analyze",
    RasterOptions: "roofsun.surface",
    Change: "compare",
    MapOptions: "write_map",
    Output: "write",
    PvOptions: "pv",
}
OPTIONS = options_of(*TAKEN_BY)
_LONGEST_QUOTED = 200


def checked(name: str, value: object) -> Any:
    """One option's value in its parsed form, or a `UsageError` that says what was expected."""
    try:
        return OPTIONS[name].parse(value)
    except ValueError as error:
        raise UsageError(f"{flag_name(name)}: expected {error}, not {quoted(value)}.") from None


def quoted(value: object) -> str:
    """A value for a message. Of a table or a long list, its type says more than its contents."""
    shown = repr(value)
    is_short = len(shown) <= _LONGEST_QUOTED and "\n" not in shown
    return shown if is_short or isinstance(value, str) else f"this {type(value).__name__}"
