"""A digest of all that numba would freeze into a kernel, to name its cache by.

numba only watches the kernel's own file. Hashing the code and constants in memory, and not the
files, also holds when a file is edited after it was imported.
"""

from collections.abc import Callable, Iterator, Mapping
from hashlib import sha256
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

_BUILT_INTO_NUMBA = ("numba", "numpy")


def fingerprint(root: object, stand_ins: Mapping[Any, Callable[..., Any]]) -> str:
    """Follow `root` through the globals it names. `stand_ins` are compiled in place of others."""
    digest, seen = sha256(), set()
    waiting = [root]
    for item in waiting:
        item = getattr(item, "py_func", item)  # a function that numba.njit wrapped
        if isinstance(item, FunctionType):
            item = stand_ins.get(item, item)
            # With its module, which numba imports when it loads the cache.
            digest.update(f"{item.__module__}.{item.__name__}".encode())
            if item not in seen and item.__module__.partition(".")[0] not in _BUILT_INTO_NUMBA:
                seen.add(item)
                waiting += _drawn_on(item)
        elif isinstance(item, CodeType):
            digest.update(item.co_code)
            waiting += (item.co_names, item.co_consts)
        elif isinstance(item, tuple | frozenset):
            digest.update(repr((getattr(item, "_fields", None), len(item))).encode())
            waiting += item if isinstance(item, tuple) else sorted(item, key=repr)
        elif isinstance(item, np.ndarray):
            digest.update(repr((item.shape, item.dtype)).encode() + item.tobytes())
        elif isinstance(item, type):
            fields = getattr(item, "_fields", None), getattr(item, "_field_defaults", None)
            digest.update(repr((item.__name__, fields, getattr(item, "__members__", 0))).encode())
        elif isinstance(item, int | float | complex | str | bytes | np.generic):
            digest.update(f"{item!r};".encode())
        else:
            digest.update(getattr(item, "__name__", type(item).__name__).encode())
    return digest.hexdigest()[:16]


def _drawn_on(function: Any) -> Iterator[object]:
    yield function.__code__
    yield function.__defaults__
    names = sorted(_names(function.__code__))
    found = [cell.cell_contents for cell in function.__closure__ or ()]
    found += [function.__globals__[name] for name in names if name in function.__globals__]
    modules = set()
    for value in found:
        if isinstance(value, ModuleType) and value not in modules:
            modules.add(value)
            if value.__name__.partition(".")[0] not in _BUILT_INTO_NUMBA:
                found += [vars(value)[name] for name in names if name in vars(value)]
        yield value


def _names(code: CodeType) -> set[str]:
    inner = (_names(constant) for constant in code.co_consts if isinstance(constant, CodeType))
    return set(code.co_names).union(*inner)
