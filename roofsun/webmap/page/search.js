// Finding a building or a face by its address or id.

import { loadOnce } from "./data.js";
import { byId, el } from "./page.js";

const MOST = 7;
const plain = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().replaceAll("ß", "ss");
const wordsOf = (text) => plain(text).split(/[^\p{L}\p{N}]+/u).filter(Boolean);
let entries;

async function allEntries() {
  const { buildings, addresses, blocks, faces, owners } = await loadOnce("search");
  const entry = (k, face) => ({
    choice: { block: blocks[k], building: buildings[k], face },
    address: addresses[k],
    id: plain(face ?? buildings[k]),
    words: face === undefined ? wordsOf(addresses[k]) : [],
  });
  return (entries ??= [...buildings.map((_, k) => entry(k)), ...faces.map((face, k) => entry(owners[k], face))]);
}

/** The choice that a link names, if there is such a face or building. */
export async function lookUp({ face, building }) {
  const isIt = ({ choice }) => choice.face === face && (face !== undefined || choice.building === building);
  return (await allEntries()).find(isIt)?.choice;
}

async function matches(query) {
  const [whole, words] = [plain(query.trim()), wordsOf(query)];
  const rank = (entry) => {
    if (entry.id === whole) return 0;
    if (words.length && words.every((word) => entry.words.includes(word))) return 1;
    // A number must start a word, or house 1 would be lost among 21 and 31.
    if (words.length && words.every((word) => entry.words.some((own) => (/^\d/.test(word) ? own.startsWith(word) : own.includes(word))))) return 2;
    return entry.id.includes(whole) ? 3 + (entry.choice.face !== undefined) : null;
  };
  const ranked = [[], [], [], [], []];
  for (const entry of whole ? await allEntries() : []) ranked[rank(entry)]?.push(entry);
  const inOrder = new Intl.Collator("en", { numeric: true }).compare;
  return ranked.flatMap((found) => found.slice(0, 2000).sort((a, b) => inOrder(a.address, b.address))).slice(0, MOST);
}

export function setUpSearch(choose) {
  const [input, list] = [byId("search"), byId("matches")];
  let [found, active] = [[], 0];

  function show(open) {
    const item = ({ address, choice }, k) => {
      const id = choice.face === undefined ? `Building ${choice.building}` : `Face ${choice.face}`;
      const properties = { id: `match-${k}`, role: "option", "aria-selected": k === active, onclick: () => take(k) };
      return el("li", properties, address || id, address && el("span", { class: "fine" }, id));
    };
    list.replaceChildren(...(found.length ? found.map(item) : [el("li", { class: "fine" }, "Nothing matches that.")]));
    list.hidden = !open;
    input.setAttribute("aria-expanded", open);
    input.setAttribute("aria-activedescendant", open && found.length ? `match-${active}` : "");
  }

  async function refresh() {
    const query = input.value;
    const answer = await matches(query);
    if (query !== input.value) return;
    [found, active] = [answer, 0];
    show(Boolean(query.trim()) && document.activeElement === input);
  }

  function take(k) {
    if (!found[k]) return;
    show(false);
    choose(found[k].choice);
  }

  let latest = Promise.resolve();
  input.oninput = input.onfocus = () => (latest = refresh());
  input.onblur = () => show(false);
  list.onmousedown = (event) => event.preventDefault(); // or the list would close before the click
  input.onkeydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: found.length - 1 }[event.key];
    if (step === undefined || !found.length) return;
    event.preventDefault();
    active = (active + step) % found.length;
    show(true);
  };
  byId("finder").onsubmit = async (event) => {
    event.preventDefault();
    await latest;
    take(active);
  };
}
