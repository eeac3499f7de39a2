"""QGIS styles. QGIS applies a .qml that has the name of the layer beside it."""

from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

from matplotlib import colormaps
from matplotlib.colors import to_hex

from roofsun.plots.scale import Scale


def write_styles(folder: Path, stored: dict[str, Any], scale: Scale) -> None:
    for layer in stored.values():
        for name in layer["files"]:
            _write_style((folder / name).with_suffix(".qml"), scale, layer["geometry"] == "Point Z")


def _write_style(path: Path, scale: Scale, points: bool) -> None:
    root = Element("qgis", version="3.22.0", styleCategories="Symbology")
    renderer = SubElement(
        root,
        "renderer-v2",
        type="graduatedSymbol",
        attr=scale.field,
        graduatedMethod="GraduatedColor",
        enableorderby="1",
    )
    ranges, symbols = SubElement(renderer, "ranges"), SubElement(renderer, "symbols")
    count = len(scale.breaks) - 1
    for k, (low, high) in enumerate(zip(scale.breaks, scale.breaks[1:], strict=False)):
        # The end classes are open, since cells reach further than the faces that set the scale.
        first, last = k == 0, k == count - 1
        label = f"under {high:g}" if first else f"over {low:g}" if last else f"{low:g} – {high:g}"
        lower, upper = ("-1e12" if first else f"{low:g}"), ("1e12" if last else f"{high:g}")
        SubElement(
            ranges,
            "range",
            symbol=str(k),
            lower=lower,
            upper=upper,
            label=f"{label} {scale.unit}",
            render="true",
        )
        colour = ",".join(map(str, colormaps[scale.colours]((k + 0.5) / count, bytes=True)))
        symbol = SubElement(symbols, "symbol", name=str(k), type="marker" if points else "fill", alpha="1")
        properties = {"color": colour, "outline_style": "no"}
        if points:  # as wide as a cell on the ground, and never invisible
            properties |= {"name": "circle", "size": "1.3", "size_unit": "RenderMetersInMapUnits"}
            properties |= {"size_map_unit_scale": "3x:0,0,1,0.6,0,0"}
        options = SubElement(
            SubElement(symbol, "layer", {"class": "SimpleMarker" if points else "SimpleFill"}),
            "Option",
            type="Map",
        )
        for name, value in properties.items():
            SubElement(options, "Option", name=name, value=value, type="QString")
    # Higher roofs are drawn over lower ones.
    SubElement(SubElement(renderer, "orderby"), "orderByClause", asc="1").text = (
        "z($geometry)" if points else '"z"'
    )
    indent(root)
    ElementTree(root).write(path, encoding="utf-8")


def write_raster_style(path: Path, scale: Scale) -> None:
    root = Element("qgis", version="3.22.0", styleCategories="Symbology")
    low, high = scale.breaks[0], scale.breaks[-1]
    bounds = {"classificationMin": f"{low:g}", "classificationMax": f"{high:g}"}
    renderer = SubElement(
        SubElement(root, "pipe"),
        "rasterrenderer",
        bounds,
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
    indent(root)
    ElementTree(root).write(path, encoding="utf-8")
