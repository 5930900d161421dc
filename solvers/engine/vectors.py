"""Two sums over eight 32-bit floats at once, which numba would otherwise make one float at a time.

Each is written in numpy, which says what it does, and again as the vector instructions that kernels use.
A vector is given by the place of its first float in the flattened array.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import lower_builtin, type_callable
from numpy.typing import NDArray

Singles = NDArray[np.float32]

WIDTH = 8
VECTOR, INDEX = ir.VectorType(ir.FloatType(), WIDTH), ir.IntType(32)


def add_change(sums: Singles, target: int, source: int, sizes: Singles, new: int, old: int) -> None:
    """sums[target] = sums[source] + sizes[new] - sizes[old]"""
    _vector(sums, target)[:] = _vector(sums, source) + (_vector(sizes, new) - _vector(sizes, old))


def cost_of_change(sums: Singles, offset: int, spans: tuple[int, ...], limits: tuple[int, ...]) -> float:
    """What eight limits cost after a change in two spans of days. `offset` is added to every place.

    `spans` are the places of the running sums at each span's first day and stop. `limits` are those of the
    least and the most change that cost nothing, and of the cost of each unit beyond them.
    """
    first, stop, second_first, second_stop = (_vector(sums, offset + place) for place in spans)
    low, high, weight = (_vector(sums, offset + place) for place in limits)
    change = (stop - first) + (second_stop - second_first)
    return float((np.maximum(np.maximum(low - change, change - high), 0) * weight).sum())


def _vector(array: Singles, place: int) -> Singles:
    return array.reshape(-1)[place : place + WIDTH]


class _Vectors:
    """Emits the instructions that read and write an array's vectors."""

    def __init__(self, context: Any, builder: Any, kind: Any, array: Any) -> None:
        self.builder, self.data = builder, context.make_array(kind)(context, builder, array).data

    def _address(self, place: Any) -> Any:
        return self.builder.bitcast(self.builder.gep(self.data, [place]), VECTOR.as_pointer())

    def __getitem__(self, place: Any) -> Any:
        return self.builder.load(self._address(place), align=4)

    def __setitem__(self, place: Any, vector: Any) -> None:
        self.builder.store(vector, self._address(place), align=4)


type_callable(add_change)(lambda _: lambda sums, target, source, sizes, new, old: types.none)
type_callable(cost_of_change)(lambda _: lambda sums, offset, spans, limits: types.float32)


@lower_builtin(add_change, types.Array, types.intp, types.intp, types.Array, types.intp, types.intp)
def _emit_add_change(context: Any, builder: Any, signature: Any, given: Any) -> Any:
    sums, sizes = (_Vectors(context, builder, signature.args[i], given[i]) for i in (0, 3))
    _, target, source, _, new, old = given
    sums[target] = builder.fadd(sums[source], builder.fsub(sizes[new], sizes[old]))
    return context.get_dummy_value()


@lower_builtin(cost_of_change, types.Array, types.intp, types.BaseTuple, types.BaseTuple)
def _emit_cost_of_change(context: Any, builder: Any, signature: Any, given: Any) -> Any:
    sums = _Vectors(context, builder, signature.args[0], given[0])

    def read(places: Any, count: int) -> list[Any]:
        return [sums[builder.add(builder.extract_value(places, i), given[1])] for i in range(count)]

    def larger(one: Any, two: Any) -> Any:
        return builder.select(builder.fcmp_ordered(">", one, two), one, two)

    (first, stop, second_first, second_stop), (low, high, weight) = read(given[2], 4), read(given[3], 3)
    change = builder.fadd(builder.fsub(stop, first), builder.fsub(second_stop, second_first))
    outside = larger(builder.fsub(low, change), builder.fsub(change, high))
    costs = builder.fmul(larger(outside, ir.Constant(VECTOR, None)), weight)
    for turn in (4, 2, 1):
        order = ir.Constant(ir.VectorType(INDEX, WIDTH), [(i + turn) % WIDTH for i in range(WIDTH)])
        costs = builder.fadd(costs, builder.shuffle_vector(costs, costs, order))
    return builder.extract_element(costs, INDEX(0))
