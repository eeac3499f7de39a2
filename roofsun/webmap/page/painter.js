// Drawing blocks with WebGL 2. Each face takes its colour from a grid of texels, one for each cell.

import { MODULE, PLAIN_WALL, TEXTURE_WIDTH, VERTEX_FLOATS } from "./block.js";

const VERTEX = `#version 300 es
layout(location = 0) in vec3 xyz;
layout(location = 1) in vec2 place;
layout(location = 2) in vec3 texels;
layout(location = 3) in vec2 look;
uniform mat4 matrix;
uniform float solid;
out vec2 uv;
flat out ivec3 grid;
flat out vec2 style;
void main() {
  // Seen from above, heights are squeezed, and a module needs a lift to stay over its roof.
  gl_Position = matrix * vec4(xyz + vec3(0, 0, look.y == ${MODULE}. ? mix(1.5, 0.06, solid) : 0.), 1);
  uv = place;
  grid = ivec3(texels);
  style = look;
}`;

const FRAGMENT = `#version 300 es
precision highp float;
precision highp int;
uniform sampler2D colours;
uniform float solid, edge;
in vec2 uv;
flat in ivec3 grid;
flat in vec2 style;
out vec4 colour;
void main() {
  if (edge > 0.) {
    colour = style.y == ${MODULE}. ? vec4(0.72, 0.8, 0.9, 1) * edge : vec4(0.1, 0.08, 0.16, 1) * edge * (style.y == ${PLAIN_WALL}. ? 0.3 : 0.7);
    return;
  }
  ivec2 cell = clamp(ivec2(floor(uv)), ivec2(0), grid.yz - 1);
  int k = grid.x + cell.y * grid.y + cell.x;
  // Faces get only a touch of shading, so that their colours can still be read off the legend.
  float light = style.y == ${PLAIN_WALL}. ? 0.84 + 0.2 * style.x : mix(1., 0.94 + 0.06 * style.x, solid);
  colour = vec4(texelFetch(colours, ivec2(k % ${TEXTURE_WIDTH}, k / ${TEXTURE_WIDTH}), 0).rgb * light, 1);
}`;

export class Painter {
  constructor(gl) {
    this.gl = gl;
    this.program = gl.createProgram();
    for (const [kind, source] of [[gl.VERTEX_SHADER, VERTEX], [gl.FRAGMENT_SHADER, FRAGMENT]]) {
      const shader = gl.createShader(kind);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(this.program, shader);
    }
    gl.linkProgram(this.program);
    if (!gl.getProgramParameter(this.program, gl.LINK_STATUS)) throw new Error(gl.getProgramInfoLog(this.program));
    this.at = Object.fromEntries(["matrix", "solid", "edge"].map((name) => [name, gl.getUniformLocation(this.program, name)]));
    this.stored = new Map();
  }

  #store(block) {
    const gl = this.gl;
    const [array, texture, buffers] = [gl.createVertexArray(), gl.createTexture(), [gl.createBuffer(), gl.createBuffer()]];
    gl.bindVertexArray(array);
    gl.bindBuffer(gl.ARRAY_BUFFER, buffers[0]);
    gl.bufferData(gl.ARRAY_BUFFER, block.vertices, gl.STATIC_DRAW);
    [[3, 0], [2, 3], [3, 5], [2, 8]].forEach(([size, first], k) => {
      gl.enableVertexAttribArray(k);
      gl.vertexAttribPointer(k, size, gl.FLOAT, false, 4 * VERTEX_FLOATS, 4 * first);
    });
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, buffers[1]);
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, block.corners.byteLength + block.lines.byteLength, gl.STATIC_DRAW);
    gl.bufferSubData(gl.ELEMENT_ARRAY_BUFFER, 0, block.corners);
    gl.bufferSubData(gl.ELEMENT_ARRAY_BUFFER, block.corners.byteLength, block.lines);
    this.stored.set(block, { array, texture, buffers });
    return this.stored.get(block);
  }

  forget(block) {
    const stored = this.stored.get(block);
    if (!this.stored.delete(block)) return;
    this.gl.deleteVertexArray(stored.array);
    this.gl.deleteTexture(stored.texture);
    stored.buffers.forEach((buffer) => this.gl.deleteBuffer(buffer));
  }

  /** `colours` names the block's present colours, and `texels` makes them if they are new. */
  draw(block, { matrix, solid, edge, modules, colours, texels }) {
    const gl = this.gl;
    const stored = this.stored.get(block) ?? this.#store(block);
    gl.useProgram(this.program);
    gl.bindVertexArray(stored.array);
    gl.activeTexture(gl.TEXTURE0);
    gl.bindTexture(gl.TEXTURE_2D, stored.texture);
    if (stored.colours !== colours) {
      const image = texels();
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, TEXTURE_WIDTH, image.length / 4 / TEXTURE_WIDTH, 0, gl.RGBA, gl.UNSIGNED_BYTE, image);
      stored.colours = colours;
    }
    const counts = modules ? { corners: block.corners.length, lines: block.lines.length } : block.withoutModules;
    gl.uniformMatrix4fv(this.at.matrix, false, matrix);
    gl.uniform1f(this.at.solid, solid);
    gl.uniform1f(this.at.edge, 0);
    gl.enable(gl.POLYGON_OFFSET_FILL);
    gl.polygonOffset(1, 2);
    gl.drawElements(gl.TRIANGLES, counts.corners, gl.UNSIGNED_INT, 0);
    gl.disable(gl.POLYGON_OFFSET_FILL);
    gl.uniform1f(this.at.edge, edge);
    gl.drawElements(gl.LINES, counts.lines, gl.UNSIGNED_INT, block.corners.byteLength);
    gl.bindVertexArray(null);
  }
}
