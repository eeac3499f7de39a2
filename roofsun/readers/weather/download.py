"""PVGIS's typical year for a place. This is the only use of the network."""

import io
import json
import os
import time
from contextlib import suppress
from functools import partial
from http import HTTPStatus
from typing import Any

import pandas as pd
import requests
from pvlib.iotools import pvgis, read_pvgis_tmy

from roofsun.errors import DataError
from roofsun.locations import cache_folder
from roofsun.readers.weather.record import Weather
from roofsun.readers.weather.standard import from_pvgis

TIMEOUT_S = 60.0
_HOURS = 8760
# Too many requests, and PVGIS's own status for an overloaded server.
_BUSY_STATUSES = (429, 529)
# A busy server is asked again after each of these waits.
RETRY_WAITS_S = (1.0, 2.0, 5.0, 10.0)
_MALFORMED = (ValueError, LookupError, TypeError, AttributeError)


def download(longitude: float, latitude: float) -> Weather:
    """The typical year at a place, without PVGIS's horizon.

    Each download is kept in the cache folder, and serves all places within the same 0.01°, about a kilometre.
    """
    folder = cache_folder()
    path = folder / f"pvgis-tmy_{latitude:.2f}_{longitude:.2f}.json"
    with suppress(OSError, *_MALFORMED):
        return _unpack(path.read_text("utf-8"))
    try:
        table, metadata = _ask(longitude, latitude)
        if len(table) != _HOURS:
            raise ValueError(f"{len(table):,} hours")
        text = json.dumps({"inputs": metadata["inputs"], "table": table.to_dict("list")})
        weather = _unpack(text)
    except (requests.RequestException, *_MALFORMED) as error:
        # As for a place at sea.
        is_refusal = getattr(getattr(error, "response", None), "status_code", None) == HTTPStatus.BAD_REQUEST
        remedy = "Check the buildings' CRS" if is_refusal else "Try again later"
        raise DataError(
            f"--weather pvgis: no typical year for latitude {latitude}, longitude {longitude}: {_cause(error)}. "
            f"{remedy}, or pass a weather file."
        ) from None
    with suppress(OSError):  # with no cache, the next run downloads again
        folder.mkdir(parents=True, exist_ok=True)
        unfinished = path.with_suffix(f".{os.getpid()}.partial")
        unfinished.write_text(text, "utf-8")
        unfinished.replace(path)
    return weather


def _ask(longitude: float, latitude: float) -> tuple[pd.DataFrame, dict[str, Any]]:
    """PVGIS's table and metadata. Its manual says to repeat a request that finds it overloaded."""
    url = os.environ.get("ROOFSUN_PVGIS_URL", pvgis.URL).rstrip("/") + "/"
    query = {"lat": str(latitude), "lon": str(longitude), "outputformat": "json", "usehorizon": "0"}
    # pvlib's own request would lose the status of a refusal.
    ask = partial(requests.get, f"{url}tmy", query, timeout=TIMEOUT_S)
    answer = ask()
    for wait_s in RETRY_WAITS_S:
        if answer.status_code not in _BUSY_STATUSES:
            break
        time.sleep(wait_s)
        answer = ask()
    answer.raise_for_status()
    table, metadata = read_pvgis_tmy(io.StringIO(answer.text), pvgis_format="json")
    return table, metadata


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
    if isinstance(error, requests.HTTPError) and error.response is not None:
        if error.response.status_code in _BUSY_STATUSES:
            return f"PVGIS is still overloaded after {len(RETRY_WAITS_S) + 1} tries"
        with suppress(*_MALFORMED):
            return f"PVGIS answered “{error.response.json()['message'][:300]}”"
        return f"PVGIS answered with HTTP {error.response.status_code}"
    return f"the answer is not a typical year ({str(error)[:100]})"
