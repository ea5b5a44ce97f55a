"""A kernel's argument types, read from its annotations, so that it compiles without arguments."""

import inspect
from collections.abc import Callable
from typing import Any, TypeVar, get_args, get_origin

import numba
import numpy as np
from numba import types

from solver.kernels.records import Record, Records, array_of

Scalar = TypeVar("Scalar", bound=np.generic)
# `NDArray` stands for one dimension. All arrays are C-contiguous.
Matrix = np.ndarray[tuple[int, int], np.dtype[Scalar]]
Array3D = np.ndarray[tuple[int, int, int], np.dtype[Scalar]]


def argument_types(function: Callable[..., Any]) -> dict[str, Any]:
    parameters = inspect.signature(function).parameters
    return {name: _numba_type(parameter.annotation) for name, parameter in parameters.items()}


def _numba_type(annotation: Any) -> Any:
    if get_origin(annotation) is Records:
        (record_type,) = get_args(annotation)
        return numba.typeof(array_of(record_type, []))
    if arguments := get_args(annotation):
        # Newer NumPy makes `NDArray` an alias whose only argument is the scalar.
        is_spelt_out = get_origin(annotation) is np.ndarray
        scalar = get_args(arguments[1])[0] if is_spelt_out else arguments[0]
        dimensions = get_args(arguments[0]).count(int) if is_spelt_out else 1
        return types.Array(_numba_type(scalar), max(dimensions, 1), "C")
    if annotation in (int, float, bool) or issubclass(annotation, np.generic):
        return numba.from_dtype(np.dtype(annotation))
    if issubclass(annotation, Record):
        return numba.typeof(annotation())
    if issubclass(annotation, tuple):
        fields = [_numba_type(field) for field in annotation.__annotations__.values()]
        return types.BaseTuple.from_types(fields, annotation)
    raise TypeError(f"a kernel cannot take an argument that is annotated {annotation}")


def mismatches(name: str, declared: Any, value: Any) -> list[str]:
    """Where a value differs from its declared type, down to the field."""
    if isinstance(value, tuple) and type(value) is getattr(declared, "instance_class", None):
        fields = zip(declared.fields, declared.types, value, strict=True)
        return [text for field, *pair in fields for text in mismatches(f"{name}.{field}", *pair)]
    given = numba.typeof(value)
    return [] if given == declared else [f"{name} is {given}, but is annotated as {declared}"]
