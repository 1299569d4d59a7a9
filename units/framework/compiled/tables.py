"""Piecewise quintics through a function's own values, for functions that numba cannot compile.

Neighbouring pieces share their end points, so a table has no steps. Arguments run from 0 to 1.
"""

from collections.abc import Callable
from math import cos, pi

import numpy as np
from numpy.typing import NDArray

from units.framework.compiled.decorators import formula

Array = NDArray[np.float64]

_NODES = [0.5 - 0.5 * cos(pi * k / 5) for k in range(6)]  # Chebyshev-Lobatto


def _places(pieces: int) -> list[float]:
    return [(piece + node) / pieces for piece in range(pieces) for node in _NODES[:-1]] + [1.0]


def _to_powers(values: Array) -> Array:
    """Split the last axis into pieces, each with its coefficients in rising powers.

    Björck and Pereyra (1970). Unlike LAPACK, it gives the same bits in every process, and those
    bits go into the name of the cache.
    """
    pieces = values.shape[-1] // 5
    c: Array = values[..., 5 * np.arange(pieces)[:, None] + np.arange(6)]
    for k in range(5):
        for j in range(5, k, -1):
            c[..., j] = (c[..., j] - c[..., j - 1]) / (_NODES[j] - _NODES[j - k - 1])
    for k in range(4, -1, -1):
        for j in range(k, 5):
            c[..., j] -= _NODES[k] * c[..., j + 1]
    return np.ascontiguousarray(c)


def curve(function: Callable[[float], float], pieces: int) -> Array:
    return _to_powers(np.array([function(x) for x in _places(pieces)]))


def surface(row: Callable[[float, list[float]], list[float]], pieces: int) -> Array:
    """`row(x, ys)` gives the values along one line of constant x."""
    places = _places(pieces)
    along_y = _to_powers(np.array([row(x, places) for x in places]))
    return np.ascontiguousarray(_to_powers(along_y.transpose(1, 2, 0)).transpose(2, 0, 3, 1))


@formula
def _locate(x: float, pieces: int) -> tuple[int, float]:
    """The piece and the place in it. The end pieces extrapolate, and NaN stays NaN."""
    x *= pieces
    piece = pieces - 1 if x >= pieces else int(x) if x > 0.0 else 0
    return piece, x - piece


@formula
def _quintic(x: float, a: float, b: float, c: float, d: float, e: float, f: float) -> float:
    """Estrin's scheme, whose products do not wait for each other as Horner's do."""
    square = x * x
    return a + b * x + square * (c + d * x) + square * square * (e + f * x)


@formula
def on_curve(table: Array, x: float) -> float:
    i, x = _locate(x, table.shape[0])
    t = table
    return _quintic(x, t[i, 0], t[i, 1], t[i, 2], t[i, 3], t[i, 4], t[i, 5])


@formula
def on_surface(table: Array, x: float, y: float) -> float:
    i, x = _locate(x, table.shape[0])
    j, y = _locate(y, table.shape[1])
    t, value, power = table, 0.0, 1.0
    for k in range(6):
        low = t[i, j, k, 0], t[i, j, k, 1], t[i, j, k, 2]
        value += power * _quintic(y, *low, t[i, j, k, 3], t[i, j, k, 4], t[i, j, k, 5])
        power *= x
    return value
