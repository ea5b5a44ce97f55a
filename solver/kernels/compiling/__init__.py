"""How kernels are compiled, kept and loaded. Kernels and algorithms import only these names."""

from solver.kernels.compiling.arrays import copy_into
from solver.kernels.compiling.kernels import Kernel, compile_kernels, kernel
from solver.kernels.compiling.pipeline import inlined, intrinsic, subroutine
from solver.kernels.compiling.signatures import Array3D, Matrix

__all__ = [
    "Array3D",
    "Kernel",
    "Matrix",
    "compile_kernels",
    "copy_into",
    "inlined",
    "intrinsic",
    "kernel",
    "subroutine",
]
