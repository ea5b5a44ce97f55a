"""The mutable records in which kernels keep their counters."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, Generic, Self, TypeVar, cast, dataclass_transform, overload

import numpy as np
from numpy.typing import NDArray

NO_COST = 2**62  # Above every real cost: the best cost before any sequence exists.


@dataclass_transform(kw_only_default=True)
class Record:
    """Named numbers that kernels and Python can both change in place.

    Declare fields as in a dataclass, each an `int`, `float`, `bool` or NumPy scalar with a default.
    Calling the class gives a NumPy record, which Numba passes to a kernel as one pointer.
    """

    def __new__(cls, **values: Any) -> Self:
        dtype = np.dtype(list(cls.__annotations__.items()), align=True)
        record = np.rec.array(np.zeros(1, dtype))[0]
        for name, value in (
            {name: getattr(cls, name) for name in dtype.names or ()} | values
        ).items():
            record[name] = value
        return record

    if TYPE_CHECKING:

        def __getitem__(self, field: str) -> Any: ...

        def __setitem__(self, field: str, value: Any) -> None: ...


R = TypeVar("R", bound=Record)


class Records(Generic[R]):
    """Annotates a one-dimensional array of records. `records[name]` is a column of it."""

    if TYPE_CHECKING:

        @overload
        def __getitem__(self, index: int | np.integer) -> R: ...

        @overload
        def __getitem__(self, index: str) -> NDArray[Any]: ...

        @overload
        def __getitem__(self, index: NDArray[np.integer]) -> Self: ...

        def __getitem__(self, index: Any) -> Any: ...

        def __setitem__(self, index: Any, value: Any) -> None: ...

        def __iter__(self) -> Iterator[R]: ...

        def __len__(self) -> int: ...


def array_of(record_type: type[R], records: Sequence[R]) -> Records[R]:
    dtype = np.dtype(list(record_type.__annotations__.items()), align=True)
    return cast(Records[R], np.array([cast(Any, record).item() for record in records], dtype))
