"""INSPIRE buildings (GML), in the core and extended profiles and in any wrapper.

GDAL reads the geometries, arcs included. It gets them in a flat copy, since in the file itself it would lose
nested parts and units, follow links to schemas, and leave a .gfs beside the file.
"""

import re
from dataclasses import replace
from typing import BinaryIO

from lxml import etree

from roofsun.assumptions import Answer, Basis
from roofsun.errors import DataError, some
from roofsun.notes import Notes
from roofsun.readers.features import Feature, FeatureTable, PolygonRings, table_of
from roofsun.readers.fields import Attributes, as_number
from roofsun.readers.files import File, Scratch
from roofsun.readers.gis.gdal import read_records, through_pyogrio
from roofsun.readers.gis.wkb import polygons_in
from roofsun.readers.gis.xml_stream import Element, name_of, outermost, text_of

_BUILDINGS = ("Building", "BuildingPart")
_SURFACES = "Polygon Surface MultiSurface MultiPolygon CompositeSurface Solid MultiGeometry".split()
_HREF = "{http://www.w3.org/1999/xlink}href"
_GML = "http://www.opengis.net/gml/3.2"
_UNITS_M = {"m": 1.0, "metre": 1.0, "meter": 1.0, "9001": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048}
_HEIGHT = "heightAboveGround"
_FLOORS = "numberOfFloorsAboveGround"


def read_inspire(file: File, notes: Notes, scratch: Scratch) -> FeatureTable | None:
    """One feature for each building and each part; None if there is none."""
    copy = scratch.folder() / "geometries.gml"
    with copy.open("wb") as stream:
        stream.write(f'<gml:FeatureCollection xmlns:gml="{_GML}">'.encode())
        reader = _Reader(file, notes, stream)
        for element in outermost(file, (*_BUILDINGS, "Envelope")):
            reader.take(element)
        stream.write(b"</gml:FeatureCollection>")
    if not reader.records:
        return None
    polygons: list[list[PolygonRings]] = [[] for _ in reader.records]
    if reader.has_geometry:
        with through_pyogrio(file, GML_SKIP_CORRUPTED_FEATURES="YES"):
            read = read_records(copy, force_2d=not reader.is_3d, WRITE_GFS="NO", DOWNLOAD_SCHEMA="NO")
            for record, wkb in zip(read.columns.get("record", []), read.wkb, strict=True):
                polygons[int(record)] += polygons_in(wkb)
    reader.link_parts()
    crs = reader.crs()
    features = [Feature(*pair) for pair in zip(polygons, reader.records, strict=True)]
    # A URN or a URL asks for the CRS's own axis order. The short form, `EPSG:4258`, is mostly easting first.
    is_declared = not (crs or "").upper().startswith("EPSG:")
    return replace(table_of(file.name, "INSPIRE buildings", crs, features), axes_as_declared=is_declared)


class _Reader:
    """Gathers the attributes of buildings, and writes their geometries to `stream`."""

    def __init__(self, file: File, notes: Notes, stream: BinaryIO) -> None:
        self._file = file
        self._notes = notes
        self._stream = stream
        self.records: list[Attributes] = []
        self.has_geometry = False
        self.is_3d = False
        self._srs_names: dict[str, str] = {}  # by the code at their end
        self._envelope_srs: str | None = None
        self._gml_ids: list[str | None] = []  # by record
        self._owners: dict[str, str] = {}  # the building of each part that is linked to, by the part's id

    def take(self, element: Element, building_id: str | None = None) -> None:
        if name_of(element) == "Envelope":
            self._envelope_srs = self._envelope_srs or element.get("srsName")
            return
        gml_id = next((value for key, value in element.items() if key.endswith("}id")), None)
        local_id = text_of(element, "{*}inspireId//{*}localId") or gml_id or f"record{len(self.records)}"
        attributes: Attributes = {
            name_of(child): _value(child) for child in element if not len(child) and name_of(child) != "parts"
        }
        floors = as_number(text_of(element, f"{{*}}{_FLOORS}"))
        attributes |= {
            "localId": local_id,
            _FLOORS: int(floors) if floors >= 0 else None,
            _HEIGHT: self._height_m(element, local_id),
            "is_part": name_of(element) == "BuildingPart",
            "building_id": building_id,
        }
        for surface in self._surfaces(element):
            self._write(surface)
        self.records.append(attributes)
        self._gml_ids.append(gml_id)
        for link in element.iterfind("{*}parts"):
            if link.get(_HREF):
                self._owners[re.split("[#/=]", link.get(_HREF))[-1]] = local_id
        for part in element.iterfind("{*}*/{*}BuildingPart"):
            self.take(part, building_id or local_id)

    def _height_m(self, building: Element, local_id: str) -> float | None:
        heights = []
        for stated in building.iterfind(f"{{*}}{_HEIGHT}"):
            value = next(stated.iter("{*}value"), stated)
            number = as_number(value.text)
            if not number > 0:
                continue
            unit = re.split("[:/#]", value.get("uom") or "m")[-1].lower()
            if unit not in _UNITS_M:
                raise DataError(
                    f"{self._file.name}: the height of {local_id} is in the unknown unit {value.get('uom')!r}. "
                    "INSPIRE asks for metres: mend its `uom`."
                )
            heights.append(number * _UNITS_M[unit])
        if len(set(heights)) > 1:
            answer = Answer("the greatest", Basis.DEFAULT)
            self._notes.assume(self._file.name, "the height of a building that states several", None, answer)
        return max(heights, default=None)

    def _surfaces(self, building: Element) -> list[Element]:
        """Of a building's geometries, the 3D one of most detail, else the reference geometry, else the first."""
        choices = []
        for member in building:
            if not name_of(member).lower().startswith("geometry"):
                continue
            tags = [f"{{*}}{name}" for name in _SURFACES]
            surfaces = [own for own in member.iter(*tags) if next(own.iterancestors(*tags), None) is None]
            lod = re.match(r"geometry3DLoD(\d)", name_of(member))
            is_reference = text_of(member, ".//{*}referenceGeometry") in ("true", "1")
            if surfaces:
                choices.append(((int(lod[1]) if lod else 0, is_reference), surfaces))
        (level, _), chosen = max(choices, key=lambda choice: choice[0], default=((0, False), []))
        self.is_3d |= level > 0
        return chosen

    def _write(self, surface: Element) -> None:
        for part in surface.iter():
            part.attrib.pop(_HREF, None)
            if srs_name := part.attrib.pop("srsName", None):  # or GDAL would swap the axes by its own rules
                self._srs_names.setdefault(re.split("[:/#]", srs_name)[-1], srs_name)
        opening = f"<gml:featureMember><shape><record>{len(self.records)}</record><geometry>"
        closing = b"</geometry></shape></gml:featureMember>\n"
        self._stream.write(opening.encode() + etree.tostring(surface, with_tail=False) + closing)
        self.has_geometry = True

    def link_parts(self) -> None:
        """Give each part that stands on its own its building: by a link, or by an id such as `123_part1`."""
        for record, gml_id in zip(self.records, self._gml_ids, strict=True):
            if record["is_part"] and record["building_id"] is None:
                numbered = re.fullmatch(r"(.+)_part\d+", record["localId"])
                linked = self._owners.get(gml_id or "") or self._owners.get(record["localId"])
                record["building_id"] = linked or (numbered[1] if numbered else None)

    def crs(self) -> str | None:
        if len(self._srs_names) > 1:
            raise DataError(
                f"{self._file.name}: its buildings are in several CRSs ({some(self._srs_names.values())}). "
                "Download them in one."
            )
        return next(iter(self._srs_names.values()), self._envelope_srs)


def _value(member: Element) -> str | None:
    """A plain property's text, or the last word of its link into a code list."""
    return (member.text or "").strip() or member.get(_HREF, "").rpartition("/")[2] or None
