"""Which buildings an OpenStreetMap file lists, whether or not it has their nodes.

GDAL drops a way's missing nodes, and whole ways and relations, without a word. This is what to hold it to.
"""

import shutil
import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate
from pathlib import Path
from typing import Any
from xml.sax.saxutils import quoteattr

from lxml import etree

from roofsun.readers.files import File
from roofsun.readers.gis.gdal import damaged
from roofsun.readers.gis.xml_stream import Element, outermost

BUILDING_KEYS = ("building", "building:part")
# Field numbers of the messages in OSM's fileformat.proto and osmformat.proto.
_HEADER_TYPE, _HEADER_SIZE = 1, 3
_BLOB_RAW, _BLOB_ZLIB = 1, 3
_BLOCK_STRINGS, _BLOCK_GROUP = 1, 2
_GROUP_WAY, _GROUP_RELATION = 3, 4
_ID, _KEYS, _VALUES, _WAY_NODES, _MEMBER_IDS, _MEMBER_TYPES = 1, 2, 3, 8, 9, 10
_MEMBER_IS_WAY = 1
_LARGEST_BLOCK_BYTES = 2**25
_NOT_LAST_BYTES = bytes(range(0x80, 0x100))  # of a varint


@dataclass
class Census:
    """Ways and relations are named as in osmium: `w123` and `r123`."""

    # The number of edges in the rings of each building; None if one of its ways is missing.
    edges: dict[str, int | None] = field(default_factory=dict)
    # The ways of each multipolygon that has no tags of its own, and so takes those of its outer way.
    untagged: dict[str, list[str]] = field(default_factory=dict)
    _edges_of_way: dict[int, int] = field(default_factory=dict)
    _ways_of_building: dict[str, set[int]] = field(default_factory=dict)

    def add_way(self, number: int, tags: dict[str, str], nodes: int) -> None:
        self._edges_of_way[number] = nodes - 1
        if is_building(tags):
            self.edges[f"w{number}"] = nodes - 1

    def add_relation(self, number: int, tags: dict[str, str], ways: list[int]) -> None:
        if tags.get("type") != "multipolygon":
            return
        if is_building(tags):
            self._ways_of_building[f"r{number}"] = set(ways)
        elif set(tags) <= {"type", "created_by"}:
            self.untagged[f"r{number}"] = [f"w{way}" for way in ways]

    def finished(self) -> "Census":
        """With the edges of the multipolygons, whose ways may have come after them."""
        known = self._edges_of_way
        for name, ways in self._ways_of_building.items():
            self.edges[name] = sum(known[way] for way in ways) if ways <= known.keys() else None
        return self


def is_building(tags: dict[str, str]) -> bool:
    return any(tags.get(key, "no") != "no" for key in BUILDING_KEYS)


def census_of_xml(file: File, copy: Path) -> Census:
    """Also writes a `copy` with nodes, ways and relations in that order, which GDAL needs."""
    census = Census()
    paths = {name: copy.with_suffix(f".{name}") for name in ("way", "relation")}
    with (
        copy.open("wb") as nodes,
        paths["way"].open("w+b") as ways,
        paths["relation"].open("w+b") as relations,
    ):
        nodes.write(b'<?xml version="1.0" encoding="UTF-8"?>\n<osm version="0.6">\n')
        written: set[str] = set()

        def write_node(number: str, element: Element) -> None:
            if number not in written and element.get("lat") and element.get("lon"):
                written.add(number)
                place = f"lat={quoteattr(element.get('lat'))} lon={quoteattr(element.get('lon'))}"
                nodes.write(f"<node id={quoteattr(number)} {place}/>\n".encode())

        seen: set[tuple[str, int]] = set()
        for element in outermost(file, ("node", "way", "relation")):
            if element.get("action") == "delete" or element.get("visible") == "false":
                continue
            if element.tag == "node":
                write_node(element.get("id", ""), element)
                continue
            number = _number(file, element.get("id"))
            tags = {tag.get("k"): tag.get("v") for tag in element.iterfind("tag")}
            if element.tag == "way":
                for node in element.iterfind("nd"):  # Overpass's `out geom` puts the coordinates here
                    write_node(node.get("ref", ""), node)
                census.add_way(number, tags, len(element.findall("nd")))
            else:
                members = element.iterfind("member[@type='way']")
                census.add_relation(number, tags, [_number(file, member.get("ref")) for member in members])
            if (element.tag, number) not in seen:
                seen.add((element.tag, number))
                (ways if element.tag == "way" else relations).write(etree.tostring(element, with_tail=False))
        for part in (ways, relations):
            part.seek(0)
            shutil.copyfileobj(part, nodes)
        nodes.write(b"</osm>\n")
    return census.finished()


def _number(file: File, text: str | None) -> int:
    try:
        return int(text or "")
    except ValueError:
        raise damaged(file, f"{text!r} is no id") from None


def census_of_pbf(file: File) -> Census:
    census = Census()
    try:
        for block in _blocks(file.path):
            _count_block(block, census)
    except (struct.error, zlib.error, LookupError, ValueError, TypeError):
        raise damaged(file, "a block cannot be unpacked") from None
    return census.finished()


def _blocks(path: Path) -> Iterator[bytes]:
    with path.open("rb") as stream:
        while length := stream.read(4):
            header = dict(_fields(stream.read(struct.unpack(">I", length)[0])))
            blob = dict(_fields(stream.read(min(header[_HEADER_SIZE], _LARGEST_BLOCK_BYTES))))
            if header[_HEADER_TYPE] == b"OSMData":
                yield blob.get(_BLOB_RAW) or zlib.decompressobj().decompress(
                    blob[_BLOB_ZLIB], _LARGEST_BLOCK_BYTES
                )


def _count_block(block: bytes, census: Census) -> None:
    parts = list(_fields(block))
    strings = [text.decode(errors="replace") for _, text in _fields(dict(parts)[_BLOCK_STRINGS])]
    for group in (content for number, content in parts if number == _BLOCK_GROUP):
        for kind, message in _fields(group):
            if kind not in (_GROUP_WAY, _GROUP_RELATION):
                break  # a group holds one kind
            own = dict(_fields(message))
            pairs = zip(_packed(own.get(_KEYS, b"")), _packed(own.get(_VALUES, b"")), strict=True)
            tags = {strings[key]: strings[value] for key, value in pairs}
            number = own[_ID] - (own[_ID] >> 63 << 64)  # two's complement
            if kind == _GROUP_RELATION:
                steps = ((step >> 1) ^ -(step & 1) for step in _packed(own.get(_MEMBER_IDS, b"")))  # zigzag
                members = zip(accumulate(steps), _packed(own.get(_MEMBER_TYPES, b"")), strict=True)
                census.add_relation(number, tags, [way for way, of in members if of == _MEMBER_IS_WAY])
            else:
                census.add_way(number, tags, len(own.get(_WAY_NODES, b"").translate(None, _NOT_LAST_BYTES)))


def _fields(message: bytes) -> Iterator[tuple[int, Any]]:
    """The number and the value of each field of a protocol buffer: an integer or bytes, as OSM has no others."""
    at = 0
    while at < len(message):
        key, at = _varint(message, at)
        value, at = _varint(message, at)
        if key & 7 == 0:
            yield key >> 3, value
            continue
        if at + value > len(message):
            raise ValueError("cut off")
        yield key >> 3, message[at : at + value]
        at += value


def _packed(content: bytes) -> Iterator[int]:
    at = 0
    while at < len(content):
        value, at = _varint(content, at)
        yield value


def _varint(content: bytes, at: int) -> tuple[int, int]:
    """The integer that starts here, in seven bits to a byte, and where it ends."""
    value = shift = 0
    while (byte := content[at]) >= 0x80:
        value |= (byte & 0x7F) << shift
        shift += 7
        at += 1
    return value | byte << shift, at + 1
