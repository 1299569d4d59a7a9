"""The drum's areas. They stand apart from `drum`, which brings numba."""

from math import pi

from units.framework.unit import State


def cross_section(state: State) -> float:
    return float(state.cross_section or 0.25 * pi * state.diameter**2)


def wall_area(state: State) -> float:
    return float(state.heated_share * pi * state.diameter * state.length)
