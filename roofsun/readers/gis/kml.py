"""The polygons of a KML file: extruded footprints, or the faces of a 3D model.

GDAL reads the polygons from a flat copy, which has no links to follow. The altitude mode is kept here, since
each polygon of a MultiGeometry has its own.
"""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from typing import NamedTuple
from xml.sax.saxutils import escape

from roofsun.assumptions import Answer, Basis
from roofsun.errors import DataError, some
from roofsun.geometry.frame import WGS84
from roofsun.notes import Notes
from roofsun.readers import fields
from roofsun.readers.features import Feature, FeatureTable, PolygonRings, table_of
from roofsun.readers.fields import Attributes
from roofsun.readers.files import File, Scratch
from roofsun.readers.gis.gdal import read_records, through_pyogrio
from roofsun.readers.gis.wkb import polygons_in
from roofsun.readers.gis.xml_stream import Element, name_of, outermost, text_of

# A polygon whose corners differ less in height than this is level.
_LEVEL_M = 0.05
_ON_THE_GROUND = "polygons that lie on the ground"


class _Polygon(NamedTuple):
    rings: PolygonRings
    mode: str  # "clamp", "relative" or "absolute"

    @property
    def heights(self) -> list[float]:
        return [point[2] if len(point) > 2 else 0.0 for point in self.rings[0]]

    @property
    def is_raised(self) -> bool:
        return self.mode != "clamp" and any(self.heights)

    @property
    def is_block(self) -> bool:
        """Whether it is a flat roof at a height above the ground."""
        return self.mode == "relative" and max(self.heights) - min(self.heights) < _LEVEL_M

    @property
    def footprint(self) -> PolygonRings:
        return [[point[:2] for point in ring] for ring in self.rings]


@dataclass
class _Placemark:
    label: str | None
    attributes: Attributes
    folders: list[str]
    polygons: list[_Polygon] = field(default_factory=list)


def read_kml(file: File, folder: str | None, notes: Notes, scratch: Scratch) -> FeatureTable | None:
    """The placemarks that have polygons, from all folders or from the one named; None if there are none."""
    placemarks, left_out = _placemarks(file, notes, scratch)
    if folder is not None and any(own.folders for own in placemarks):
        chosen = [own for own in placemarks if folder in own.folders]
        if not chosen:
            names = some(dict.fromkeys(name for own in placemarks for name in own.folders))
            raise DataError(f"{file.name}: it has no folder {folder!r}. Pass --layer with one of: {names}.")
        left_out["in other folders"] = len(placemarks) - len(chosen)
        placemarks = chosen
    if not placemarks:
        return None
    raised = [polygon for own in placemarks for polygon in own.polygons if polygon.is_raised]
    are_blocks = all(polygon.is_block for polygon in raised)
    if not are_blocks:
        _note_altitudes(file, {polygon.mode for polygon in raised}, notes)
    uses = Counter(own.label for own in placemarks)
    features: list[Feature] = []
    labels: list[str] = []
    for number, placemark in enumerate(placemarks):
        is_flat = placemark.polygons and not any(polygon.is_raised for polygon in placemark.polygons)
        if raised and is_flat and not (are_blocks and _states_height(placemark)):
            left_out[_ON_THE_GROUND] += 1
            continue
        own = _blocks(placemark) if are_blocks else [_faces(placemark)]
        features += own
        is_named = placemark.label and uses[placemark.label] == 1
        labels += [str(placemark.label) if is_named else f"placemark{number}"] * len(own)
    if left_out[_ON_THE_GROUND]:
        notes.warn(
            f"{file.name}: {left_out[_ON_THE_GROUND]:,} placemarks are left out, since their polygons lie on the "
            "ground while others are raised. If they are buildings, give them an altitude and extrude them."
        )
    table = table_of(file.name, "KML", WGS84, features)
    return replace(table, labels=labels, left_out=+left_out)


def _placemarks(file: File, notes: Notes, scratch: Scratch) -> tuple[list[_Placemark], Counter[str]]:
    """Those that have polygons, and the number of the others."""
    placemarks: list[_Placemark] = []
    left_out = Counter[str]()
    owners: list[tuple[_Placemark, str]] = []  # of each polygon, with its altitude mode
    copy = scratch.folder() / "polygons.kml"
    with copy.open("w", encoding="utf-8") as stream:
        stream.write('<kml xmlns="http://www.opengis.net/kml/2.2"><Document>')
        for element in outermost(file, ("Placemark", "NetworkLink"), forgiving=True):
            polygons = list(element.iter("{*}Polygon"))
            if name_of(element) == "NetworkLink":
                notes.warn(f"{file.name}: its network links are not followed. Pass the files that they name.")
            elif not polygons:
                left_out["points and lines"] += 1
            else:
                placemarks.append(_placemark(element))
            for polygon in polygons:
                stream.write(f"<Placemark><name>{len(owners)}</name>{_bare_polygon(polygon)}</Placemark>\n")
                owners.append((placemarks[-1], _mode(polygon)))
        stream.write("</Document></kml>")
    if owners:
        with through_pyogrio(file):
            read = read_records(copy, columns=["Name"])
            for number, wkb in zip(read.columns["Name"], read.wkb, strict=True):
                placemark, mode = owners[int(number)]
                whole = (rings for rings in polygons_in(wkb) if rings and rings[0])
                placemark.polygons += [_Polygon(rings, mode) for rings in whole]
    return placemarks, left_out


def _placemark(element: Element) -> _Placemark:
    folders = [text_of(above, "{*}name") or "" for above in element.iterancestors("{*}Folder")]
    attributes: Attributes = {"name": text_of(element, "{*}name"), "folder": next(iter(folders), None)}
    for data in element.iter("{*}Data", "{*}SimpleData"):
        if data.get("name"):
            attributes[data.get("name")] = text_of(data, "{*}value") or text_of(data, ".")
    return _Placemark(element.get("id") or attributes["name"], attributes, folders)


def _bare_polygon(polygon: Element) -> str:
    """A polygon's rings alone, with no space within a point, which Google Earth allows."""
    rings = ""
    for side in ("outerBoundaryIs", "innerBoundaryIs"):
        for ring in polygon.iterfind(f"{{*}}{side}//{{*}}coordinates"):
            points = escape(re.sub(r"\s*,\s*", ",", ring.text or ""))
            rings += f"<{side}><LinearRing><coordinates>{points}</coordinates></LinearRing></{side}>"
    return f"<Polygon>{rings}</Polygon>"


def _mode(polygon: Element) -> str:
    """The start of the altitude mode. Google Earth also takes one that is stated on the MultiGeometry."""
    holders = (polygon, *polygon.iterancestors("{*}MultiGeometry"))
    stated = next(filter(None, (text_of(holder, "{*}altitudeMode") for holder in holders)), "")
    return next((mode for mode in ("relative", "absolute") if stated.startswith(mode)), "clamp")


def _states_height(placemark: _Placemark) -> bool:
    names = fields.all_of(placemark.attributes, [*fields.HEIGHT_NAMES, *fields.STOREY_NAMES])
    return any(placemark.attributes[name] for name in names)


def _blocks(placemark: _Placemark) -> list[Feature]:
    """One footprint for each height at which the placemark has a roof."""
    by_height: dict[float, list[PolygonRings]] = {}
    for polygon in placemark.polygons:
        if polygon.is_raised:
            by_height.setdefault(max(polygon.heights), []).append(polygon.footprint)
    if not by_height:
        return [Feature([polygon.footprint for polygon in placemark.polygons], placemark.attributes)]
    others = {name: value for name, value in placemark.attributes.items() if name.lower() != "height"}
    return [Feature(polygons, others | {"height": height}) for height, polygons in by_height.items()]


def _faces(placemark: _Placemark) -> Feature:
    return Feature([own.rings for own in placemark.polygons if own.is_raised], placemark.attributes)


def _note_altitudes(file: File, modes: set[str], notes: Notes) -> None:
    if len(modes) > 1:
        raise DataError(
            f"{file.name}: some altitudes count from the ground and some from sea level, so the buildings cannot "
            "be set against each other. Give all one altitudeMode, or pass --layer with the name of one folder."
        )
    value = "the ground, which is level" if "relative" in modes else "sea level"
    notes.assume(file.name, "the zero of its altitudes", None, Answer(value, Basis.FILE))
