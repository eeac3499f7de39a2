"""The types of city objects, which CityGML and CityJSON name alike, and what becomes of each."""

GROUP = "CityObjectGroup"
RELIEF = {"ReliefFeature", "TINRelief"}
VEGETATION = {"SolitaryVegetationObject", "PlantCover"}
OBSTACLES = {"Bridge", "CityFurniture", "GenericCityObject", "GenericOccupiedSpace", "OtherConstruction"}
# An object of one of these types is no piece of another, wherever the file puts it.
STANDALONE = {"Building", "ReliefFeature", *VEGETATION, *OBSTACLES}
INDOORS = {
    "BuildingRoom",
    "BuildingFurniture",
    "BuildingStorey",
    "BuildingUnit",
    "BridgeRoom",
    "BridgeFurniture",
}

# What casts no shade, under the words that the count of objects has for it.
_LEFT_OUT = {
    "land use": {"LandUse"},
    "water": {"WaterBody", "Waterway"},
    "roads and railways": {
        *("Road", "Railway", "Track", "Square", "TransportSquare", "TransportationComplex"),
        *("TrafficArea", "AuxiliaryTrafficArea", "TrafficSpace", "AuxiliaryTrafficSpace"),
    },
    "underground": {"Tunnel", "TunnelPart", "UndergroundBuilding"},
    "groups": {GROUP},
    "open spaces": {"GenericLogicalSpace", "GenericUnoccupiedSpace"},
    "indoors": INDOORS,
}
_REASON_OF = {name: reason for reason, names in _LEFT_OUT.items() for name in names}


def why_left_out(object_type: str) -> str | None:
    """The reason for which objects of this type are not read; None if they are."""
    return _REASON_OF.get(object_type.removeprefix("+"))


def is_building(object_type: str) -> bool:
    """Whether this is a building or a part of one. Extensions name theirs likewise, as in `+NoiseBuilding`."""
    return object_type.endswith(("Building", "BuildingPart")) and not why_left_out(object_type)


def is_part(object_type: str) -> bool:
    return object_type.endswith("Part") or object_type == "TINRelief"


def is_fitting(object_type: str) -> bool:
    """Whether this is a chimney, a balcony, a pier or the like."""
    return object_type.endswith(("Installation", "ConstructiveElement", "ConstructionElement"))


def is_known(object_type: str) -> bool:
    """Whether the type says what to do with an object."""
    return (
        object_type in STANDALONE
        or object_type in RELIEF
        or object_type == "BridgePart"
        or is_building(object_type)
        or is_fitting(object_type)
        or why_left_out(object_type) is not None
    )
