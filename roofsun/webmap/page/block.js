// One block of buildings: its triangles, the colours of its cells, and what lies under a pixel.

import { rgb } from "./colours.js";
import { about, load } from "./data.js";

export const [FACE, PLAIN_WALL, MODULE] = [0, 1, 2];
export const TEXTURE_WIDTH = 1024;
// A vertex has x, y, z; u, v; its polygon's first texel, columns and rows; light and role.
export const VERTEX_FLOATS = 10;
const PLAIN = { [PLAIN_WALL]: rgb("#f4f1ec"), [MODULE]: rgb("#17263f") };

const running = (counts) => counts.reduce((sums, count) => (sums.push(sums.at(-1) + count), sums), [0]);

export class Block {
  cells = {};

  constructor(number, data) {
    Object.assign(this, data, { number });
    this.ringStart = running(data.ringSizes);
    this.firstRing = running(data.rings);
    this.corners = Uint32Array.from(running(data.steps).slice(1));
    // The two plain colours come first in the texture, then each face's grid of cells.
    this.firstTexel = running(data.faceIds.map((_, f) => data.grid[2 * f] * data.grid[2 * f + 1])).map((k) => k + 2);
    this.vertices = new Float32Array((data.xyz.length / 3) * VERTEX_FLOATS);
    this.polygonOf = new Uint32Array(data.xyz.length / 3);
    const lines = [];
    data.role.forEach((role, p) => {
      const grid = role === FACE ? [this.firstTexel[p], data.grid[2 * p], data.grid[2 * p + 1]] : [role - 1, 1, 1];
      for (const ring of this.ringsOf(p)) {
        ring.forEach((v, k) => {
          const xyz = data.xyz.slice(3 * v, 3 * v + 3).map((cm) => cm / 100);
          const uv = role === FACE ? [data.uv[2 * v] / 100, data.uv[2 * v + 1] / 100] : [0.5, 0.5];
          this.vertices.set([...xyz, ...uv, ...grid, data.light[p] / 100, role], v * VERTEX_FLOATS);
          this.polygonOf[v] = p;
          lines.push(v, ring[(k + 1) % ring.length]);
        });
      }
    });
    this.lines = Uint32Array.from(lines);
    // Modules come last, so that leaving them out is drawing fewer.
    const before = (indices) => indices.filter((v) => data.role[this.polygonOf[v]] !== MODULE).length;
    this.withoutModules = { corners: before(this.corners), lines: before(this.lines) };
  }

  ringsOf(polygon) {
    const rings = [];
    for (let r = this.firstRing[polygon]; r < this.firstRing[polygon + 1]; r++) {
      rings.push(Array.from({ length: this.ringSizes[r] }, (_, k) => this.ringStart[r] + k));
    }
    return rings;
  }

  async loadCells(period) {
    this.cells[period] ??= await load(`blocks/${this.number}/${period}`);
  }

  /** A square with no cell is buried if any of the face is, and else lies just off its edge. */
  valueAt(face, texel, period, byCell) {
    const stored = byCell ? this.cells[period]?.[texel - 2] : undefined;
    if (stored >= 0) return stored * about.cell_step;
    return stored < 0 && this.buried[face] ? null : this.values[period][face];
  }

  texels(colourOf, period, byCell) {
    const texels = new Uint8Array(Math.ceil(this.firstTexel.at(-1) / TEXTURE_WIDTH) * TEXTURE_WIDTH * 4);
    for (const role of [PLAIN_WALL, MODULE]) texels.set(PLAIN[role], 4 * (role - 1));
    this.faceIds.forEach((_, f) => {
      for (let k = this.firstTexel[f]; k < this.firstTexel[f + 1]; k++) {
        texels.set(colourOf(this.valueAt(f, k, period, byCell)), 4 * k);
      }
    });
    return texels;
  }

  /** Takes the block's metres to clip space. Worked out in doubles, since floats cannot place a roof on the Earth. */
  matrix(view, heightScale, worldCopy) {
    const [east, south] = [this.origin[0] + worldCopy, this.origin[1]];
    const scales = [this.metre, this.metre, this.metre * heightScale];
    return Array.from({ length: 16 }, (_, k) =>
      k < 12 ? view[k] * scales[k >> 2] : view[k - 12] * east + view[k - 8] * south + view[k],
    );
  }

  /** A vertex in clip space, as x / w, y / w and 1 / w. */
  project(m, v) {
    const at = v * VERTEX_FLOATS;
    const [x, y, z] = [this.vertices[at], this.vertices[at + 1], this.vertices[at + 2]];
    const w = m[3] * x + m[7] * y + m[11] * z + m[15];
    return [(m[0] * x + m[4] * y + m[8] * z + m[12]) / w, (m[1] * x + m[5] * y + m[9] * z + m[13]) / w, 1 / w];
  }

  /** The nearest face or wall at a point of clip space, if any. */
  pick(m, x, y) {
    if (this.projected?.matrix !== m) {
      this.projected = { matrix: m, points: Array.from(this.polygonOf, (_, v) => this.project(m, v)) };
    }
    const { points } = this.projected;
    const side = (p, q) => (p[0] - x) * (q[1] - y) - (q[0] - x) * (p[1] - y);
    let best = null;
    for (let k = 0; k < this.withoutModules.corners; k += 3) {
      const a = points[this.corners[k]], b = points[this.corners[k + 1]], c = points[this.corners[k + 2]];
      const wa = side(b, c), wb = side(c, a), wc = side(a, b), sum = wa + wb + wc;
      if (!sum || wa / sum < 0 || wb / sum < 0 || wc / sum < 0 || Math.min(a[2], b[2], c[2]) <= 0) continue;
      const weights = [(wa * a[2]) / sum, (wb * b[2]) / sum, (wc * c[2]) / sum];
      const nearness = weights[0] + weights[1] + weights[2];
      if (!best || nearness > best.nearness) best = { nearness, weights, triangle: this.corners.subarray(k, k + 3) };
    }
    if (!best) return null;
    const polygon = this.polygonOf[best.triangle[0]];
    const face = this.face[polygon];
    const [column, row] = [0, 1].map((axis) => {
      const along = best.weights.reduce((sum, w, k) => sum + w * this.vertices[best.triangle[k] * VERTEX_FLOATS + 3 + axis], 0);
      return Math.min(Math.max(Math.floor(along / best.nearness), 0), this.grid[2 * face + axis] - 1);
    });
    const texel = this.firstTexel[face] + row * this.grid[2 * face] + column;
    return { block: this, nearness: best.nearness, face, texel, isFace: this.role[polygon] === FACE };
  }

  /** The numbers of the faces of a choice, which names a face or a building. */
  facesOf({ face, building }) {
    const isChosen = (f) => (face === undefined ? this.buildingIds[this.building[f]] === building : this.faceIds[f] === face);
    return [...this.faceIds.keys()].filter(isChosen);
  }

  /** The building's corners, as longitude and latitude bounds. */
  extentOf(building) {
    const bounds = new maplibregl.LngLatBounds();
    for (const v of this.facesOf({ building }).flatMap((f) => this.ringsOf(f)[0])) {
      const [x, y] = this.origin.map((start, axis) => start + (this.xyz[3 * v + axis] / 100) * this.metre);
      bounds.extend(new maplibregl.MercatorCoordinate(x, y).toLngLat());
    }
    return bounds;
  }
}
