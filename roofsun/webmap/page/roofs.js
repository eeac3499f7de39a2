// The map's layer of faces, cells and modules: which blocks are in view, and what is drawn of them.

import { Block } from "./block.js";
import { colouring } from "./colours.js";
import { about, load } from "./data.js";
import { Painter } from "./painter.js";

export const ZOOMS = { faces: about.zooms.blocks, cells: about.zooms.blocks + 1, modules: about.zooms.blocks + 3 };
const [MOST_SHOWN, MOST_KEPT] = [64, 128];
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

export class Roofs {
  id = "roofs";
  type = "custom";
  renderingMode = "3d";
  #asked = new Map();
  #loaded = new Map();
  #shown = [];
  #matrices = new Map();

  /** `state` is the page's own, and is read at every frame. */
  constructor(index, state) {
    Object.assign(this, { index, state });
  }

  onAdd(map, gl) {
    this.map = map;
    this.painter = new Painter(gl);
  }

  get #byCell() {
    return this.map.getZoom() >= ZOOMS.cells && about.cell_periods.includes(this.state.period);
  }

  /** How many worlds east of the town the view is. The map wraps its centre at the antimeridian. */
  get #worldCopy() {
    return Math.round(maplibregl.MercatorCoordinate.fromLngLat(this.map.getCenter()).x - about.bounds[0]);
  }

  block(number) {
    if (!this.#asked.has(number)) {
      const arrival = load(`blocks/${number}/shapes`).then((data) => this.#loaded.set(number, new Block(number, data)).get(number));
      arrival.catch(() => this.#asked.delete(number));
      this.#asked.set(number, arrival);
    }
    return this.#asked.get(number);
  }

  #inView() {
    if (this.map.getZoom() < ZOOMS.faces) return [];
    const bounds = this.map.getBounds();
    const [low, high, middle] = [bounds.getNorthWest(), bounds.getSouthEast(), this.map.getCenter()].map((place) => {
      const { x, y } = maplibregl.MercatorCoordinate.fromLngLat(place);
      return [(x - this.#worldCopy) * 2 ** ZOOMS.faces, y * 2 ** ZOOMS.faces];
    });
    const within = (key, axis) => key[axis] + 1.1 + key[2] / 10 > low[axis] && key[axis] - 0.1 - key[2] / 10 < high[axis];
    const away = (k) => Math.hypot(this.index[k][0] + 0.5 - middle[0], this.index[k][1] + 0.5 - middle[1]);
    const found = [...this.index.keys()].filter((k) => within(this.index[k], 0) && within(this.index[k], 1));
    return found.sort((a, b) => away(a) - away(b)).slice(0, MOST_SHOWN);
  }

  /** Resolves once all that is in view has arrived. */
  async update() {
    this.#shown = this.#inView();
    for (const [number, block] of this.#loaded) {
      if (this.#loaded.size <= MOST_KEPT || this.#shown.includes(number) || number === this.state.chosen?.block) continue;
      this.painter.forget(block);
      this.#loaded.delete(number);
      this.#asked.delete(number);
    }
    const arrive = async (number) => {
      const block = await this.block(number);
      this.map.triggerRepaint();
      if (this.#byCell) await block.loadCells(this.state.period);
      this.map.triggerRepaint();
    };
    await Promise.all(this.#shown.map(arrive));
  }

  render(gl, { defaultProjectionData }) {
    const [zoom, solid] = [this.map.getZoom(), clamp(this.map.getPitch() / 30, 0, 1)];
    const { period, classes } = this.state;
    const worldCopy = this.#worldCopy;
    this.matrixOf = (block) => block.matrix(defaultProjectionData.mainMatrix, Math.max(solid, 0.02), worldCopy);
    this.#matrices.clear();
    for (const block of zoom < ZOOMS.faces ? [] : this.#shown.map((number) => this.#loaded.get(number)).filter(Boolean)) {
      const byCell = this.#byCell && period in block.cells;
      this.#matrices.set(block, this.matrixOf(block));
      this.painter.draw(block, {
        matrix: this.#matrices.get(block),
        solid,
        edge: clamp((zoom - ZOOMS.faces + 0.5) / 4, 0.1, 0.8),
        modules: this.state.modules && zoom >= ZOOMS.modules,
        colours: [period, classes, byCell].join(),
        texels: () => block.texels(colouring(this.state), period, byCell),
      });
    }
  }

  /** What is drawn at a pixel: its block, face and building, and the value shown there. */
  pick({ x, y }) {
    const { clientWidth, clientHeight } = this.map.getCanvas();
    const hits = [...this.#matrices].map(([block, m]) => block.pick(m, (2 * x) / clientWidth - 1, 1 - (2 * y) / clientHeight));
    const hit = hits.filter(Boolean).sort((a, b) => b.nearness - a.nearness)[0];
    if (!hit) return null;
    const { block, face, texel, isFace } = hit;
    const building = { block: block.number, building: block.buildingIds[block.building[face]] };
    if (!isFace) return building;
    return { ...building, face: block.faceIds[face], value: block.valueAt(face, texel, this.state.period, this.#byCell) };
  }

  /** The edges of what is chosen, as an SVG path. */
  outline() {
    const { chosen } = this.state;
    const block = chosen && this.#loaded.get(chosen.block);
    if (!block || !this.matrixOf) return "";
    const [m, { clientWidth, clientHeight }] = [this.matrixOf(block), this.map.getCanvas()];
    // It is drawn over everything, so of a whole building only what looks up is outlined.
    const faces = block.facesOf(chosen).filter((f, _, all) => all.length === 1 || !block.upright[f]);
    const rings = faces.flatMap((f) => block.ringsOf(f)).map((ring) => ring.map((v) => block.project(m, v)));
    const pixel = ([x, y]) => `${(((x + 1) * clientWidth) / 2).toFixed(1)} ${(((1 - y) * clientHeight) / 2).toFixed(1)}`;
    return rings.filter((ring) => ring.every((point) => point[2] > 0)).map((ring) => `M${ring.map(pixel).join("L")}Z`).join("");
  }
}
