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
def on_curve(table: Array, x: float) -> float:
    piece, x = _locate(x, table.shape[0])
    value = 0.0
    for power in range(6):
        value = value * x + table[piece, 5 - power]
    return value


@formula
def on_surface(table: Array, x: float, y: float) -> float:
    i, x = _locate(x, table.shape[0])
    j, y = _locate(y, table.shape[1])
    value = 0.0
    for x_power in range(6):
        line = 0.0
        for y_power in range(6):
            line = line * y + table[i, j, 5 - x_power, 5 - y_power]
        value = value * x + line
    return value
