"""The Collada models that a KML or KMZ file places on the Earth."""

import posixpath
import re
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from urllib.parse import unquote

import numpy as np

from roofsun import limits
from roofsun.arrays import Array
from roofsun.errors import DataError, some
from roofsun.notes import Notes
from roofsun.readers.buildings.gml_values import Element
from roofsun.readers.buildings.mesh.collada import load_collada, parse_xml
from roofsun.readers.buildings.mesh.source import Source, damaged
from roofsun.readers.files import File

# Gives the bytes at a path within the archive or the folder; None if there is no such file.
_Open = Callable[[str], bytes | None]


@dataclass(frozen=True)
class PlacedModel:
    """One `<Model>`."""

    name: str
    source: Source
    longitude: float
    latitude: float
    altitude_m: float
    is_absolute: bool  # the altitude counts from sea level, and not from the ground
    matrix: Array  # (3, 3): from the model's metres with z up to east, north and up


def placed_models(file: File, notes: Notes) -> tuple[list[PlacedModel], int, int]:
    """The models that can be read, the number of those that cannot, and the number of other placemarks."""
    if not zipfile.is_zipfile(file.path):
        return _read(file, [file.path.name], lambda path: _beside(file, path), notes)
    try:
        with zipfile.ZipFile(file.path) as archive:
            # Archives made on Windows differ from their own links in case and in slashes.
            members = {member.filename.replace("\\", "/").lower(): member for member in archive.infolist()}
            allowed = max(limits.UNPACKED_FREELY_BYTES, file.path.stat().st_size * limits.UNPACKED_RATIO)
            if sum(member.file_size for member in members.values()) > allowed:
                raise DataError(
                    f"{file.name}: it unpacks to over {allowed / 2**20:,.0f} MB, the limit for an archive of its "
                    "size. If it is genuine, unzip it yourself and pass its .kml file."
                )

            def read(path: str) -> bytes | None:
                return archive.read(members[path.lower()]) if path.lower() in members else None

            documents = [path for path in members if path.endswith(".kml") and "__macosx" not in path]
            return _read(file, documents, read, notes)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise damaged(file.name, error) from None


def _beside(file: File, path: str) -> bytes | None:
    target = file.path.parent / path
    try:
        return target.read_bytes() if target.is_file() else None
    except OSError:
        return None


def _read(file: File, documents: list[str], read: _Open, notes: Notes) -> tuple[list[PlacedModel], int, int]:
    models: list[PlacedModel] = []
    sources: dict[str, Source | None] = {}
    unread: list[str] = []
    other_count = 0
    for document in documents:
        root = parse_xml(file.name, read(document) or b"")
        other_count += sum(mark.find(".//{*}Model") is None for mark in root.iter("{*}Placemark"))
        links = [_href(link) for link in root.iter("{*}NetworkLink")]
        if elsewhere := [link for link in links if _path(document, link).lower() not in documents]:
            notes.warn(
                f"{file.name}: its links to other documents ({some(elsewhere, 3)}) are not followed. "
                "Pass those files too, if they hold buildings."
            )
        for element in root.iter("{*}Model"):
            placemark = next(element.iterancestors("{*}Placemark"), element)
            name = (placemark.findtext("{*}name") or "").strip() or placemark.get("id") or str(len(models))
            path = _path(document, _href(element))
            if path not in sources:
                data = read(path) if path else None
                sources[path] = None if data is None else load_collada(f"{file.name}/{path}", data, notes)
            if source := sources[path]:
                models.append(_placed(file.name, name, element, source))
            else:
                unread.append(_href(element))
                notes.skipped(file.name, f"building {name}", "its Collada file is missing or is not local")
    if not models:
        raise DataError(
            f"{file.name}: none of its models is there ({some(unread, 3)}), and roofsun reads local files only. "
            "Save it as a KMZ that holds them."
        )
    if unread:
        notes.warn(
            f"{file.name}: some of its models are missing or are not local ({some(unread, 3)}), and cast no "
            "shade. Save it as a KMZ that holds them."
        )
    return models, len(unread), other_count


def _href(element: Element) -> str:
    return str(element.findtext("{*}Link/{*}href") or element.findtext("{*}Url/{*}href") or "").strip()


def _path(document: str, href: str) -> str:
    """Where a relative link leads; empty for a URL or an absolute path, which may be a network share."""
    href = unquote(href).replace("\\", "/")
    if not href or re.match(r"[\w+-]+:|/", href) or "\0" in href:
        return ""
    return posixpath.normpath(posixpath.join(posixpath.dirname(document), href))


def _placed(file_name: str, name: str, model: Element, source: Source) -> PlacedModel:
    from scipy.spatial.transform import Rotation

    def number(parent: str, tag: str, default: float, limit: float = np.inf) -> float:
        text = (model.findtext(f"{{*}}{parent}/{{*}}{tag}") or "").strip()
        try:
            value = float(text or default)
        except ValueError:
            value = np.nan
        if not np.isfinite(value) or abs(value) > limit:
            raise DataError(
                f"{file_name}: the model {name!r} has {text!r} as the {tag} of its {parent}. Place it again."
            )
        return value

    # The scale comes first; then roll about y, tilt about x and heading about z, each clockwise.
    angles_deg = [-number("Orientation", tag, 0) for tag in ("roll", "tilt", "heading")]
    scale = [number("Scale", axis, 1) for axis in "xyz"]
    mode = (model.findtext("{*}altitudeMode") or "clampToGround").strip()
    return PlacedModel(
        name=name,
        source=source,
        longitude=number("Location", "longitude", np.nan, 180),
        latitude=number("Location", "latitude", np.nan, 90),
        altitude_m=0.0 if mode.startswith("clamp") else number("Location", "altitude", 0),
        is_absolute=mode == "absolute",
        matrix=Rotation.from_euler("yxz", angles_deg, degrees=True).as_matrix() * scale,
    )
