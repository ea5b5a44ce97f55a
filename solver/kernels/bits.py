"""Counting and testing the bits of a 64-bit word."""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types

from solver.kernels.compiling import inlined, intrinsic

Word = Any  # A 64-bit unsigned integer.
ONE = np.uint64(1)


def _counting(instruction: Callable[[Any, Any], Any]) -> Any:
    @intrinsic
    def count(context: Any, word: Any) -> Any:
        return types.int64(types.uint64), lambda c, builder, s, args: instruction(builder, args[0])

    return count


_ZERO_IS_DEFINED = ir.Constant(ir.IntType(1), 0)
count_bits = _counting(lambda builder, word: builder.ctpop(word))
lowest_bit = _counting(lambda builder, word: builder.cttz(word, _ZERO_IS_DEFINED))


@inlined
def has_bit(word: Word, index: int) -> int:
    return np.int64((word >> np.uint64(index)) & ONE)  # type: ignore[return-value]
