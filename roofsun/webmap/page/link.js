// The page's state in the address bar, so that a view or a roof can be shared.

import { about } from "./data.js";

/** With no map, the link leaves the view to whoever opens it. */
export function linkTo({ chosen, period, classes }, map) {
  const parts = new URLSearchParams();
  if (chosen) parts.set(...(chosen.face === undefined ? ["building", chosen.building] : ["face", chosen.face]));
  if (period !== "kwh_m2") parts.set("month", Number(period.slice(1)));
  if (classes) parts.set("scale", "classes");
  if (map) {
    const { lng, lat } = map.getCenter();
    parts.set("view", [lat.toFixed(6), lng.toFixed(6), map.getZoom().toFixed(2), ...[map.getBearing(), map.getPitch()].map(Math.round)].join("_"));
  }
  return `${location.href.split("#")[0]}#${parts}`;
}

/** Whatever makes no sense is left out. */
export function readLink() {
  const parts = new URLSearchParams(location.hash.slice(1));
  const month = `m${parts.get("month")?.padStart(2, "0")}`;
  const period = month in about.breaks ? month : "kwh_m2";
  const view = (parts.get("view") ?? "").split("_").map(Number);
  const [lat, lng, zoom, bearing, pitch] = view;
  const [face, building] = ["face", "building"].map((name) => parts.get(name) ?? undefined);
  return {
    period,
    classes: parts.get("scale") === "classes" && period === "kwh_m2" && Boolean(about.class_limits),
    named: (face ?? building) === undefined ? null : { face, building },
    camera: view.length === 5 && view.every(Number.isFinite) && Math.abs(lat) < 85 ? { center: [lng, lat], zoom, bearing, pitch } : null,
  };
}
