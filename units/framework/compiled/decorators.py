"""`kernel` for the functions that Python calls, and `formula` for those that kernels call."""

import logging
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from pathlib import Path
from threading import Lock
from types import FunctionType
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.core.caching import FunctionCache
from numba.core.registry import CPUDispatcher
from numba.extending import overload, register_jitable

from units.framework.compiled.fingerprint import fingerprint
from units.framework.compiling import compiling

Function = TypeVar("Function", bound=Callable[..., Any])

# Division by zero gives inf or NaN, as in numpy: a trial step may divide by anything.
# "contract" allows fused multiply-adds, and no other liberty with the arithmetic.
_OPTIONS = {"error_model": "numpy", "fastmath": {"contract"}, "no_cfunc_wrapper": True}
# Each caller gets its own copy of a formula. That saves passing every field of a named tuple and
# counting references to arrays, and what two calls have in common is worked out once.
_INLINED = {**_OPTIONS, "forceinline": True}

_stand_ins: dict[Any, Callable[..., Any]] = {}
_lock = Lock()


def formula(function: Function) -> Function:
    """Let kernels call this function. Called from Python, it stays plain Python."""
    register_jitable(**_INLINED)(function)
    return function


def stands_in_for(original: Callable[..., Any]) -> Callable[[Function], Function]:
    """Compile the decorated function wherever a kernel calls `original`."""

    def register(function: Function) -> Function:
        _stand_ins[original] = function
        overload(original, jit_options=_INLINED, strict=False)(lambda *_, **__: function)
        return function

    return register


def kernel(function: Function) -> Function:
    """Compile on first use, keep the machine code on disk, and run without the GIL.

    Each new mix of argument types compiles again, so pass a float where a float is meant.
    """
    compiled: Any = None

    @wraps(function)
    def call(*arguments: Any, **named: Any) -> Any:
        nonlocal compiled
        if compiled is None:
            with _lock:
                compiled = compiled or _dispatcher(function)
        return compiled(*arguments, **named)

    stands_in_for(call)(function)
    return cast(Function, call)


class _HealingCache(FunctionCache):  # type: ignore[misc]
    """numba's cache on disk, which can cost a compilation but never stops a solve."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # a crash left a file empty or cut, and unpickling can raise anything
            try:
                self.flush()
            except OSError:
                self.disable()
            return None

    def save_overload(self, signature: Any, code: Any) -> None:
        with suppress(OSError):  # the disk is full
            super().save_overload(signature, code)


class _Dispatcher(CPUDispatcher):  # type: ignore[misc]
    """What `numba.njit` makes, with a cache that heals."""

    def enable_caching(self) -> None:
        self._cache = _HealingCache(self.py_func)


def _dispatcher(function: Any) -> Any:
    if numba.config.DISABLE_JIT:
        return function
    # numba names its cache files after the function, so the fingerprint goes into the name.
    twin = FunctionType(
        function.__code__, function.__globals__, None, function.__defaults__, function.__closure__
    )
    version = fingerprint((function, repr(_INLINED)), _stand_ins)
    twin.__qualname__ = f"{function.__name__}_{version}"
    dispatcher = _Dispatcher(twin, targetoptions={"nopython": True, "nogil": True, **_OPTIONS})
    # From a read-only install, numba turns to the user's cache folder by itself.
    with suppress(RuntimeError):  # no folder at all can be written
        dispatcher.enable_caching()
    return dispatcher


def _remove_old_versions(dispatcher: Any) -> None:
    function, folder = dispatcher.py_func, dispatcher.stats.cache_path
    if folder is None:
        return
    name = f"{Path(function.__code__.co_filename).stem}.{function.__name__}"
    python = f"py{sys.version_info.major}{sys.version_info.minor}"
    with suppress(OSError):
        for path in Path(folder).glob(f"{name}_{'[0-9a-f]' * 16}-*.{python}*.nb[ci]"):
            if function.__qualname__ not in path.name:
                path.unlink()


class _Announcer(event.Listener):  # type: ignore[misc]
    """numba calls this, under its compiler lock, when it finds nothing in the cache."""

    announced = False

    def on_start(self, started: Any) -> None:
        dispatcher = started.data["dispatcher"]
        if not isinstance(dispatcher, _Dispatcher):
            return
        compiling.set()
        _remove_old_versions(dispatcher)
        if not self.announced:
            self.announced = True
            logging.getLogger("units").warning(
                "Compiling the dryer model. This only happens on first use."
                if dispatcher.stats.cache_path
                else "Compiling the dryer model. To do so only on first use, set NUMBA_CACHE_DIR "
                "to a folder that can be written."
            )

    def on_end(self, ended: Any) -> None:
        # This is called after an error too. The formulas inside a kernel end before it does.
        if isinstance(ended.data["dispatcher"], _Dispatcher):
            compiling.clear()


event.register("numba:compile", _Announcer())
