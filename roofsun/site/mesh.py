"""The site as a `trimesh.Trimesh`, for viewing, for export, and for rays of the user's own."""

from typing import TYPE_CHECKING

import numpy as np

from roofsun.arrays import Array, row_labels
from roofsun.errors import UsageError
from roofsun.geometry.planes import fit_planes
from roofsun.geometry.triangles import Mesh
from roofsun.readers.buildings.mesh.labelled import KIND_WORDS, ROLE_WORDS, TERRAIN_WORD, MeshLabels
from roofsun.site.model import Site

if TYPE_CHECKING:
    import trimesh

# Vertices of one part that agree to a micrometre are one, so that a closed solid is watertight.
_WELD_DECIMALS = 6
# The ground reaches this far beyond the buildings, on a lattice of at most about this many nodes.
_GROUND_MARGIN_M = 200.0
_MOST_GROUND_NODES = 250_000


def site_mesh(site: Site, terrain: bool = False) -> "trimesh.Trimesh":
    """The triangles of all buildings and context, as they shade once they are repaired and given walls.

    x and y are metres east and true north of the site's centre, and z is the height in metres in the input's
    vertical datum. Roofs, walls and floors are wound anticlockwise as seen from outside; other surfaces are
    wound as they came. Trees from `--canopy` and the surface of a scan are not included.

    `face_attributes` has `bldg_id`, `face_id` and `kind`. Triangles of kind `roof` and `wall` have the ids that
    results have. The other kinds are `floor`, `other` (a chimney, say), `context`, `vegetation` and `terrain`,
    and their `face_id` is empty. `metadata` has `crs`, the WKT of these coordinates, and `centre`, its
    longitude and latitude. With both, `roofsun.load` reads the mesh back.

    With `terrain`, the ground is included out to 200 m around the buildings, as far as it is known.

    PLY cannot hold attributes that are text, so export to it with `include_attributes=False`.
    """
    import trimesh

    vertices, triangles, surface = _surface_triangles(site)
    labels = MeshLabels(*(column[surface] for column in _surface_labels(site)))
    if terrain:
        ground_vertices, ground_triangles = _ground_triangles(site)
        triangles = np.concatenate([triangles, ground_triangles + len(vertices)])
        vertices = np.concatenate([vertices, ground_vertices])
        no_id = np.full(len(ground_triangles), "", object)
        labels = MeshLabels(
            bldg_id=np.concatenate([labels.bldg_id, no_id]),
            face_id=np.concatenate([labels.face_id, no_id]),
            kind=np.concatenate([labels.kind, np.full(len(no_id), TERRAIN_WORD, object)]),
        )
    return trimesh.Trimesh(
        vertices,
        triangles,
        face_attributes=labels._asdict(),
        metadata={"crs": site.frame.local.to_wkt(), "centre": site.frame.degrees(0, 0)},
        process=False,
    )


def _surface_triangles(site: Site) -> tuple[Array, Array, Array]:
    """The vertices (vertices, 3), the triangles as numbers of those (triangles, 3), and each one's surface."""
    polygons = site.surfaces.polygons
    mesh = Mesh.of_polygons(polygons, np.arange(len(polygons)))
    corners = mesh.vertices[mesh.corners]
    normal = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    is_reversed = (normal * fit_planes(polygons).normal[mesh.owner]).sum(axis=1) < 0
    triangles = np.where(is_reversed[:, None], mesh.corners[:, ::-1], mesh.corners)

    # Neighbours keep vertices of their own, or a party wall would join two solids into one that is not closed.
    part = site.surfaces.part[polygons.polygon_of_vertex]
    welded, first_vertex = row_labels(np.column_stack([part, mesh.vertices.round(_WELD_DECIMALS)]))
    return mesh.vertices[first_vertex], welded[triangles], mesh.owner


def _surface_labels(site: Site) -> MeshLabels:
    """The ids and the kind of each of the site's surfaces."""
    surfaces = site.surfaces
    face_id = np.full(len(surfaces), "", object)
    for faces in site.roofs, site.walls:
        face_id[faces.row] = faces.id
    words = np.empty(len(surfaces), object)
    for kind, word in KIND_WORDS.items():
        words[surfaces.kind == kind] = word
    for role, word in ROLE_WORDS.items():
        words[site.buildings.roles[surfaces.building] == role] = word
    return MeshLabels(np.array(site.buildings.ids, object)[surfaces.building], face_id, words)


def _ground_triangles(site: Site) -> tuple[Array, Array]:
    """The terrain around the buildings as vertices (vertices, 3) and upward triangles (triangles, 3)."""
    if site.terrain is None:
        raise UsageError("terrain=True: this city has no terrain. Load it with one, or leave the option out.")
    low, high = site.bounds
    south_west = low[:, :2].min(axis=0) - _GROUND_MARGIN_M
    north_east = high[:, :2].max(axis=0) + _GROUND_MARGIN_M
    spacing_m = site.terrain.spacing_m
    while np.prod((north_east - south_west) / spacing_m) > _MOST_GROUND_NODES:
        spacing_m *= 2
    window = site.terrain.window(np.concatenate([south_west, north_east]), spacing_m)
    row, column = np.indices(window.values.shape)
    vertices = np.stack([window.x + column * spacing_m, window.y + row * spacing_m, window.values], axis=-1)
    vertices = vertices.reshape(-1, 3)

    # Rows run northward. Each square of the lattice is cut from its south-west corner to its north-east one.
    node = np.arange(len(vertices)).reshape(window.values.shape)
    south_east_halves = np.stack([node[:-1, :-1], node[:-1, 1:], node[1:, 1:]], axis=-1)
    north_west_halves = np.stack([node[:-1, :-1], node[1:, 1:], node[1:, :-1]], axis=-1)
    triangles = np.concatenate([south_east_halves, north_west_halves]).reshape(-1, 3)
    triangles = triangles[~np.isnan(vertices[triangles, 2]).any(axis=1)]
    used, renumbered = np.unique(triangles, return_inverse=True)
    return vertices[used], renumbered.reshape(-1, 3)
