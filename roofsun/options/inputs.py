"""The options that say which files to read, and how."""

from dataclasses import dataclass

from roofsun.errors import UsageError
from roofsun.in_memory import Source
from roofsun.options import parsers
from roofsun.options.definition import option


@dataclass(frozen=True)
class Inputs:
    """How to read the files: the keywords of `roofsun.load`."""

    crs: str | None = option(
        "input",
        parsers.crs,
        "CRS",
        "The buildings' CRS, such as EPSG:25832, if the file does not say or is wrong.",
    )
    dtm_crs: str | None = option(
        "input", parsers.crs, "CRS", "The terrain's CRS, if the file does not say or is wrong."
    )
    dtm_offset: float | None = option(
        "input",
        parsers.number(-9000, 9000, "m"),
        "METRES",
        "Add this to the terrain, to bring it to the buildings' height datum.",
    )
    axis_order: str | None = option(
        "input",
        parsers.choice("xy", "yx"),
        "xy|yx",
        "Whether easting (xy) or northing (yx) comes first, where both would fit.",
    )
    layer: str | None = option(
        "input", parsers.text, "NAME", "The layer to read from a file that has several."
    )
    lod: str | None = option(
        "input", parsers.lod, "LEVEL", "The level of detail to read, instead of each building's best."
    )
    id_field: tuple[str, ...] | None = option(
        "input",
        parsers.names,
        "FIELD",
        "The attribute with the building's id. Of several, the first that is filled.",
    )
    height_field: tuple[str, ...] | None = option(
        "input",
        parsers.heights,
        "FIELD",
        "The attribute with the height of footprints or terrain points, or one height for all footprints.",
    )
    storeys_field: str | None = option(
        "input", parsers.text, "FIELD", "The attribute with the number of storeys, each taken as 3 m."
    )
    height_unit: str | None = option(
        "input",
        parsers.choice("m", "ft", "us-ft"),
        "m|ft|us-ft",
        "The unit of the buildings' heights, in Z and in fields, if the file does not say or is wrong.",
    )
    default_height: float | None = option(
        "input",
        parsers.number(1, 1000, "m"),
        "METRES",
        "The height of footprints that have none. By default they shade at their neighbours' height, and get "
        "no figures.",
    )
    keep_fields: tuple[str, ...] | None = option(
        "input", parsers.names, "FIELDS", "Attributes to carry to the faces and buildings, or `all`."
    )
    origin: tuple[float, ...] | None = option(
        "input", parsers.point, "X,Y,Z", "Where a mesh file's origin lies, in the CRS given by --crs."
    )
    mesh_unit: str | None = option(
        "input",
        parsers.choice("m", "cm", "mm", "in", "ft", "us-ft"),
        "m|cm|mm|in|ft|us-ft",
        "The unit of a mesh's coordinates, if the file does not say or is wrong.",
    )
    up_axis: str | None = option(
        "input",
        parsers.choice("y", "z"),
        "y|z",
        "A mesh file's vertical axis: by default y for glTF and z for the rest.",
    )
    context: tuple[Source, ...] | None = option(
        "input",
        parsers.geometries,
        "FILE",
        "Buildings or other objects that shade but are not analysed. Can be repeated.",
    )
    surface: str | None = option(
        "input",
        parsers.path,
        "FILE",
        "A laser scan or surface model (DSM) from which to take the footprints' roofs and surroundings.",
    )
    surface_crs: str | None = option(
        "input",
        parsers.crs,
        "CRS",
        "The CRS of --surface, if the file does not say and it is not the footprints'.",
    )
    canopy: str | None = option(
        "input",
        parsers.path,
        "FILE",
        "Trees: a raster of their heights, a classified scan, or points with a height and a crown.",
    )
    horizon: str | None = option(
        "input", parsers.path, "FILE", "A distant horizon: from PVGIS, or rows of azimuth and elevation."
    )


@dataclass(frozen=True)
class Change:
    """What `roofsun compare` changes."""

    add: tuple[Source, ...] | None = option(
        "change",
        parsers.geometries,
        "FILE",
        "Planned buildings, in 3D or as footprints with a height. Can be repeated.",
    )
    add_height: tuple[str, ...] | None = option(
        "change",
        parsers.heights,
        "FIELD|METRES",
        "The attribute with those footprints' height, or one height for all.",
    )
    remove: tuple[str, ...] | None = option(
        "change", parsers.ids, "ID", "A building to take away. Can be repeated."
    )

    def __post_init__(self) -> None:
        if not (self.add or self.remove) or (self.add_height and not self.add):
            raise UsageError(
                "There is nothing to compare. Pass --add with a file, --remove with an id, or both."
            )
