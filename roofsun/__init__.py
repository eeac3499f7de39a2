"""Solar irradiation of every square metre of every roof.

    city = roofsun.load("buildings.shp", "dtm.shp")
    city.analyze().write("results")

The names in `__all__` are the public interface. Everything else may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from roofsun.errors import DataError, OutputError, RoofsunError, RoofsunWarning, UsageError
from roofsun.version import VERSION as __version__

if TYPE_CHECKING:
    from roofsun.api.city import City, load
    from roofsun.api.rasters import surface
    from roofsun.api.results import Results, open_results
    from roofsun.api.subjects import Building, Face

__all__ = [
    "Building",
    "City",
    "DataError",
    "Face",
    "OutputError",
    "Results",
    "RoofsunError",
    "RoofsunWarning",
    "UsageError",
    "__version__",
    "load",
    "open_results",
    "surface",
]

# Imported on first use, so that `roofsun --help` answers at once.
_LATE = {
    "Building": "subjects",
    "City": "city",
    "Face": "subjects",
    "load": "city",
    "Results": "results",
    "open_results": "results",
    "surface": "rasters",
}


def __getattr__(name: str) -> Any:
    if name in _LATE:
        return getattr(import_module(f"roofsun.api.{_LATE[name]}"), name)
    raise AttributeError(f"module 'roofsun' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
