"""The layers of faces, cells and buildings, from the rows that the chunks of a tile give."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import shapely

from roofsun.arrays import Array, row_labels
from roofsun.geometry.frame import Frame
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.surfaces import Kind
from roofsun.irradiance.irradiation import Irradiation, mean_by_area, sum_by
from roofsun.site.model import Faces
from roofsun.tables import fields
from roofsun.tables.fields import Columns, concat_columns, rows_of


@dataclass(frozen=True)
class FaceRows:
    face: Array  # its number in the tile
    cell_count: Array
    area_m2: Array  # exposed
    light: Irradiation
    class_sums: Columns

    @classmethod
    def concat(cls, parts: Sequence["FaceRows"], order: Array) -> "FaceRows":
        return cls(
            np.concatenate([part.face for part in parts])[order],
            np.concatenate([part.cell_count for part in parts])[order],
            np.concatenate([part.area_m2 for part in parts])[order],
            Irradiation.concat([part.light for part in parts]).take(order),
            rows_of(concat_columns([part.class_sums for part in parts]), order),
        )


@dataclass(frozen=True)
class CellRows:
    face: Array  # the number of its face in the tile
    cell: Array  # its number within that face
    area_m2: Array
    light: Irradiation
    place: Columns  # x, y, z, and for polygons the geometry

    @classmethod
    def concat(cls, parts: Sequence["CellRows"]) -> "CellRows":
        return cls(
            np.concatenate([part.face for part in parts]),
            np.concatenate([part.cell for part in parts]),
            np.concatenate([part.area_m2 for part in parts]),
            Irradiation.concat([part.light for part in parts]),
            concat_columns([part.place for part in parts]),
        )


@dataclass(frozen=True)
class FurtherRows:
    """What an extension adds to the results."""

    faces: Columns  # a row for each face
    building: Array  # the numbers of the site's buildings that `buildings` has a row for
    buildings: Columns  # a column of integers is a count
    tables: dict[str, Columns]  # its own, by name

    @classmethod
    def concat(cls, parts: Sequence["FurtherRows"], face_order: Array) -> "FurtherRows":
        return cls(
            rows_of(concat_columns([part.faces for part in parts]), face_order),
            np.concatenate([part.building for part in parts]),
            concat_columns([part.buildings for part in parts]),
            {name: concat_columns([part.tables[name] for part in parts]) for name in parts[0].tables},
        )


@dataclass(frozen=True)
class Rows:
    """Of one chunk, or of a whole tile."""

    faces: FaceRows
    cells: CellRows | None
    further: FurtherRows | None

    @classmethod
    def concat(cls, parts: Sequence["Rows"]) -> "Rows":
        """With the faces back in the tile's order. The parts are used up."""
        order = np.argsort(np.concatenate([part.faces.face for part in parts]))
        cells = [part.cells for part in parts if part.cells]
        further = [part.further for part in parts if part.further]
        return cls(
            FaceRows.concat([part.faces for part in parts], order),
            CellRows.concat(cells) if cells else None,
            FurtherRows.concat(further, order) if further else None,
        )


class FaceLayers:
    """Makes the layers of one tile. With no `class_limits`, the light is that of an instant."""

    def __init__(self, faces: Faces, rows: Rows, frame: Frame, class_limits: Array | None) -> None:
        self._faces = faces
        self._sums = rows.faces
        self._further = rows.further
        self._frame = frame
        self._class_limits = class_limits
        self._labels = fields.as_text(fields.labels(faces))
        self._buried_m2 = fields.buried_area_m2(faces, rows.faces.area_m2)
        # A wall with nothing exposed is a party wall or underground, and gets no row.
        self._is_listed = (faces.kind == Kind.ROOF) | (rows.faces.area_m2 > 0)

    def faces(self, polygons: Polygons, face_fields: Columns, attributes: Columns) -> pd.DataFrame:
        faces, sums = self._faces, self._sums
        table = pd.DataFrame(
            {
                **self._labels,
                "area_m2": sums.area_m2,
                "buried_m2": self._buried_m2,
                "tilt": faces.tilt,
                "azimuth": faces.azimuth,
                "height_m": faces.height_m,
                **fields.rated_fields(sums.light, sums.area_m2, self._class_limits),
                **sums.class_sums,
                **face_fields,
                **(self._further.faces if self._further else {}),
                **fields.position(self._frame, faces.centre),
                **attributes,
                "geometry": fields.shapes(self._frame, polygons),
            }
        )
        return fields.without_figures(table, faces.flagged)[self._is_listed].reset_index(drop=True)

    def cells(self, cells: CellRows) -> pd.DataFrame:
        columns = {
            **rows_of(self._labels, cells.face),
            "cell": cells.cell,
            "area_m2": cells.area_m2,
            "tilt": self._faces.tilt[cells.face],
            "azimuth": self._faces.azimuth[cells.face],
            **fields.rated_fields(cells.light, cells.area_m2, self._class_limits),
            **cells.place,
        }
        return pd.DataFrame(columns, copy=False)

    def buildings(self, footprints: Mapping[int, shapely.MultiPolygon], attributes: Columns) -> pd.DataFrame:
        """One row for each building and kind of surface, roofs before walls."""
        faces, sums = self._faces, self._sums
        row, first_face = row_labels(np.column_stack([faces.building, faces.kind]))
        count = len(first_face)
        building = faces.building[first_face]
        area_m2 = sum_by(sums.area_m2, row, count)
        light = sums.light.mean_by_area(sums.area_m2, row, count)
        table = pd.DataFrame(
            {
                "bldg_id": self._labels["bldg_id"].take(first_face),
                "kind": self._labels["kind"].take(first_face),
                "faces": np.bincount(row[self._is_listed], minlength=count),
                "area_m2": area_m2,
                "buried_m2": sum_by(self._buried_m2, row, count),
                **fields.rated_fields(light, area_m2, self._class_limits),
                **{name: sum_by(column, row, count) for name, column in sums.class_sums.items()},
                **(_in_first_rows(self._further, building) if self._further else {}),
                **fields.position(self._frame, mean_by_area(faces.centre, faces.area_m2, row, count)),
                **rows_of(attributes, first_face),
                "geometry": np.array([footprints[number] for number in building.tolist()], object),
            }
        )
        return fields.without_figures(table, faces.flagged[first_face])


def _in_first_rows(further: FurtherRows, building: Array) -> Columns:
    """An extension's fields for a whole building go in its first row. Any other has no value, or a count of 0."""
    first_row = np.searchsorted(building, further.building)
    columns = {}
    for name, values in further.buildings.items():
        is_count = np.issubdtype(values.dtype, np.integer)
        columns[name] = np.full(len(building), 0 if is_count else np.nan, values.dtype)
        columns[name][first_row] = values
    return columns
