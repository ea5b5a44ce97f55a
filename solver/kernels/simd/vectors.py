"""Short integer vectors for kernels. LLVM maps them to whatever SIMD the processor has.

`+`, `-` and `&` work lane by lane and wrap around. A comparison gives -1 where it holds, else 0.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import models, overload, register_model

from solver.kernels.compiling import intrinsic

Vector = Any
_INDEX = ir.IntType(32)


class VectorType(types.Type):
    def __init__(self, bits: int, count: int) -> None:
        self.bits = bits
        self.count = count
        super().__init__(f"Vector({bits}x{count})")

    @property
    def llvm(self) -> Any:
        return ir.VectorType(ir.IntType(self.bits), self.count)


@register_model(VectorType)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: VectorType) -> None:
        super().__init__(manager, lanes, lanes.llvm)


def _shuffled(builder: Any, vector: Any, picks: list[int]) -> Any:
    mask = ir.Constant(ir.VectorType(_INDEX, len(picks)), picks)
    return builder.shuffle_vector(vector, vector, mask)


def _address(context: Any, builder: Any, signature: Any, args: Any, lanes: VectorType) -> Any:
    array = context.make_array(signature.args[0])(context, builder, args[0])
    if context.enable_boundscheck:
        for index in (args[1], builder.add(args[1], args[1].type(lanes.count - 1))):
            cgutils.do_boundscheck(context, builder, index, array.nitems)
    return builder.bitcast(builder.gep(array.data, [args[1]]), lanes.llvm.as_pointer())


def loader(lanes: VectorType) -> Any:
    """Make `load(array, index)`, which reads the lanes from consecutive items of a flat array."""

    @intrinsic
    def load(typing: Any, array: Any, index: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            address = _address(context, builder, signature, args, lanes)
            return builder.load(address, align=1, typ=lanes.llvm)

        return (lanes(array, types.int64), emit) if array.dtype.bitwidth == lanes.bits else None

    return load


@intrinsic
def store(typing: Any, array: Any, index: Any, lanes: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        builder.store(args[2], _address(context, builder, signature, args, lanes), align=1)

    fits = array.dtype.bitwidth == lanes.bits
    return (types.void(array, types.int64, lanes), emit) if fits else None


def repeater(lanes: VectorType) -> Any:
    """Make `repeat(number)`, which fills every lane with the number's low bits."""

    @intrinsic
    def repeat(typing: Any, number: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            low_bits = builder.trunc(args[0], lanes.llvm.element)
            first = builder.insert_element(lanes.llvm(ir.Undefined), low_bits, _INDEX(0))
            return _shuffled(builder, first, [0] * lanes.count)

        return lanes(types.int64), emit

    return repeat


def counter(lanes: VectorType) -> Any:
    """Make `count()`, which gives 0, 1, 2 and so on."""

    @intrinsic
    def count(typing: Any) -> Any:
        return lanes(), lambda *_: ir.Constant(lanes.llvm, list(range(lanes.count)))

    return count


def _pairwise(emit: Callable[[Any, Any, Any], Any], *symbols: Any) -> Any:
    @intrinsic
    def apply(typing: Any, left: Any, right: Any) -> Any:
        return left(left, left), lambda context, builder, signature, args: emit(builder, *args)

    def for_vectors(left: Any, right: Any) -> Any:
        if isinstance(left, VectorType) and left == right:
            return lambda left, right: apply(left, right)
        return None

    for symbol in symbols:
        overload(symbol, strict=False, jit_options={"forceinline": True})(for_vectors)
    return apply


def _comparison(sign: str) -> Callable[[Any, Any, Any], Any]:
    return lambda builder, x, y: builder.sext(builder.icmp_signed(sign, x, y), x.type)


_pairwise(lambda builder, x, y: builder.add(x, y), operator.add, operator.iadd)
_pairwise(lambda builder, x, y: builder.sub(x, y), operator.sub, operator.isub)
_pairwise(lambda builder, x, y: builder.and_(x, y), operator.and_)
_pairwise(_comparison("<"), operator.lt)
_pairwise(_comparison("=="), operator.eq)
larger = _pairwise(lambda builder, x, y: builder.select(builder.icmp_signed(">", x, y), x, y))
smaller = _pairwise(lambda builder, x, y: builder.select(builder.icmp_signed("<", x, y), x, y))


@intrinsic
def where(typing: Any, holds: Any, then: Any, otherwise: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.select(builder.icmp_signed("!=", args[0], holds.llvm(None)), *args[1:])

    return then(holds, then, then), emit


@intrinsic
def backwards(typing: Any, lanes: Any) -> Any:
    picks = list(reversed(range(lanes.count)))
    return lanes(lanes), lambda context, builder, _, args: _shuffled(builder, args[0], picks)


@intrinsic
def widened(typing: Any, lanes: Any) -> Any:
    wide = VectorType(2 * lanes.bits, lanes.count)
    return wide(lanes), lambda context, builder, _, args: builder.sext(args[0], wide.llvm)


@intrinsic
def total(typing: Any, lanes: Any) -> Any:
    """The sum of the lanes. It must fit one lane."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        name = f"llvm.vector.reduce.add.v{lanes.count}i{lanes.bits}"
        kind = ir.FunctionType(lanes.llvm.element, [lanes.llvm])
        reduce = cgutils.get_or_insert_function(builder.module, kind, name)
        return builder.sext(builder.call(reduce, args), ir.IntType(64))

    return types.int64(lanes), emit


@intrinsic
def lane_bits(typing: Any, lanes: Any) -> Any:
    """A word with a bit for each lane that is not 0."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        flags = builder.icmp_signed("!=", args[0], lanes.llvm(None))
        return builder.zext(builder.bitcast(flags, ir.IntType(lanes.count)), ir.IntType(64))

    return types.uint64(lanes), emit


@intrinsic
def bits_set(typing: Any, lanes: Any) -> Any:
    """The number of bits set in each lane."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        name = f"llvm.ctpop.v{lanes.count}i{lanes.bits}"
        kind = ir.FunctionType(lanes.llvm, [lanes.llvm])
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), args)

    return lanes(lanes), emit
