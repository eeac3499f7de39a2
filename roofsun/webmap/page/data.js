// Fetching the site's files.

const fetched = new Map();

/** Some hosts unpack a gzipped file on the way and some do not, so the bytes decide. */
export async function bytesOf(path, signal) {
  const response = await fetch(path, { signal });
  if (!response.ok) throw new Error(`${path} could not be loaded (${response.status}).`);
  const bytes = await response.arrayBuffer();
  const [first, second] = new Uint8Array(bytes);
  if (first !== 0x1f || second !== 0x8b) return bytes;
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

export const about = await (await fetch("map.json", { cache: "no-cache" })).json();

/** The query keeps a browser from mixing a new map with files that it kept from an older one. */
export const address = (name) => `data/${name}?${about.made_from}`;

export const load = async (name) => JSON.parse(new TextDecoder().decode(await bytesOf(address(`${name}.json.gz`))));

export function loadOnce(name) {
  if (!fetched.has(name)) {
    fetched.set(name, load(name));
    fetched.get(name).catch(() => fetched.delete(name));
  }
  return fetched.get(name);
}

/** A block's faces and buildings, as rows. */
export async function factsOf(block) {
  const rows = (table) => table.bldg_id.map((_, k) => Object.fromEntries(Object.keys(table).map((name) => [name, table[name][k]])));
  const { faces, buildings } = await loadOnce(`blocks/${block}/facts`);
  return { faces: rows(faces), buildings: rows(buildings) };
}
