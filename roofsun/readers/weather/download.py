"""PVGIS's typical year for a place. This is the only use of the network."""

import json
import os
from contextlib import suppress

import pandas as pd
import requests
from pvlib.iotools import get_pvgis_tmy, pvgis

from roofsun.errors import DataError
from roofsun.locations import cache_folder
from roofsun.readers.weather.record import Weather
from roofsun.readers.weather.standard import from_pvgis

TIMEOUT_S = 60.0
_HOURS = 8760
# Too many requests, and PVGIS's own status for an overloaded server.
_BUSY_STATUSES = (429, 529)
_MALFORMED = (ValueError, LookupError, TypeError, AttributeError)


def download(longitude: float, latitude: float) -> Weather:
    """The typical year at a place, without PVGIS's horizon.

    The place is rounded to 0.01°, about a kilometre, and each download is kept in the cache folder.
    """
    longitude = round(longitude, 2)
    latitude = round(latitude, 2)
    folder = cache_folder()
    path = folder / f"pvgis-tmy_{latitude:.2f}_{longitude:.2f}.json"
    with suppress(OSError, *_MALFORMED):
        return _unpack(path.read_text("utf-8"))
    url = os.environ.get("ROOFSUN_PVGIS_URL", pvgis.URL).rstrip("/") + "/"
    try:
        table, metadata = get_pvgis_tmy(latitude, longitude, usehorizon=False, url=url, timeout=TIMEOUT_S)
        if len(table) != _HOURS:
            raise ValueError(f"{len(table):,} hours")
        text = json.dumps({"inputs": metadata["inputs"], "table": table.to_dict("list")})
        weather = _unpack(text)
    except (requests.RequestException, *_MALFORMED) as error:
        raise DataError(
            f"--weather pvgis: no typical year for latitude {latitude}, longitude {longitude}: {_cause(error)}. Try "
            "again later, or pass a weather file."
        ) from None
    with suppress(OSError):  # with no cache, the next run downloads again
        folder.mkdir(parents=True, exist_ok=True)
        partial = path.with_suffix(f".{os.getpid()}.partial")
        partial.write_text(text, "utf-8")
        partial.replace(path)
    return weather


def _unpack(text: str) -> Weather:
    """From the JSON that `download` keeps."""
    stored = json.loads(text)
    table = pd.DataFrame(stored["table"], pd.date_range("2023-01-01", periods=_HOURS, freq="h", tz="UTC"))
    return from_pvgis(table, stored["inputs"], "PVGIS download")


def _cause(error: Exception) -> str:
    """Why a download failed, as a clause."""
    if isinstance(error, requests.Timeout):
        return f"PVGIS did not answer within {TIMEOUT_S:g} s"
    if isinstance(error, requests.ConnectionError):
        return "PVGIS cannot be reached"
    if isinstance(error, requests.HTTPError):
        status = getattr(error.response, "status_code", None)
        if status in _BUSY_STATUSES:
            return f"PVGIS is overloaded (HTTP {status})"
        return f"PVGIS answered “{str(error)[:300]}”"
    return f"the answer is not a typical year ({str(error)[:100]})"
