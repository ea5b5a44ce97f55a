"""Array operations for kernels, which allocate no memory."""

import numpy as np
from numpy.typing import NDArray

from solver.kernels.compiling.pipeline import inlined


@inlined
def copy_into(destination: NDArray[np.int32], source: NDArray[np.int32]) -> None:
    """Slice assignment, without the temporary copy that it makes in case of overlap."""
    for index in range(len(source)):
        destination[index] = source[index]
