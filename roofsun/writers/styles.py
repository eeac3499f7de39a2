"""QGIS styles. QGIS applies a .qml that has the name of the layer beside it."""

from collections.abc import Mapping
from itertools import pairwise
from pathlib import Path
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

from matplotlib import colormaps
from matplotlib.colors import to_hex

from roofsun.plots.scale import Scale
from roofsun.tables.layer import POINT
from roofsun.tables.summary import StoredLayer

# A marker about as wide as a cell on the ground, and never under 0.6 mm on the screen.
_MARKER = {
    "name": "circle",
    "size": "1.3",
    "size_unit": "RenderMetersInMapUnits",
    "size_map_unit_scale": "3x:0,0,1,0.6,0,0",
}
# The end classes are open, since cells reach further than the faces that set the scale.
_NO_LIMIT = "1e12"


def write_styles(folder: Path, stored: Mapping[str, StoredLayer], scale: Scale) -> None:
    """Put a style beside each layer's files. One without the scale's field gets none, as that would hide it."""
    for layer in stored.values():
        if scale.field in layer["fields"]:
            for name in layer["files"]:
                _write_style((folder / name).with_suffix(".qml"), scale, layer["geometry"] == POINT)


def _write_style(path: Path, scale: Scale, has_points: bool) -> None:
    """A graduated style, with a class between each two breaks of the scale."""
    root = _new_style()
    renderer = SubElement(
        root,
        "renderer-v2",
        type="graduatedSymbol",
        attr=scale.field,
        graduatedMethod="GraduatedColor",
        enableorderby="1",
    )
    ranges = SubElement(renderer, "ranges")
    symbols = SubElement(renderer, "symbols")
    count = len(scale.breaks) - 1
    for number, (low, high) in enumerate(pairwise(scale.breaks)):
        lower = f"{low:g}"
        upper = f"{high:g}"
        label = f"{lower} – {upper}"
        if number == 0:
            label = f"under {upper}"
            lower = f"-{_NO_LIMIT}"
        elif number == count - 1:
            label = f"over {lower}"
            upper = _NO_LIMIT
        label = f"{label} {scale.unit}"
        SubElement(ranges, "range", symbol=str(number), lower=lower, upper=upper, label=label, render="true")
        rgba = colormaps[scale.colours]((number + 0.5) / count, bytes=True)
        _add_symbol(symbols, number, ",".join(map(str, rgba)), has_points)
    # Higher roofs are drawn over lower ones.
    order = SubElement(SubElement(renderer, "orderby"), "orderByClause", asc="1")
    order.text = "z($geometry)" if has_points else '"z"'
    _save(root, path)


def _add_symbol(symbols: Element, number: int, colour: str, has_points: bool) -> None:
    symbol = SubElement(
        symbols, "symbol", name=str(number), type="marker" if has_points else "fill", alpha="1"
    )
    layer = SubElement(symbol, "layer", {"class": "SimpleMarker" if has_points else "SimpleFill"})
    options = SubElement(layer, "Option", type="Map")
    properties = {"color": colour, "outline_style": "no"}
    if has_points:
        properties |= _MARKER
    for name, value in properties.items():
        SubElement(options, "Option", name=name, value=value, type="QString")


def write_raster_style(path: Path, scale: Scale) -> None:
    """A continuous colour ramp over the scale, for a raster's first band."""
    root = _new_style()
    low = scale.breaks[0]
    high = scale.breaks[-1]
    renderer = SubElement(
        SubElement(root, "pipe"),
        "rasterrenderer",
        classificationMin=f"{low:g}",
        classificationMax=f"{high:g}",
        type="singlebandpseudocolor",
        band="1",
        opacity="1",
    )
    ramp = SubElement(SubElement(renderer, "rastershader"), "colorrampshader", colorRampType="INTERPOLATED")
    for value in scale.breaks:
        colour = to_hex(colormaps[scale.colours]((value - low) / (high - low)))
        SubElement(
            ramp, "item", value=f"{value:g}", color=colour, alpha="255", label=f"{value:g} {scale.unit}"
        )
    _save(root, path)


def _new_style() -> Element:
    return Element("qgis", version="3.22.0", styleCategories="Symbology")


def _save(root: Element, path: Path) -> None:
    indent(root)
    ElementTree(root).write(path, encoding="utf-8")
