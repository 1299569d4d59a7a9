"""How the rate-based dryers compile their inner loops with numba.

    @formula
    def drying_rate(sludge: SludgeProperties, water_content: float) -> float: ...

    @kernel
    def solve(sludge: SludgeProperties, cells: int) -> Array: ...

Both may call `properties.water`, `properties.sludge` and `properties.dry_gas`, as listed in `laws`.
This package imports numba, so a unit imports its kernel's module inside `run`.

- Pass floats, ints, arrays and named tuples of them. An int in place of a float compiles again.
- Every function that a kernel reaches needs `formula`, and none may call itself. For one that
  numba cannot compile, write a twin under `decorators.stands_in_for`, and test that they agree.
- Return a status and let the unit raise. Division by zero gives inf or NaN, and indices go
  unchecked.
- Water comes from tables that match `properties.water` to 1e-9 along saturation, and to 2 J/kg off
  it up to 25 bar. They extrapolate silently beyond the ranges in `steam`.
- Build the outlets in Python, and take the duty from them, so that the balances close. The balance
  check then cannot see a faulty kernel: test the kernel's own heat against the duty.
- Globals are frozen at compile time. The cache is named after all the code and constants that a
  kernel reaches, so an edit in any file recompiles it. Nothing needs clearing.
- To debug, call `solve.__wrapped__`, which is the same code as plain Python.
- Loops over scalars compile much faster than array expressions do.

`units.dryers.paddle.steady` is a worked example, and `markov` beside it is its Python side.
"""

from units.framework.compiled import laws as _laws  # noqa: F401  (importing it registers them)
from units.framework.compiled.decorators import formula, kernel
from units.framework.compiled.tables import Array

__all__ = ["Array", "formula", "kernel"]
