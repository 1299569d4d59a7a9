"""How the rate-based dryers compile their inner loops with numba.

    @formula
    def drying_rate(sludge: SludgeProperties, water_content: float) -> float: ...

    @kernel
    def solve(sludge: SludgeProperties, cells: int) -> Array: ...

Both may call `properties.water`, `properties.sludge` and `properties.dry_gas`, as listed in `laws`.
This package imports numba, so a unit imports its kernel's module inside `run`.
"""

import numpy as np
from numpy.typing import NDArray

from units.compiled import laws as _laws  # noqa: F401  (importing it registers them)
from units.compiled.decorators import formula, kernel

Array = NDArray[np.float64]

__all__ = ["Array", "formula", "kernel"]
