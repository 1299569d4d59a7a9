"""The residence-time distribution of Chen's Markov chain (eqs 8 and 9), for short transitions."""

import numpy as np

from units.framework.compiled import Array

_SPREADS = 25.0  # the transform's window, in standard deviations past the mean
_POINTS = 500


def distribution(cell_times: Array, recirculation: float) -> tuple[Array, Array, Array]:
    """Times, the density E(t) and the share that has left, F(t), for a pulse fed at time 0.

    `cell_times` is each cell's holdup over the flow of solids. The chain's transfer function is
    exact and is inverted by FFT, so the work does not grow with the stiffness of the chain.
    """
    mean, cells = float(cell_times.sum()), len(cell_times)
    if cells == 1:  # its jump at time 0 would make the transform ring
        times = np.linspace(0.0, 12.0 * mean, _POINTS)
        return times, np.exp(-times / mean) / mean, -np.expm1(-times / mean)
    shares = cell_times / mean
    probe = 1e-2  # ln |G(iω)| = -σ² ω² / 2 near ω = 0
    spread = np.sqrt(-2.0 * np.log(abs(_transfer(shares, recirculation, np.array([probe]))[0])))
    window = 1.0 + _SPREADS * float(spread) / probe
    count = 2 ** max(13, 18 - cells.bit_length())
    frequencies = 2.0 * np.pi / window * np.arange(count // 2 + 1)
    density = np.fft.irfft(_transfer(shares, recirculation, frequencies), count) * count / window
    density = np.maximum(density, 0.0)
    step = window / count
    left = (np.cumsum(density) - 0.5 * (density + density[0])) * step
    end = int(np.searchsorted(left, left[-1] * (1.0 - 1e-5)))
    kept = np.arange(0, end, max(end // _POINTS, 1))
    return kept * step * mean, density[kept] / mean, np.minimum(left[kept], 1.0)


def _transfer(shares: Array, recirculation: float, frequencies: Array) -> np.ndarray:
    """Outflow over inflow of tracer, built up from the outlet backwards."""
    passed = np.ones(len(frequencies), complex)
    held = np.ones(len(frequencies), complex)  # a cell's concentration over the flux out of it
    for share in shares[::-1]:
        kept = 1.0 / (1.0 + 1j * share * frequencies * held)
        passed *= kept
        held = (1.0 + recirculation * held * kept) / (1.0 + recirculation)
    return passed
