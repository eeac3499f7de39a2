// The page: its state, and what each control does to it.

import { makeMap, restyle } from "./basemap.js";
import { legend, unitOf } from "./colours.js";
import { about, factsOf, load } from "./data.js";
import { linkTo, readLink } from "./link.js";
import { byId, el, figure, fixed, monthName } from "./page.js";
import { panel } from "./panel.js";
import { Roofs, ZOOMS } from "./roofs.js";
import { lookUp, setUpSearch } from "./search.js";

const CLEAR_SKY = "These figures are for a sky with no clouds. A real year brings far less.";
const state = { period: "kwh_m2", classes: false, modules: about.has_modules, background: Boolean(about.background), chosen: null };
const isPhone = () => matchMedia("(max-width: 760px)").matches;
const press = (id, pressed) => byId(id).setAttribute("aria-pressed", pressed);

function notify(text) {
  const shown = [text, about.clear_sky && CLEAR_SKY].filter(Boolean).join(" ");
  Object.assign(byId("notice"), { textContent: shown, hidden: !shown });
}
addEventListener("unhandledrejection", ({ reason }) => notify(`Part of the map is missing: ${reason.message}`));

/** The room that the cards leave for the map. */
function padding() {
  const [header, display, details] = [document.querySelector("header"), byId("display"), byId("panel")].map((card) => card.getBoundingClientRect());
  if (isPhone()) return { top: header.bottom + 12, bottom: (details.height || display.height + 22) + 12, left: 16, right: 16 };
  return { top: 30, bottom: 30, left: innerWidth > 1100 ? header.right + 10 : 30, right: details.width + 40 };
}

const when = about.period === "one year" ? "" : `; ${about.period}`;
byId("about").textContent = `${fixed(about.buildings)} building${about.buildings === 1 ? "" : "s"}, ${fixed(about.area_m2)} m²${when}`;
byId("search").placeholder = about.has_addresses ? "Search for an address or id" : "Search for a building's id";
byId("credit").textContent = [about.credit, "Made with roofsun and MapLibre"].filter(Boolean).join(" · ");
const wholePeriod = about.period === "one year" ? "Whole year" : "Whole period";
byId("period").append(...Object.keys(about.breaks).map((value) => el("option", { value }, value === "kwh_m2" ? wholePeriod : monthName(value))));
byId("period").hidden = byId("period").length < 3;
byId("scales").hidden = !about.class_limits;
byId("modules").hidden = !about.has_modules;
byId("background").hidden = !about.background;
byId("legend").replaceChildren(...legend(state));
notify();

if (!document.createElement("canvas").getContext("webgl2")) {
  notify("This browser cannot draw the map, which needs WebGL 2.");
  throw new Error("WebGL 2 is not available");
}
const index = await load("index");
const map = makeMap(index.tiles, state, padding());
const roofs = new Roofs(index.blocks, state);
await map.once("load");
map.addLayer(roofs);

let pending = 0;
/** Marks the map as busy while anything is on its way. */
async function busy(work) {
  byId("map").setAttribute("aria-busy", ++pending > 0);
  try {
    await work;
  } finally {
    byId("map").setAttribute("aria-busy", --pending > 0);
  }
}

function viewChanged() {
  const zoom = map.getZoom();
  const finer = [[ZOOMS.faces, "roofs"], about.cell_periods.includes(state.period) && [ZOOMS.cells, "detail"], state.modules && [ZOOMS.modules, "panels"]];
  const next = finer.find((level) => level && zoom < level[0]);
  byId("hint").textContent = next ? `Zoom in for ${next[1]}` : "";
  press("solid", map.getPitch() > 0);
  history.replaceState(null, "", linkTo(state, map));
  return busy(roofs.update());
}

async function change(changes) {
  Object.assign(state, changes);
  restyle(map, state);
  byId("legend").replaceChildren(...legend(state));
  byId("period").value = state.period;
  press("continuous", !state.classes);
  for (const id of ["classes", "modules", "background"]) press(id, state[id]);
  map.triggerRepaint();
  await Promise.all([viewChanged(), busy(showPanel())]);
}

async function showPanel() {
  const [{ chosen }, card] = [state, byId("panel")];
  const [facts] = chosen ? await Promise.all([factsOf(chosen.block), roofs.block(chosen.block)]) : [];
  if (chosen !== state.chosen) return;
  const focused = card.contains(document.activeElement) && document.activeElement;
  const within = (face) => change({ chosen: face === null ? null : { ...chosen, face, lastFace: chosen.face } });
  card.replaceChildren(...(chosen ? panel(facts, state, within, linkTo(state)) : []));
  card.hidden = !chosen;
  if (focused) (chosen ? (byId(focused.id) ?? card) : map.getCanvas()).focus();
  map.triggerRepaint();
}

/** Opens the panel, and brings the building into the room that is left. */
async function goTo(chosen, animate = true) {
  await change({ chosen });
  const bounds = (await roofs.block(chosen.block)).extentOf(chosen.building);
  const room = padding();
  const fitted = map.cameraForBounds(bounds, { padding: room, bearing: map.getBearing() });
  const offset = [(room.left - room.right) / 2, (room.top - room.bottom) / 2];
  const camera = { center: bounds.getCenter(), offset, zoom: Math.max(Math.min((fitted?.zoom ?? 20) - 0.5, ZOOMS.modules - 0.05), ZOOMS.faces) };
  // Where motion is reduced, flyTo becomes a jump that forgets the offset.
  if (animate && !matchMedia("(prefers-reduced-motion: reduce)").matches) map.flyTo({ ...camera, speed: 2.5 });
  else map.easeTo({ ...camera, duration: 0 });
  if (chosen === state.chosen) byId("panel").focus();
}

async function pickAt(point) {
  const chosen = roofs.pick(point);
  if (chosen) {
    await change({ chosen });
    const room = padding();
    if (point.x > innerWidth - room.right || point.y > innerHeight - room.bottom) await goTo(chosen);
    return;
  }
  const box = [[point.x - 6, point.y - 6], [point.x + 6, point.y + 6]];
  const [plan] = map.getZoom() >= ZOOMS.faces && !map.getPitch() ? [] : [point, box].flatMap((where) => map.queryRenderedFeatures(where));
  if (plan?.layer.id === "outlines") await goTo({ block: plan.properties.block, building: plan.properties.id });
  else if (plan) map.flyTo({ center: plan.geometry.coordinates, zoom: Math.min(map.getZoom() + 3.5, ZOOMS.cells) });
  else await change({ chosen: null });
}

async function followLink() {
  const { period, classes, named, camera } = readLink();
  if (camera) map.jumpTo(camera);
  const chosen = (named && (await lookUp(named))) ?? null;
  notify(named && !chosen && `The map has no roof or building “${named.face ?? named.building}”.`);
  Object.assign(state, { period, classes });
  await (chosen && !camera ? goTo(chosen, false) : change({ chosen }));
}

// Classes are of the whole period, so choosing one of class and month gives up the other.
byId("continuous").onclick = () => change({ classes: false });
byId("classes").onclick = () => change({ classes: true, period: "kwh_m2" });
byId("period").onchange = ({ target }) => change({ period: target.value, classes: false });
for (const id of ["modules", "background"]) byId(id).onclick = () => change({ [id]: !state[id] });
byId("solid").onclick = () =>
  map.easeTo(map.getPitch() ? { pitch: 0, bearing: 0 } : { pitch: 55, bearing: -20, zoom: Math.max(map.getZoom(), ZOOMS.cells) });
setUpSearch((chosen) => busy(goTo(chosen)));
map.on("moveend", viewChanged);
map.on("click", ({ point }) => busy(pickAt(point)));
map.on("render", () => {
  const path = roofs.outline();
  for (const line of byId("outline").children) line.setAttribute("d", path);
});
map.on("error", ({ sourceId, error }) => notify(sourceId === "background" ? "The background could not be loaded." : error.message));
map.on("mousemove", ({ point }) => {
  const [tip, found] = [byId("tip"), map.isMoving() ? null : roofs.pick(point)];
  map.getCanvas().style.cursor = found || (map.getZoom() < ZOOMS.faces && map.queryRenderedFeatures(point).length) ? "pointer" : "";
  tip.hidden = typeof found?.value !== "number" || !matchMedia("(hover: hover)").matches;
  if (tip.hidden) return;
  tip.textContent = `${figure(found.value)} ${unitOf(state.period)}`;
  Object.assign(tip.style, { left: `${point.x + 14}px`, top: `${point.y + 14}px` });
});
for (const event of ["mouseout", "movestart"]) map.on(event, () => (byId("tip").hidden = true));
map.getCanvas().addEventListener("keydown", ({ key }) => {
  if (key === "Enter") busy(pickAt(new maplibregl.Point(innerWidth / 2, innerHeight / 2)).then(() => state.chosen && byId("panel").focus()));
});
addEventListener("keydown", ({ key, target }) => key === "Escape" && target.id !== "search" && change({ chosen: null }));
addEventListener("hashchange", () => busy(followLink()));
await busy(followLink());
// For a town's own scripts.
window.solarMap = map;
