"""Which faces to analyse. What is left out still shades."""

import numpy as np

from roofsun.arrays import Array
from roofsun.errors import DataError, UsageError
from roofsun.geometry.frame import describe
from roofsun.options import Settings, flag_name
from roofsun.readers.crs import span
from roofsun.site.model import Faces, Site

# Flatter than this, a roof passes any filter on azimuth.
_FLAT_DEG = 1.0
# A face drawn exactly at a filter's bound passes, though the change of frame moves it a little.
_ANGLE_SLACK_DEG = 0.05
_SIZE_SLACK = 0.999


def select(site: Site, settings: Settings) -> Faces:
    """The faces that pass every filter. If none does, the error tells how many each filter left."""
    faces = _candidates(site, settings)
    if not len(faces):
        raise DataError(
            f"The buildings have no {' or '.join(settings.surfaces)}. Try --surfaces roofs,walls."
        )
    keep = np.ones(len(faces), bool)
    left = []
    for name, passes in _filters(site, faces, settings).items():
        keep &= passes
        left.append(f"{keep.sum():,} after {flag_name(name)}")
    if not keep.any():
        where = ""
        if settings.bbox:
            where = f" They lie at {span(site.frame.to_input(faces.centre))} in {describe(site.frame.crs)}."
        raise UsageError(
            f"No face passes the filters: of {len(faces):,} faces, {', '.join(left)}.{where} Widen them."
        )
    return faces.take(np.flatnonzero(keep))


def _candidates(site: Site, settings: Settings) -> Faces:
    if settings.face is None:
        return site.faces(settings.surfaces)
    return Faces.concat([site.find_face(face_id) for face_id in dict.fromkeys(settings.face)])


def _filters(site: Site, faces: Faces, settings: Settings) -> dict[str, Array]:
    """For each filter that is set, whether each face passes."""
    passes: dict[str, Array] = {}
    if settings.building:
        passes["building"] = np.isin(faces.building, [site.find_building(name) for name in settings.building])
    if settings.bbox:
        west, south, east, north = settings.bbox
        x, y, _ = site.frame.to_input(faces.centre).T
        passes["bbox"] = (west <= x) & (x <= east) & (south <= y) & (y <= north)
    if settings.azimuth:
        first, last = settings.azimuth
        width = last - first if last >= first else last - first + 360
        past_first = (faces.azimuth - first + _ANGLE_SLACK_DEG) % 360
        passes["azimuth"] = (past_first <= width + 2 * _ANGLE_SLACK_DEG) | (faces.tilt < _FLAT_DEG)
    if settings.tilt:
        least, most = settings.tilt
        passes["tilt"] = (faces.tilt >= least - _ANGLE_SLACK_DEG) & (faces.tilt <= most + _ANGLE_SLACK_DEG)
    if settings.min_area:
        passes["min_area"] = faces.area_m2 >= settings.min_area * _SIZE_SLACK
    if settings.min_height:
        if unknown := int(np.isnan(faces.height_m).sum()):
            raise UsageError(
                f"--min-height needs the height of the ground, and {unknown:,} faces have neither walls nor terrain "
                "under them. Pass a terrain that covers them."
            )
        passes["min_height"] = faces.height_m >= settings.min_height * _SIZE_SLACK
    return passes
