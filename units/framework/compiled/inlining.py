"""`inlined`, for the formulas of a kernel's innermost loops."""

from numba.extending import register_jitable

from units.framework.compiled.decorators import Function


def inlined(function: Function) -> Function:
    """As `formula`, but each caller gets its own copy of the machine code.

    That saves passing every field of a named tuple and counting references to arrays. It slows
    compiling, so it is for functions that a profile shows.
    """
    register_jitable(error_model="numpy", no_cfunc_wrapper=True, forceinline=True)(function)
    return function
