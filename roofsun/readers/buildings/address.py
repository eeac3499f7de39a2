"""A building's address as one line, from whichever form the file has it in."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from roofsun.readers.fields import Attributes, all_of, as_id

FIELD = "address"
# Each list is in order of preference. The longer names are those of xAL, which CityGML and CityJSON use.
_WHOLE = "address addr:full full_address addr adresse adres anschrift indirizzo direccion adress AddressLine".split()
_STREET = "ThoroughfareName addr:street street street_name strasse strassenname straat straatnaam rue nom_voie".split()
_NUMBER = (
    "ThoroughfareNumber addr:housenumber house_number house_no hausnummer hausnr huisnummer numero".split()
)
_PLACE = ["LocalityName", "locality"]
# The longest text that a shapefile holds.
_LONGEST_BYTES = 254


class _AddressFields(NamedTuple):
    """The names of the fields that hold each part of an address, best first."""

    whole: list[str]
    street: list[str]
    number: list[str]
    place: list[str]


@lru_cache(maxsize=64)
def _find_fields(names: tuple[str, ...]) -> _AddressFields:
    return _AddressFields(*(all_of(names, wanted) for wanted in (_WHOLE, _STREET, _NUMBER, _PLACE)))


def address_fields(names: Iterable[str]) -> list[str]:
    """The fields that hold an address or a part of one. A house number counts only beside a street."""
    found = _find_fields(tuple(names))
    return found.whole + (found.street + found.number if found.street else [])


def address_of(attributes: Mapping[str, object], place_will_do: bool = False) -> str | None:
    """The whole address if a field has it, else the street and house number, else None.

    With `place_will_do` the name of the place comes last, since Japanese models give the whole address there.
    """
    found = _find_fields(tuple(attributes))
    line = _first_filled(attributes, found.whole)
    if not line:
        street = _first_filled(attributes, found.street)
        if street:
            line = f"{street} {_first_filled(attributes, found.number) or ''}"
        elif place_will_do:
            line = _first_filled(attributes, found.place)
    return " ".join(line.split()) if line else None


def _first_filled(attributes: Mapping[str, object], names: list[str]) -> str | None:
    return next(filter(None, (as_id(attributes[name]) for name in names)), None)


def with_address(kept: Attributes, attributes: Mapping[str, object]) -> Attributes:
    """The pass-through attributes `kept`, led by the address if `attributes` hold one."""
    address = address_of(attributes)
    if not address:
        return kept
    return {FIELD: address} | {name: value for name, value in kept.items() if name.lower() != FIELD}


def joined(addresses: Iterable[str | None]) -> str | None:
    """A building's several addresses as one text. Later ones are left off until it fits in a shapefile."""
    found = list(dict.fromkeys(filter(None, addresses)))
    while len(found) > 1 and len("; ".join(found).encode()) > _LONGEST_BYTES:
        found.pop()
    return "; ".join(found) or None
