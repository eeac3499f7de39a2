// The colour scales and their legend.

import { about } from "./data.js";
import { el, fixed, monthName } from "./page.js";

export const NO_VALUE = "#b9bec4";
export const CLASS_NAMES = ["Unsuitable", "Fair", "Good", "Very good"];
// From the continuous scale, so that they too differ in lightness.
export const CLASS_COLOURS = [2, 7, 12, 15].map((k) => about.ramp[k]);

export const rgb = (hex) => [1, 3, 5].map((k) => parseInt(hex.slice(k, k + 2), 16));
const RAMP = about.ramp.map(rgb);
const SHADES = Array.from({ length: 256 }, (_, shade) => {
  const position = (shade / 255) * (RAMP.length - 1);
  const k = Math.min(Math.floor(position), RAMP.length - 2);
  return RAMP[k].map((value, c) => Math.round(value + (position - k) * (RAMP[k + 1][c] - value)));
});

const ends = (period) => [about.breaks[period][0], about.breaks[period].at(-1)];

/** A function from a value to red, green and blue. */
export function colouring({ period, classes }) {
  const [low, high] = ends(period);
  const [none, steps] = [rgb(NO_VALUE), CLASS_COLOURS.map(rgb)];
  return (value) => {
    if (value === null) return none;
    if (classes) return steps[about.class_limits.findLastIndex((limit) => value >= Math.max(limit, 1e-9)) + 1];
    return SHADES[Math.round(Math.min(Math.max((value - low) / (high - low), 0), 1) * 255)];
  };
}

/** The same, as an expression for MapLibre. */
export function expression({ period, classes }) {
  const [low, high] = ends(period);
  const stops = about.ramp.flatMap((colour, k) => [low + ((high - low) * k) / (RAMP.length - 1), colour]);
  const colour = classes
    ? ["match", ["get", "class"], ...CLASS_COLOURS.flatMap((step, k) => [k, step]), NO_VALUE]
    : ["interpolate", ["linear"], ["get", period], ...stops];
  return ["case", ["has", period], colour, NO_VALUE];
}

export function unitOf(period) {
  if (period !== "kwh_m2") return `${about.unit} in ${monthName(period)}`;
  return about.period === "one year" ? `${about.unit} a year` : about.unit;
}

export function legend({ period, classes }) {
  const [low, high] = ends(period);
  const short = (value) => (value >= 100 ? fixed(value) : String(Number(value.toPrecision(3))));
  const title = el("p", { class: "fine" }, `${classes ? "Suitability" : "Sunlight"}, ${unitOf(period)}`);
  if (classes) {
    const from = (k) => (k ? `from ${short(about.class_limits[k - 1])}` : `under ${short(about.class_limits[0])}`);
    return [
      title,
      el("div", { class: "ramp" }, CLASS_COLOURS.map((background) => el("i", { style: { background } }))),
      el("div", { class: "ticks named" }, CLASS_NAMES.map((name, k) => el("span", {}, el("b", {}, name), from(k)))),
    ];
  }
  const steps = about.breaks[period].length - 1;
  const gaps = [4, 5, 3, 6, 2].find((count) => steps % count === 0) ?? 2;
  const ticks = Array.from({ length: gaps + 1 }, (_, k) => short(low + ((high - low) * k) / gaps));
  return [
    title,
    el("div", { class: "ramp", style: { background: `linear-gradient(90deg, ${about.ramp.join()})` } }),
    el("div", { class: "ticks" }, ticks.map((tick, k) => el("span", {}, k || !low ? tick : `≤ ${tick}`))),
  ];
}
