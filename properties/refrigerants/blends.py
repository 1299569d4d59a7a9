"""Blends, on CoolProp's mixture model.

Its own searches fail at scattered states, just where a heat pump condenses. So the bubble and dew
lines are followed once from the cold end, and every other state is bracketed from them.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from math import exp, log
from typing import Any, NamedTuple

from properties.refrigerants.fluids import Leaving

# Per cent by mass.
BLENDS = {
    "R448A": {"R32": 26.0, "R125": 26.0, "R1234yf": 20.0, "R134a": 21.0, "R1234ze(E)": 7.0},
    "R449A": {"R32": 24.3, "R125": 24.7, "R1234yf": 25.3, "R134a": 25.7},
    "R450A": {"R134a": 42.0, "R1234ze(E)": 58.0},
    "R452B": {"R32": 67.0, "R125": 7.0, "R1234yf": 26.0},
    "R454A": {"R32": 35.0, "R1234yf": 65.0},
    "R454B": {"R32": 68.9, "R1234yf": 31.1},
    "R454C": {"R32": 21.5, "R1234yf": 78.5},
    "R455A": {"CarbonDioxide": 3.0, "R32": 21.5, "R1234yf": 75.5},
    "R513A": {"R1234yf": 56.0, "R134a": 44.0},
    "R515B": {"R1234ze(E)": 91.1, "R227EA": 8.9},
}

_COLDEST, _STEP, _HOTTEST_VAPOUR = 218.15, 1.0, 500.0  # K
_LEAST_DENSITY_RATIO = 2.7  # of liquid to vapour; nearer the critical point the search strays


class _Line(NamedTuple):
    """The bubble or the dew line."""

    logarithms: Any  # of the pressure and the molar density, by temperature
    temperature: Any  # by the logarithm of the pressure

    def at(self, temperature: float) -> tuple[float, float]:
        pressure, density = self.logarithms(temperature)
        return exp(pressure), exp(density)


def _mixture(name: str) -> Any:
    from CoolProp import CoolProp

    state = CoolProp.AbstractState("HEOS", "&".join(BLENDS[name]))
    state.set_mass_fractions([share / 100.0 for share in BLENDS[name].values()])
    return state


@cache
def _line(name: str, quality: int) -> _Line:
    from CoolProp import CoolProp
    from scipy.interpolate import CubicSpline

    state, guess = _mixture(name), CoolProp.PyGuessesStructure()
    temperatures, logarithms = [], []
    state.update(CoolProp.QT_INPUTS, quality, _COLDEST)
    with suppress(ValueError):
        while True:
            liquid = state.saturated_liquid_keyed_output(CoolProp.iDmolar)
            vapour = state.saturated_vapor_keyed_output(CoolProp.iDmolar)
            if not liquid > _LEAST_DENSITY_RATIO * vapour:
                break
            temperatures.append(state.T())
            logarithms.append((log(state.p()), log(vapour if quality else liquid)))
            guess.T, guess.p = state.T(), state.p()
            guess.rhomolar_liq, guess.rhomolar_vap = liquid, vapour
            guess.x, guess.y = state.mole_fractions_liquid(), state.mole_fractions_vapor()
            state.update_with_guesses(CoolProp.QT_INPUTS, quality, state.T() + _STEP, guess)
    pressures = [pressure for pressure, _ in logarithms]
    return _Line(CubicSpline(temperatures, logarithms), CubicSpline(pressures, temperatures))


def _root(function: Callable[[float], float], low: float, high: float) -> float:
    from scipy.optimize import brentq

    return float(brentq(function, low, high, xtol=1e-12))


class Blend:
    """A `Fluid` that circulates at the composition with which it was filled."""

    coldest = _COLDEST
    hottest_is = "a little below its critical point"

    def __init__(self, name: str) -> None:
        from CoolProp import CoolProp

        self._library, self._state = CoolProp, _mixture(name)
        self._state.specify_phase(CoolProp.iphase_gas)  # any phase: it only turns the search off
        self._lines = bubble, dew = _line(name, 0), _line(name, 1)
        highest = min(bubble.temperature.x[-1], dew.temperature.x[-1])
        self.hottest = float(bubble.temperature(highest))

    def leaving(self, quality: int, saturation: float, beyond: float) -> Leaving:
        pressure, _ = self._lines[quality].at(saturation)
        saturated = self._at(quality, pressure, saturation).hmass()
        state = self._at(quality, pressure, saturation + beyond)
        return Leaving(pressure, saturated, state.hmass(), state.smass())

    def enthalpy(self, pressure: float, entropy: float) -> float:
        return self._where(pressure, self._library.iSmass, entropy)[1]

    def discharge(self, pressure: float, enthalpy: float) -> tuple[float, bool]:
        temperature, _, wet = self._where(pressure, self._library.iHmass, enthalpy)
        return temperature, wet

    def dew_point(self, pressure: float) -> float:
        return self._saturation(1, pressure)

    def _saturation(self, quality: int, pressure: float) -> float:
        return float(self._lines[quality].temperature(log(pressure)))

    def _at(self, quality: int, pressure: float, temperature: float) -> Any:
        """The liquid (0) or the vapour (1). Within these densities there is only one root."""
        if temperature < self.coldest:
            raise ValueError("below the lines")
        if quality:
            _, saturated = self._lines[1].at(self.dew_point(pressure))
            low, high = 0.01 * saturated, 1.01 * saturated
        else:
            _, saturated = self._lines[0].at(temperature)
            low, high = 0.99 * saturated, 1.2 * saturated

        def excess(density: float) -> float:
            self._state.update(self._library.DmolarT_INPUTS, density, temperature)
            return float(self._state.p() - pressure)

        excess(_root(excess, low, high))
        return self._state

    def _where(self, pressure: float, key: int, value: float) -> tuple[float, float, bool]:
        """Temperature, enthalpy and wetness where the enthalpy or the entropy has this value."""
        dew = self.dew_point(pressure)
        state = self._at(1, pressure, dew)
        at_dew, vapour = state.keyed_output(key), state.hmass()
        if value >= at_dew:
            temperature = _root(
                lambda t: self._at(1, pressure, t).keyed_output(key) - value, dew, _HOTTEST_VAPOUR
            )
            return temperature, self._at(1, pressure, temperature).hmass(), False
        # A compressor wets the vapour only a little, so the glide is taken as straight.
        bubble = self._saturation(0, pressure)
        state = self._at(0, pressure, bubble)
        liquid = (at_dew - value) / (at_dew - state.keyed_output(key))
        return dew - liquid * (dew - bubble), vapour - liquid * (vapour - state.hmass()), True
