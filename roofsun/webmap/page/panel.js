// The details of the chosen face or building.

import { CLASS_COLOURS, CLASS_NAMES, colouring, unitOf } from "./colours.js";
import { about } from "./data.js";
import { appraise } from "./money.js";
import { MONTHS, compass, el, figure, fixed, monthName, percent, present } from "./page.js";

// A visitor's own figures stay as they go from roof to roof.
const given = { ...about.money };
const inPeriod = about.period === "one year" ? " a year" : "";

const swatch = (background) => el("i", { class: "swatch", style: { background } });
const fact = (field, label, text) => el("div", {}, el("dt", {}, label), el("dd", { "data-field": field }, text));
const facing = (face) => (face.tilt < 1 ? "Flat" : `${compass(face.azimuth)} (${fixed(face.azimuth)}°)`);
const money = (amount) => `${fixed(amount)} ${about.currency}`;

/** `choose` is called with a face's id, with nothing for the whole building, and with null to close. */
export function panel({ faces, buildings }, state, choose, link) {
  const { chosen } = state;
  const rows = buildings.filter((row) => row.bldg_id === chosen.building);
  const own = faces.filter((row) => row.bldg_id === chosen.building && row.area_m2 > 0);
  const face = faces.find((row) => row.face_id === chosen.face);
  const [row, building] = [face ?? rows[0], rows[0]];
  const part = face?.kind === "wall" ? "wall" : "roof";
  const tab = (id, label, pressed, onclick) => el("button", { id, type: "button", "aria-pressed": pressed, onclick }, label);
  const last = chosen.face ?? chosen.lastFace ?? own.toSorted((a, b) => b.kwh - a.kwh)[0]?.face_id;
  return present([
    el("button", { id: "close", type: "button", "aria-label": "Close", onclick: () => choose(null) }, "×"),
    el("h2", {}, building.address || `Building ${building.bldg_id}`),
    (face || building.address) && el("p", { class: "fine", "data-field": "id" }, face ? `Face ${face.face_id}` : `Building ${building.bldg_id}`),
    last !== undefined &&
      el("div", { class: "switch" }, tab("one-face", `This ${part}`, !!face, () => choose(last)), tab("whole", "Whole building", !face, () => choose())),
    row.kwh_m2 === null
      ? el("p", { class: "warning" }, row.flag ? `There are no figures for it: ${row.flag}.` : "It lies inside another building, and gets no sun.")
      : [sunlight(row, face ? [] : rows.slice(1), state), about.money && panels(row, building), about.class_limits && byClass(row), byMonth(row, state.period)],
    !face && own.length > 0 && listOfFaces(own, state, choose),
    share(link),
  ]);
}

function sunlight(row, walls, { period }) {
  const isFace = "face_id" in row;
  const grade = about.class_limits && el("span", { class: "badge", "data-field": "class" }, swatch(CLASS_COLOURS[row.class]), CLASS_NAMES[row.class]);
  return [
    el("p", { class: "headline" }, el("b", { "data-field": "kwh_m2" }, figure(row[period])), unitOf(period), period === "kwh_m2" && grade),
    el(
      "dl",
      {},
      fact("area_m2", row.kind === "wall" ? "Wall area" : "Roof area", `${figure(row.area_m2)} m²`),
      isFace && [fact("tilt", "Tilt", `${fixed(row.tilt)}°`), fact("azimuth", "Faces", facing(row))],
      fact("kwh", `Sunlight${inPeriod}`, `${figure(row.kwh)} ${about.instant ? "kW" : "kWh"}`),
      fact("shade_loss", "Lost to shade", percent(row.shade_loss)),
      about.instant ? fact("sunlit", "In the sun", percent(row.sun_hours)) : fact("sun_hours", "Possible sun", `${figure(row.sun_hours)} h`),
      walls.filter((wall) => wall.area_m2 > 0).map((wall) => [
        fact("wall_m2", "Wall area", `${figure(wall.area_m2)} m²`),
        fact("wall_kwh_m2", "On the walls", `${figure(wall[period])} ${about.unit}`),
      ]),
    ),
  ];
}

function byClass(row) {
  const line = (label, key, area, sunlightKwh) =>
    el("tr", { "data-field": key }, el("th", { scope: "row" }, label), el("td", {}, figure(area)), el("td", {}, fixed(sunlightKwh * about.efficiency)));
  const heads = ["Class", "Area, m²", `Electricity, kWh${inPeriod}`];
  return [
    el("h3", {}, "If all of it were covered"),
    el(
      "table",
      {},
      el("thead", {}, el("tr", {}, heads.map((head) => el("th", { scope: "col" }, head)))),
      el("tbody", {}, [3, 2, 1, 0].map((k) => line([swatch(CLASS_COLOURS[k]), CLASS_NAMES[k]], `class${k}`, row[`class${k}_m2`], row[`class${k}_kwh`]))),
      el("tfoot", {}, line("All", "classes", row.area_m2, row.kwh)),
    ),
    el("p", { class: "fine" }, `With ${percent(about.efficiency)} of the sunlight turned into electricity${about.clear_sky ? ", and no cloud" : ""}.`),
  ];
}

function byMonth(row, period) {
  const months = MONTHS.filter((month) => month in about.breaks);
  const most = Math.max(...months.map((month) => row[month]), 1e-9);
  const bar = (month) =>
    el(
      "li",
      { class: month === period ? "now" : "" },
      el("span", { "data-field": month }, fixed(row[month], most < 10 ? 1 : 0)),
      el("i", { style: { height: `${(56 * row[month]) / most}px` } }),
      el("abbr", { title: monthName(month) }, monthName(month)[0]),
    );
  return months.length > 1 && [el("h3", {}, "Month by month, kWh/m²"), el("ul", { class: "bars" }, months.map(bar))];
}

function panels(row, building) {
  const heading = el("h3", {}, "Panels that fit");
  if (!row.modules) return [heading, el("p", { class: "fine" }, "No panels fit here that would yield enough.")];
  const figures = el("dl", { "aria-live": "polite" });
  const work = () => {
    const { cost, payback, npv } = appraise(row.kwp, row.pv_kwh, building.self_use, given);
    figures.replaceChildren(
      fact("modules", "Panels", fixed(row.modules)),
      fact("kwp", "Power", `${figure(row.kwp)} kWp`),
      fact("pv_kwh", "Yield a year", `${fixed(row.pv_kwh)} kWh`),
      fact("cost", "Cost", money(cost)),
      fact("payback_y", "Pays back in", payback ? `${payback} year${payback > 1 ? "s" : ""}` : `over ${given.lifetime} years`),
      fact("npv", `Gain in ${given.lifetime} years`, money(npv)),
    );
  };
  const field = (name, label) => {
    const oninput = ({ target }) => {
      if (target.validity.valid) given[name] = target.valueAsNumber;
      work();
    };
    return el("label", {}, label, el("input", { id: name, type: "number", min: 0, step: "any", required: "", value: given[name], oninput }));
  };
  work();
  const assumed = `${percent(building.self_use)} used in the building, the rest sold at ${given.export_tariff} ${about.currency}/kWh.`;
  return [
    heading,
    figures,
    el("div", { class: "own" }, field("cost", `Your cost, ${about.currency}/kWp`), field("price", `Your price, ${about.currency}/kWh`)),
    el("p", { class: "fine" }, `${assumed} The gain is in today's money, at ${percent(given.interest)} interest.`),
  ];
}

function listOfFaces(faces, state, choose) {
  const colourOf = colouring(state);
  const item = (face) =>
    el("li", {}, el(
      "button",
      { type: "button", "data-face": face.face_id, onclick: () => choose(face.face_id) },
      swatch(`rgb(${colourOf(face[state.period])})`),
      el("span", {}, `${face.kind === "wall" ? "Wall " : ""}${facing(face)}, ${figure(face.area_m2)} m²`),
      el("span", {}, `${figure(face[state.period])} ${about.unit}`),
    ));
  return [el("h3", {}, "Its faces"), el("ul", { class: "faces" }, faces.toSorted((a, b) => b.kwh - a.kwh).map(item))];
}

function share(link) {
  const text = el("input", { id: "link", readonly: "", value: link, "aria-label": "Link to this roof", onfocus: () => text.select() });
  // The clipboard is closed to a page on plain http, and there the selected text has to do.
  const onclick = ({ target }) => {
    text.select();
    navigator.clipboard?.writeText(link).then(() => (target.textContent = "Copied"), () => {});
  };
  return el("div", { class: "row share" }, text, el("button", { type: "button", class: "toggle", onclick }, "Copy link"));
}
