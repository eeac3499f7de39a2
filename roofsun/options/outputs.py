"""The options that say where results go, and how the map presents them."""

from dataclasses import dataclass

from roofsun.options import parsers
from roofsun.options.definition import option

FORMATS = ("shp", "gpkg", "geojson", "csv", "parquet", "cityjson")


@dataclass(frozen=True)
class Output:
    """Where results go: the keywords of `Results.write`."""

    output: str = option("output", parsers.path, "DIR", "The folder for the results.", "roofsun-results")
    format: str = option(
        "output", parsers.choice(*FORMATS), "FORMAT", f"The layers' format: {', '.join(FORMATS)}.", "shp"
    )
    resume: bool = option(
        "run", parsers.flag, None, "Go on with a run into that folder that was stopped.", False
    )
    overwrite: bool = option("output", parsers.flag, None, "Replace earlier results in that folder.", False)


@dataclass(frozen=True)
class MapOptions:
    """How `roofsun map` presents results: the keywords of `Results.write_map`."""

    title: str = option("map", parsers.text, "TEXT", "The map's heading.", "Solar map")
    address_field: tuple[str, ...] | None = option(
        "map",
        parsers.names,
        "FIELDS",
        "The kept attributes that make up the address, if it was not recognised.",
    )
    overall_efficiency: float | None = option(
        "map",
        parsers.rate(0.01, 0.5),
        "SHARE",
        "Electricity ÷ irradiation, for the figures by class. By default that of the results' modules, or 0.13.",
    )
    currency: str = option("map", parsers.text, "SIGN", "What the results' money is in.", "€")
    background: str | None = option(
        "map",
        parsers.tile_url,
        "URL",
        "Street or aerial tiles that visitors can switch on, with {z}, {x} and {y}.",
    )
    credit: str | None = option(
        "map", parsers.text, "TEXT", "Whose data and background these are, for the map's foot."
    )
