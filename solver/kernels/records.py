"""The mutable records in which kernels keep their counters."""

from typing import TYPE_CHECKING, Any, Self, dataclass_transform

import numpy as np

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
