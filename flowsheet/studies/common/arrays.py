"""The types of the studies' arrays."""

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.float64]
Labels = NDArray[np.int64]
Mask = NDArray[np.bool_]
