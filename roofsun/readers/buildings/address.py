"""A building's address as one line, from whichever form the file has it in."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any

from roofsun.readers.fields import all_of, as_id

FIELD = "address"
# Each list is in order of preference. The longer names are those of xAL, which CityGML and CityJSON use.
_WHOLE = "address addr:full full_address addr adresse adres anschrift indirizzo direccion adress AddressLine".split()
_STREET = "ThoroughfareName addr:street street street_name strasse strassenname straat straatnaam rue nom_voie".split()
_NUMBER = (
    "ThoroughfareNumber addr:housenumber house_number house_no hausnummer hausnr huisnummer numero".split()
)
_PLACE = ["LocalityName", "locality"]


@lru_cache(maxsize=64)
def _present(names: tuple[str, ...]) -> list[list[str]]:
    return [all_of(names, wanted) for wanted in (_WHOLE, _STREET, _NUMBER, _PLACE)]


def address_fields(names: Iterable[str]) -> list[str]:
    """Those that hold an address or a part of one."""
    whole, street, number, _ = _present(tuple(names))
    return whole + (street + number if street else [])


def address_of(attributes: Mapping[str, Any], place_will_do: bool = False) -> str | None:
    """Japanese models give the whole address as the name of the place, hence `place_will_do`."""
    whole, street, number, place = (
        next(filter(None, (as_id(attributes[name]) for name in names)), None)
        for names in _present(tuple(attributes))
    )
    found = whole or (f"{street} {number or ''}" if street else place if place_will_do else None)
    return " ".join(found.split()) if found else None


def with_address(kept: dict[str, Any], attributes: Mapping[str, Any]) -> dict[str, Any]:
    """The attributes to carry, with the address among them under its own name."""
    if not (found := address_of(attributes)):
        return kept
    return {FIELD: found} | {name: value for name, value in kept.items() if name.lower() != FIELD}


def joined(addresses: Iterable[str | None]) -> str | None:
    """A building can have several. A shapefile's text must fit 254 bytes, so later ones may be left off."""
    found = list(dict.fromkeys(filter(None, addresses)))
    while len(found) > 1 and len("; ".join(found).encode()) > 254:
        found.pop()
    return "; ".join(found) or None
