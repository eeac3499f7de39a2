// The MapLibre map, with the background and the buildings' plans.

import { expression } from "./colours.js";
import { about, address, bytesOf } from "./data.js";

const [OUTLINES, LAST] = about.zooms.outlines;
const NEAR_EDGE = 0.01; // of the world's width
const corner = (x, y) => new maplibregl.MercatorCoordinate(x, y).toLngLat();

export function makeMap(tiles, state, padding) {
  // Asking the host only for the tiles that exist spares it a "not found" for every empty field.
  const present = new Set(tiles);
  maplibregl.addProtocol("plans", async ({ url }, { signal }) => {
    const tile = url.replace("plans://", "");
    return { data: present.has(tile) ? await bytesOf(address(`plans/${tile}.pbf`), signal) : new ArrayBuffer(0) };
  });
  const [west, north, east, south] = about.bounds;
  const margin = 5e-7; // about a house
  const plans = { source: "plans", "source-layer": "buildings" };
  const byZoom = (...stops) => ["interpolate", ["linear"], ["zoom"], ...stops];
  const style = {
    version: 8,
    sources: { plans: { type: "vector", tiles: ["plans://{z}/{x}/{y}"], minzoom: about.zooms.least, maxzoom: LAST } },
    layers: [
      { id: "paper", type: "background", paint: { "background-color": "#eceee9" } },
      {
        ...plans,
        id: "dots",
        type: "circle",
        filter: ["==", ["geometry-type"], "Point"],
        paint: { "circle-radius": 2.3, "circle-color": expression(state), "circle-stroke-width": 0.4, "circle-stroke-color": "#0005" },
      },
      {
        ...plans,
        id: "outlines",
        type: "fill",
        minzoom: OUTLINES,
        paint: { "fill-color": expression(state), "fill-outline-color": "#20103066", "fill-opacity": byZoom(LAST + 2, 1, LAST + 3, 0) },
      },
    ],
  };
  if (about.background) {
    style.sources.background = { type: "raster", tiles: [about.background], tileSize: 256, maxzoom: 19 };
    style.layers.splice(1, 0, { id: "background", type: "raster", source: "background", layout: { visibility: "none" } });
  }
  const map = new maplibregl.Map({
    container: "map",
    style,
    bounds: [corner(west - margin, south + margin), corner(east + margin, north - margin)],
    fitBoundsOptions: { padding, maxZoom: 18.9 },
    minZoom: about.zooms.least,
    maxZoom: 21,
    // A town on the antimeridian goes on in the next copy of the world.
    renderWorldCopies: west < NEAR_EDGE || east > 1 - NEAR_EDGE,
    attributionControl: false,
    canvasContextAttributes: { antialias: true },
  });
  map.addControl(new maplibregl.ScaleControl(), "bottom-right");
  map.addControl(new maplibregl.NavigationControl({ visualizePitch: true }), "bottom-right");
  map.getCanvas().setAttribute("aria-label", "Map. Arrow keys move it, plus and minus zoom, and Enter picks the roof in the middle.");
  return map;
}

export function restyle(map, state) {
  map.setPaintProperty("dots", "circle-color", expression(state));
  map.setPaintProperty("outlines", "fill-color", expression(state));
  if (about.background) map.setLayoutProperty("background", "visibility", state.background ? "visible" : "none");
}
