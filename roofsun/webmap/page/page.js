// Building elements and wording numbers. Text from the data only ever becomes a text node.

export const byId = (id) => document.getElementById(id);

export function el(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (name === "style") Object.assign(element.style, value);
    else if (name.startsWith("on")) element[name] = value;
    else element.setAttribute(name, value);
  }
  element.append(...present(children));
  return element;
}

export const present = (children) => children.flat(Infinity).filter(Boolean);

export const fixed = (value, decimals = 0) =>
  value.toLocaleString("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });

/** Whole numbers from 100 up, and a decimal or two below. */
export const figure = (value) => fixed(value, Math.abs(value) >= 100 || !value ? 0 : Math.abs(value) >= 1 ? 1 : 2);

export const percent = (share) => `${fixed(share * 100, share < 0.0995 ? 1 : 0)} %`;

export const compass = (azimuth) => ["N", "NE", "E", "SE", "S", "SW", "W", "NW"][Math.round(azimuth / 45) % 8];

export const MONTHS = Array.from({ length: 12 }, (_, k) => `m${String(k + 1).padStart(2, "0")}`);

export const monthName = (field) => new Date(2023, MONTHS.indexOf(field), 15).toLocaleString("en", { month: "long" });
