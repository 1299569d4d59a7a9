"""What a cycle asks of a refrigerant, and the answers for one that CoolProp holds as one fluid."""

from typing import NamedTuple, Protocol


class Leaving(NamedTuple):
    """The refrigerant at the end of the evaporator or the condenser, for each kg."""

    pressure: float
    saturated_enthalpy: float
    enthalpy: float
    entropy: float


class Fluid(Protocol):
    """A state beyond the equation of state is a `ValueError`, as in CoolProp."""

    coldest: float  # it boils between these two temperatures
    hottest: float
    hottest_is: str

    def leaving(self, quality: int, saturation: float, beyond: float) -> Leaving:
        """At this bubble (0) or dew point (1), and then `beyond` kelvins warmer."""

    def enthalpy(self, pressure: float, entropy: float) -> float: ...

    def discharge(self, pressure: float, enthalpy: float) -> tuple[float, bool]:
        """The temperature, and whether there is liquid."""

    def dew_point(self, pressure: float) -> float: ...


class OneFluid:
    """A pure fluid, or a blend with an equation of its own, as R407C has."""

    hottest_is = "its critical point"

    def __init__(self, name: str) -> None:
        from CoolProp import CoolProp

        self._library, self._state = CoolProp, CoolProp.AbstractState("HEOS", name)
        self.coldest: float = self._state.Tmin()
        self.hottest: float = self._state.T_critical()

    def leaving(self, quality: int, saturation: float, beyond: float) -> Leaving:
        state, library = self._state, self._library
        state.update(library.QT_INPUTS, quality, saturation)
        pressure, saturated = state.p(), state.hmass()
        if beyond:
            state.specify_phase(library.iphase_gas if quality else library.iphase_liquid)
            state.update(library.PT_INPUTS, pressure, saturation + beyond)
            state.unspecify_phase()
        return Leaving(pressure, saturated, state.hmass(), state.smass())

    def enthalpy(self, pressure: float, entropy: float) -> float:
        self._state.update(self._library.PSmass_INPUTS, pressure, entropy)
        return float(self._state.hmass())

    def discharge(self, pressure: float, enthalpy: float) -> tuple[float, bool]:
        self._state.update(self._library.HmassP_INPUTS, enthalpy, pressure)
        return self._state.T(), self._state.phase() == self._library.iphase_twophase

    def dew_point(self, pressure: float) -> float:
        self._state.update(self._library.PQ_INPUTS, pressure, 1.0)
        return float(self._state.T())
