"""Tests of many rays at once in vector instructions, which the compiler does not find by itself.

Each is written twice: in numpy, which says what it means and runs when the compiler is off, and in LLVM.
A result has one bit for each lane. After editing this file, delete the cached `screen.*.nb?` files.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, overload

from roofsun.arrays import Array

CELLS, DIRECTIONS, EDGES = 16, 8, 4
_INT32, _INT64 = ir.IntType(32), ir.IntType(64)


def _bits(flags: Array) -> int:
    return int(flags @ (1 << np.arange(len(flags))))


def in_view(blocks: Array, block: int, first: float, last: float, top: float) -> int:
    """Which of a block's directions have a bearing from `first` to `last` and a tangent up to `top`."""
    bearing, tangent = blocks[block, 3:]
    return _bits((bearing >= first) & (bearing <= last) & (tangent <= top))


def may_hit(blocks: Array, block: Any, planes: Array) -> int:
    """Which of a block's directions could pass through a convex shape from somewhere on a patch.

    For each edge, `planes` has the vector to dot with a direction at the patch's middle, its change to
    the patch's two sides, and then the slack.
    """
    middle, *sides = (planes[:, k : k + 3] @ blocks[block, :3] for k in (0, 3, 6))
    return _bits((middle + np.abs(sides).sum(axis=0) + planes[:, 9:] > 0).all(axis=0))


def inside(cells: Array, edges: Array, x: float, y: float, z: float) -> int:
    """Which of a patch's rays along (x, y, z) pass through a convex shape: low bits surely, high bits perhaps.

    For an edge from a to b, a ray from o along d passes at d · ((a − o) × (b − o)), which is
    d · (a × b) + o · ((a − b) × d). `edges` holds a × b and a − b, scaled so that the margin is 1.
    `cells` holds each cell's x, y and z, and the side of the shape's plane that it is on.
    """
    direction = np.array([x, y, z], np.float32)
    passes = (edges[:, :3] @ direction)[:, None] + np.cross(edges[:, 3:], direction) @ cells[:3]
    least = (passes * cells[3]).min(axis=0)
    return _bits(np.concatenate([least > 1, least > -1]))


def lowest_bit(bits: int) -> int:
    return (int(bits) & -int(bits)).bit_length() - 1


def count_bits(bits: int) -> int:
    return int(bits).bit_count()


class _Vectors:
    """Builds instructions on `width` float32 lanes."""

    def __init__(self, builder: Any, width: int) -> None:
        self.builder, self.width, self.type = builder, width, ir.VectorType(ir.FloatType(), width)

    def rows(self, data: Any, first: Any, count: int) -> list[Any]:
        start = self.builder.gep(self.builder.bitcast(data, self.type.as_pointer()), [first])
        return [self.builder.load(self.builder.gep(start, [_INT32(k)]), align=4) for k in range(count)]

    def scalars(self, data: Any, first: int, count: int) -> list[Any]:
        return [self.builder.load(self.builder.gep(data, [_INT32(first + k)])) for k in range(count)]

    def spread(self, value: Any) -> Any:
        if isinstance(value, float):
            return self.type([value] * self.width)
        first = self.builder.insert_element(self.type(None), value, _INT32(0))
        return self.builder.shuffle_vector(first, first, ir.VectorType(_INT32, self.width)(None))

    def add(self, a: Any, b: Any) -> Any:
        return self.builder.fadd(a, b, flags=["contract"])

    def dot(self, first: Sequence[Any], second: Sequence[Any]) -> Any:
        a, b, c = (self.builder.fmul(u, v, flags=["contract"]) for u, v in zip(first, second, strict=True))
        return self.add(self.add(a, b), c)

    def absolute(self, a: Any) -> Any:
        whole = ir.VectorType(_INT32, self.width)
        return self.builder.bitcast(
            self.builder.and_(self.builder.bitcast(a, whole), whole([2**31 - 1] * self.width)), self.type
        )

    def least(self, first: Any, *rest: Any) -> Any:
        for other in rest:
            first = self.builder.select(self.builder.fcmp_ordered("<", other, first), other, first)
        return first

    def where(self, a: Any, relation: str, bound: Any) -> Any:
        flags = self.builder.fcmp_ordered(relation, a, self.spread(bound))
        return self.builder.zext(self.builder.bitcast(flags, ir.IntType(self.width)), _INT64)


def _compiled_as(function: Callable[..., int], typer: Callable[..., Any]) -> None:
    """Have compiled code use the intrinsic that `typer` describes in place of `function`."""
    native: Any = intrinsic(typer)
    overload(function, strict=False)(lambda *_: lambda *arguments: native(*arguments))


def _signature(generate: Callable[..., Any], *kinds: Any) -> Any:
    """`generate` gets the builder and the arguments, an array as the pointer to its data."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pairs = zip(signature.args, values, strict=True)
        return generate(
            builder,
            *(
                context.make_array(t)(context, builder, v).data if isinstance(t, types.Array) else v
                for t, v in pairs
            ),
        )

    return types.int64(*kinds), lower


def _in_view(builder: Any, blocks: Any, block: Any, first: Any, last: Any, top: Any) -> Any:
    lanes = _Vectors(builder, DIRECTIONS)
    bearing, tangent = lanes.rows(blocks, builder.mul(block, _INT64(5)), 5)[3:]
    return builder.and_(
        builder.and_(lanes.where(bearing, ">=", first), lanes.where(bearing, "<=", last)),
        lanes.where(tangent, "<=", top),
    )


def _may_hit(builder: Any, blocks: Any, block: Any, planes: Any) -> Any:
    lanes, reaches = _Vectors(builder, DIRECTIONS), []
    direction = lanes.rows(blocks, builder.mul(block, _INT64(5)), 3)
    for edge in range(EDGES):
        row = [lanes.spread(value) for value in lanes.scalars(planes, 10 * edge, 10)]
        middle, across, up = (lanes.dot(row[k : k + 3], direction) for k in (0, 3, 6))
        reaches.append(
            lanes.add(lanes.add(middle, row[9]), lanes.add(lanes.absolute(across), lanes.absolute(up)))
        )
    return lanes.where(lanes.least(*reaches), ">", 0.0)


def _inside(builder: Any, cells: Any, edges: Any, *direction: Any) -> Any:
    lanes, passes = _Vectors(builder, CELLS), []
    *start, side = lanes.rows(cells, _INT64(0), 4)
    for edge in range(EDGES):
        row = lanes.scalars(edges, 6 * edge, 6)
        cross = [
            lanes.spread(
                builder.fsub(builder.fmul(row[3 + i], direction[j]), builder.fmul(row[3 + j], direction[i]))
            )
            for i, j in ((1, 2), (2, 0), (0, 1))
        ]
        passes.append(
            builder.fmul(
                lanes.add(lanes.spread(lanes.dot(row[:3], direction)), lanes.dot(cross, start)), side
            )
        )
    least = lanes.least(*passes)
    return builder.or_(
        lanes.where(least, ">", 1.0), builder.shl(lanes.where(least, ">", -1.0), _INT64(CELLS))
    )


_THREE = [types.float32] * 3
_compiled_as(in_view, lambda _, blocks, block, a, b, c: _signature(_in_view, blocks, types.int64, *_THREE))
_compiled_as(may_hit, lambda _, blocks, block, planes: _signature(_may_hit, blocks, types.int64, planes))
_compiled_as(inside, lambda _, cells, edges, x, y, z: _signature(_inside, cells, edges, *_THREE))
_compiled_as(lowest_bit, lambda _, bits: _signature(lambda b, v: b.cttz(v, ir.IntType(1)(1)), types.int64))
_compiled_as(count_bits, lambda _, bits: _signature(lambda b, v: b.ctpop(v), types.int64))
