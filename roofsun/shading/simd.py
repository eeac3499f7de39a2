"""SIMD tests of many rays at once, which the compiler does not vectorise by itself.

Each is written twice. The NumPy function says what it means, and runs when the compiler is off. Compiled
code gets the LLVM instructions of its `_emit_` twin instead. A result is a bit mask, with bit k for the
k-th direction or cell.

The instructions address memory directly, so the arrays must be C-contiguous float32, laid out as below.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, overload

from roofsun.arrays import Array

CELLS = 16  # in a patch
DIRECTIONS = 8  # in a block
EDGES = 4  # of a shape, which is a triangle or a convex quadrilateral

# `blocks` is (blocks, BLOCK_ROWS, DIRECTIONS). Rows 0 to 2 are the directions' x, y and z.
BEARING = 3
TANGENT = 4  # of the elevation
BLOCK_ROWS = 5

# `cells` is (CELL_ROWS, CELLS). Rows 0 to 2 are x, y and z of each ray's origin, from the patch's middle.
SIDE = 3  # of the shape's plane: 1 behind it, −1 in front of it, 0 too close to tell
CELL_ROWS = 4

# `edges` is (EDGES, EDGE_COLUMNS): the Plücker coordinates of each edge from a to b, two vectors of three.
MOMENT = 0  # a × b
ALONG = 3  # a − b
EDGE_COLUMNS = 6

# `planes` is (EDGES, PLANE_COLUMNS): for each edge, three vectors of three and a number.
AT_MIDDLE = 0  # the inward normal of the plane through the edge and the patch's middle
TO_FIRST_SIDE = 3  # how that normal changes from the middle to one side of the patch
TO_SECOND_SIDE = 6
SLACK = 9
PLANE_COLUMNS = 10

_INT32 = ir.IntType(32)
_INT64 = ir.IntType(64)
_ALL_BUT_SIGN_BIT = 2**31 - 1


def _as_bits(flags: Array) -> int:
    return int(flags @ (1 << np.arange(len(flags))))


def in_view(blocks: Array, block: int, first: float, last: float, top: float) -> int:
    """Which of a block's directions have a bearing from `first` to `last` and a tangent up to `top`."""
    bearing = blocks[block, BEARING]
    tangent = blocks[block, TANGENT]
    return _as_bits((bearing >= first) & (bearing <= last) & (tangent <= top))


def may_hit(blocks: Array, block: int | np.uint64, planes: Array) -> int:
    """Which of a block's directions could pass through a convex shape from somewhere on a patch.

    The edge test of `inside` is linear in the ray's origin. Over a rectangle, its greatest value is
    therefore that at the middle plus the absolute changes to the two sides.
    """
    directions = blocks[block, :3]
    at_middle, to_first_side, to_second_side = (
        planes[:, column : column + 3] @ directions for column in (AT_MIDDLE, TO_FIRST_SIDE, TO_SECOND_SIDE)
    )
    greatest = at_middle + planes[:, SLACK, None] + (np.abs(to_first_side) + np.abs(to_second_side))
    return _as_bits((greatest > 0).all(axis=0))


def inside(cells: Array, edges: Array, x: float, y: float, z: float) -> int:
    """Which of a patch's rays along (x, y, z) pass through a convex shape.

    The low `CELLS` bits flag the rays that surely do, and the next `CELLS` those that may.

    A ray from o along d passes an edge from a to b on the side given by the sign of
    d · ((a − o) × (b − o)) = d · (a × b) + o · ((a − b) × d). It is inside if that sign is its `SIDE` for
    every edge. `edges` is scaled so that a value between −1 and 1 is too close to tell.
    """
    direction = np.array([x, y, z], np.float32)
    from_middle = edges[:, MOMENT : MOMENT + 3] @ direction
    per_metre = np.cross(edges[:, ALONG : ALONG + 3], direction)
    clearance = (from_middle[:, None] + per_metre @ cells[:3]) * cells[SIDE]
    least = clearance.min(axis=0)
    return _as_bits(least > 1) | _as_bits(least > -1) << CELLS


def lowest_bit(bits: int) -> int:
    """The position of the lowest set bit. There must be one."""
    return (int(bits) & -int(bits)).bit_length() - 1


def count_bits(bits: int) -> int:
    return int(bits).bit_count()


class _Vectors:
    """Emits LLVM instructions on vectors of `width` float32 values."""

    def __init__(self, builder: ir.IRBuilder, width: int) -> None:
        self.builder = builder
        self.width = width
        self.type = ir.VectorType(ir.FloatType(), width)

    def load_rows(self, data: ir.Value, first: ir.Value, count: int) -> list[ir.Value]:
        """`count` vectors, from row `first` of an array that is `width` wide."""
        start = self.builder.gep(self.builder.bitcast(data, self.type.as_pointer()), [first])
        return [self.builder.load(self.builder.gep(start, [_INT32(k)]), align=4) for k in range(count)]

    def load_scalars(self, data: ir.Value, first: int, count: int) -> list[ir.Value]:
        return [self.builder.load(self.builder.gep(data, [_INT32(first + k)])) for k in range(count)]

    def broadcast(self, value: ir.Value | float) -> ir.Value:
        if isinstance(value, float):
            return self.type([value] * self.width)
        first = self.builder.insert_element(self.type(None), value, _INT32(0))
        return self.builder.shuffle_vector(first, first, ir.VectorType(_INT32, self.width)(None))

    def add(self, a: ir.Value, b: ir.Value) -> ir.Value:
        return self.builder.fadd(a, b, flags=["contract"])  # may fuse with a multiplication

    def dot(self, first: Sequence[ir.Value], second: Sequence[ir.Value]) -> ir.Value:
        x, y, z = (self.builder.fmul(a, b, flags=["contract"]) for a, b in zip(first, second, strict=True))
        return self.add(self.add(x, y), z)

    def cross(self, first: Sequence[ir.Value], second: Sequence[ir.Value]) -> list[ir.Value]:
        times = self.builder.fmul
        return [
            self.builder.fsub(times(first[i], second[j]), times(first[j], second[i]))
            for i, j in ((1, 2), (2, 0), (0, 1))
        ]

    def absolute(self, a: ir.Value) -> ir.Value:
        integers = ir.VectorType(_INT32, self.width)
        bits = self.builder.and_(
            self.builder.bitcast(a, integers), integers([_ALL_BUT_SIGN_BIT] * self.width)
        )
        return self.builder.bitcast(bits, self.type)

    def minimum(self, vectors: Sequence[ir.Value]) -> ir.Value:
        least = vectors[0]
        for other in vectors[1:]:
            least = self.builder.select(self.builder.fcmp_ordered("<", other, least), other, least)
        return least

    def compare(self, a: ir.Value, relation: str, bound: ir.Value | float) -> ir.Value:
        """An int64 with a bit set for each value of `a` that stands in that relation to the scalar."""
        flags = self.builder.fcmp_ordered(relation, a, self.broadcast(bound))
        return self.builder.zext(self.builder.bitcast(flags, ir.IntType(self.width)), _INT64)


def _emit_in_view(
    builder: ir.IRBuilder, blocks: ir.Value, block: ir.Value, first: ir.Value, last: ir.Value, top: ir.Value
) -> ir.Value:
    simd = _Vectors(builder, DIRECTIONS)
    rows = simd.load_rows(blocks, builder.mul(block, _INT64(BLOCK_ROWS)), BLOCK_ROWS)
    between = builder.and_(simd.compare(rows[BEARING], ">=", first), simd.compare(rows[BEARING], "<=", last))
    return builder.and_(between, simd.compare(rows[TANGENT], "<=", top))


def _emit_may_hit(builder: ir.IRBuilder, blocks: ir.Value, block: ir.Value, planes: ir.Value) -> ir.Value:
    simd = _Vectors(builder, DIRECTIONS)
    directions = simd.load_rows(blocks, builder.mul(block, _INT64(BLOCK_ROWS)), 3)
    greatest = []
    for edge in range(EDGES):
        scalars = simd.load_scalars(planes, edge * PLANE_COLUMNS, PLANE_COLUMNS)
        row = [simd.broadcast(value) for value in scalars]
        at_middle, to_first_side, to_second_side = (
            simd.dot(row[column : column + 3], directions)
            for column in (AT_MIDDLE, TO_FIRST_SIDE, TO_SECOND_SIDE)
        )
        with_slack = simd.add(at_middle, row[SLACK])
        to_corner = simd.add(simd.absolute(to_first_side), simd.absolute(to_second_side))
        greatest.append(simd.add(with_slack, to_corner))
    return simd.compare(simd.minimum(greatest), ">", 0.0)


def _emit_inside(builder: ir.IRBuilder, cells: ir.Value, edges: ir.Value, *direction: ir.Value) -> ir.Value:
    simd = _Vectors(builder, CELLS)
    rows = simd.load_rows(cells, _INT64(0), CELL_ROWS)
    clearances = []
    for edge in range(EDGES):
        row = simd.load_scalars(edges, edge * EDGE_COLUMNS, EDGE_COLUMNS)
        per_metre = [simd.broadcast(value) for value in simd.cross(row[ALONG : ALONG + 3], direction)]
        from_middle = simd.broadcast(simd.dot(row[MOMENT : MOMENT + 3], direction))
        clearances.append(builder.fmul(simd.add(from_middle, simd.dot(per_metre, rows[:3])), rows[SIDE]))
    least = simd.minimum(clearances)
    surely = simd.compare(least, ">", 1.0)
    perhaps = simd.compare(least, ">", -1.0)
    return builder.or_(surely, builder.shl(perhaps, _INT64(CELLS)))


def _emit_lowest_bit(builder: ir.IRBuilder, bits: ir.Value) -> ir.Value:
    never_zero = ir.IntType(1)(1)
    return builder.cttz(bits, never_zero)


def _emit_count_bits(builder: ir.IRBuilder, bits: ir.Value) -> ir.Value:
    return builder.ctpop(bits)


def _lowering(emit: Callable[..., ir.Value], *argument_types: Any) -> tuple[Any, Callable[..., ir.Value]]:
    """The signature and code generator of an intrinsic that returns an int64.

    `emit` gets the builder and the arguments, each array as the pointer to its data.
    """

    def lower(context: Any, builder: ir.IRBuilder, signature: Any, values: Sequence[ir.Value]) -> ir.Value:
        arguments = [
            context.make_array(kind)(context, builder, value).data if isinstance(kind, types.Array) else value
            for kind, value in zip(signature.args, values, strict=True)
        ]
        return emit(builder, *arguments)

    return types.int64(*argument_types), lower


def _compile_as(function: Callable[..., int], typer: Callable[..., Any]) -> None:
    """Have compiled code use an intrinsic in place of `function`.

    `typer` gets numba's typing context and the types of the arguments, and returns a `_lowering`.
    """
    native: Any = intrinsic(typer)
    overload(function, strict=False)(lambda *_: lambda *arguments: native(*arguments))


_THREE_FLOATS = [types.float32] * 3
_compile_as(
    in_view,
    lambda _, blocks, block, first, last, top: _lowering(_emit_in_view, blocks, types.int64, *_THREE_FLOATS),
)
_compile_as(may_hit, lambda _, blocks, block, planes: _lowering(_emit_may_hit, blocks, types.int64, planes))
_compile_as(inside, lambda _, cells, edges, x, y, z: _lowering(_emit_inside, cells, edges, *_THREE_FLOATS))
_compile_as(lowest_bit, lambda _, bits: _lowering(_emit_lowest_bit, types.int64))
_compile_as(count_bits, lambda _, bits: _lowering(_emit_count_bits, types.int64))
