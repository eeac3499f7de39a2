"""Finding the roof over a point."""

import numpy as np
import shapely

from roofsun.errors import UsageError
from roofsun.geometry.frame import describe
from roofsun.geometry.planes import fit_planes
from roofsun.readers.crs import span
from roofsun.site.model import Faces, Site


def roof_at(site: Site, x: float, y: float) -> Faces:
    """The highest roof over a point of the input's CRS."""
    roofs, polygons = site.roofs, site.surfaces.polygons
    point = site.frame.to_local(np.array([[x, y, 0]], float))[0, :2]
    low, high = site.bounds
    near = np.flatnonzero(((low[roofs.row, :2] <= point) & (point <= high[roofs.row, :2])).all(axis=1))
    over = near[shapely.intersects_xy(polygons.take(roofs.row[near]).to_shapely(), *point)]
    if not len(over):
        extent = ""
        if len(roofs):
            extent = (
                f" The roofs lie at {span(site.frame.to_input(roofs.centre))} in {describe(site.frame.crs)}."
            )
        raise UsageError(f"There is no roof at ({x}, {y}).{extent}")
    # On a plane through c with the normal n, z = c_z + (c_xy − p) · n_xy / n_z.
    planes = fit_planes(polygons.take(roofs.row[over]))
    rise_m = np.einsum("ij,ij->i", planes.centre[:, :2] - point, planes.normal[:, :2]) / planes.normal[:, 2]
    return roofs.take(over[[(planes.centre[:, 2] + rise_m).argmax()]])
