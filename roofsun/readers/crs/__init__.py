"""Making sense of a file's coordinates: their CRS, axis order and unit of height."""

from roofsun.readers.crs.area import LARGEST_DEGREES, place_name, span, wrap_longitude
from roofsun.readers.crs.names import try_crs

__all__ = ["LARGEST_DEGREES", "place_name", "span", "try_crs", "wrap_longitude"]
