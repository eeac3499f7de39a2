"""From a mesh to a `Model`: load it, stand it upright, settle its unit, and sort its triangles into objects."""

from dataclasses import replace

import numpy as np

from roofsun.arrays import Array
from roofsun.assumptions import Answer, Basis
from roofsun.errors import DataError
from roofsun.geometry.frame import WGS84
from roofsun.in_memory import InMemory
from roofsun.notes import Notes
from roofsun.readers.buildings.mesh.axes import Anchor, record_up_axis, stand_upright, turned
from roofsun.readers.buildings.mesh.collada import load_collada
from roofsun.readers.buildings.mesh.formats import load_mesh
from roofsun.readers.buildings.mesh.kml import PlacedModel, placed_models
from roofsun.readers.buildings.mesh.labelled import labelled_model, labels_of
from roofsun.readers.buildings.mesh.objects import Objects, sort_objects
from roofsun.readers.buildings.mesh.source import Source, Triangles, hint_in, scene_pieces
from roofsun.readers.buildings.mesh.units import UNITS_M, settle_unit
from roofsun.readers.buildings.model import Model, Reading
from roofsun.readers.files import File


def read_mesh_file(file: File, reading: Reading, notes: Notes) -> Model:
    """The buildings in a mesh file, or in the models that a KML or KMZ file places."""
    suffix = file.path.suffix.lower()
    format_name = f"mesh ({suffix[1:]})"
    if suffix in (".kml", ".kmz"):
        return _read_kml(file, format_name, reading, notes)
    if suffix == ".dae":
        source, usual_in = load_collada(file.name, file.path.read_bytes(), notes), "its header"
    else:
        source, usual_in = load_mesh(file), f"most {suffix} files"
    return _model(file.name, format_name, source, usual_in, reading, notes)


def read_trimesh(source: InMemory, reading: Reading, notes: Notes) -> Model:
    """The buildings in a `trimesh.Trimesh` or `trimesh.Scene`, with z up and the CRS in `metadata["crs"]`, if any."""
    import trimesh

    mesh = source.data
    try:
        pieces = scene_pieces(mesh if isinstance(mesh, trimesh.Scene) else trimesh.Scene(mesh))
    except IndexError:
        raise DataError(f"{source.name}: a face names a vertex that does not exist. Mend the mesh.") from None
    if not pieces:
        raise DataError(f"{source.name}: it holds no triangles. Pass a mesh that has faces.")
    loaded = Source(Triangles.of(pieces))
    if labels := labels_of(mesh):
        # A labelled mesh says what its roofs are, so its walls need not be asked which way is up.
        record_up_axis(source.name, loaded, reading.up_axis, notes)
        corners = turned(loaded.triangles.corners, reading.up_axis or "z") * UNITS_M[reading.mesh_unit or "m"]
        model = labelled_model(source.name, "mesh (trimesh)", corners, labels)
        model.in_metres = reading.mesh_unit is not None
    else:
        model = _model(source.name, "mesh (trimesh)", loaded, "most meshes", reading, notes)
    if mesh.metadata.get("crs"):
        model.crs = str(mesh.metadata["crs"])
    return model


def _model(
    name: str, format_name: str, source: Source, usual_in: str, reading: Reading, notes: Notes
) -> Model:
    upright = stand_upright(name, source, reading.up_axis, usual_in, notes)
    triangles = source.triangles.at(upright.corners)
    if not upright.is_tile:
        triangles = replace(triangles, feature=np.full_like(triangles.feature, -1))
    if upright.anchor:
        return _on_earth(_in_degrees(sort_objects(name, triangles, notes), upright.anchor), name, format_name)
    unit = settle_unit(name, upright.corners, source, reading.mesh_unit, notes)
    model = sort_objects(name, triangles.at(upright.corners * unit.factor), notes).model(name, format_name)
    model.in_metres = unit.gives_metres
    return model


def _in_degrees(objects: Objects, anchor: Anchor) -> Objects:
    return replace(
        objects, corners=anchor.to_degrees(objects.corners), relief=anchor.to_degrees(objects.relief)
    )


def _on_earth(objects: Objects, name: str, format_name: str) -> Model:
    """A model in longitude and latitude, which needs no origin."""
    return replace(objects.model(name, format_name), crs=WGS84, is_mesh=False)


def _read_kml(file: File, format_name: str, reading: Reading, notes: Notes) -> Model:
    models, unread_count, other_count = placed_models(file, notes)
    ground_m = _ground_level_m(file.name, models, notes)
    placed = []
    for model in models:
        record_up_axis(file.name, model.source, reading.up_axis, notes)
        triangles = model.source.triangles
        corners = turned(triangles.corners, reading.up_axis or model.source.up_axis) @ model.matrix.T
        triangles = replace(triangles, hint=np.where(triangles.hint, triangles.hint, hint_in([model.name])))
        placed.append(triangles.at(corners))

    # Models with one unit are judged together, so that a lamp post among houses is no evidence against it.
    factors: dict[float | None, float] = {}
    for unit_m, source in {model.source.unit_m: model.source for model in models}.items():
        own = [
            mesh.corners for mesh, model in zip(placed, models, strict=True) if model.source.unit_m == unit_m
        ]
        factors[unit_m] = settle_unit(file.name, _side_by_side(own), source, reading.mesh_unit, notes).factor

    parts = []
    for model, triangles in zip(models, placed, strict=True):
        altitude_m = model.altitude_m + (0 if model.is_absolute else ground_m)
        triangles = triangles.at(triangles.corners * factors[model.source.unit_m] + [0, 0, altitude_m])
        objects = sort_objects(file.name, triangles, notes, model.name if len(models) > 1 else None)
        parts.append(_in_degrees(objects, Anchor(model.longitude, model.latitude)))
    result = _on_earth(Objects.concat(parts), file.name, format_name)
    result.left_out += {"placemarks with no model": other_count}
    result.object_count = len(result.ids) + unread_count + result.left_out.total()
    return result


def _side_by_side(meshes: list[Array]) -> Array:
    """The corners of several meshes, in a row along x so that none touches another."""
    step = 2 * max(np.ptp(np.nan_to_num(corners[..., 0])) for corners in meshes)
    return np.concatenate(
        [corners + np.array([number * step, 0, 0]) for number, corners in enumerate(meshes)]
    )


def _ground_level_m(name: str, models: list[PlacedModel], notes: Notes) -> float:
    """The height of the ground for the models that are placed on it, which KML leaves to the viewer's terrain."""
    absolute_m = [model.altitude_m for model in models if model.is_absolute]
    level_m = float(np.median(absolute_m)) if absolute_m else 0.0
    if len(absolute_m) < len(models):
        reason = "the file does not give its height"
        answer = Answer(f"level at {level_m:,.0f} m", Basis.DEFAULT, reason, is_doubtful=bool(absolute_m))
        notes.assume(name, "the ground that its models are placed on", None, answer)
    return level_m
