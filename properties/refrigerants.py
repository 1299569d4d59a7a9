"""The single-stage vapour-compression cycle, on CoolProp's equations of state.

CoolProp takes seconds to import, so that waits until a cycle is worked out.
"""

from functools import lru_cache, partial
from math import nan
from typing import Any, NamedTuple

from properties import dimensions as dim
from properties.errors import InfeasibleError, InputError, suggest
from properties.quantities import format_value


class Cycle(NamedTuple):
    """Heat and work for each kg of refrigerant, in J; pressures in Pa."""

    heating: float
    work: float
    subcooling_heat: float = 0.0
    superheating_heat: float = 0.0
    evaporating_pressure: float = nan
    condensing_pressure: float = nan
    discharge_temperature: float = nan
    wet_discharge: bool = False


def _fluid(name: str) -> Any:
    from CoolProp import CoolProp

    try:
        fluid = CoolProp.AbstractState("HEOS", name)
        fluid.name()  # a mixture has none
    except (ValueError, RuntimeError):
        known = CoolProp.get_global_param_string("FluidsList").split(",")
        raise InputError(
            f"'{name}' is not a refrigerant that CoolProp knows as one fluid.",
            fix=suggest(name, known),
        ) from None
    return fluid


@lru_cache(maxsize=64)
def cycle(
    refrigerant: str,
    evaporating: float,
    condensing: float,
    efficiency: float,
    superheat: float,
    subcooling: float,
) -> Cycle:
    """A blend evaporates up to its dew point and condenses down to its bubble point."""
    import CoolProp

    fluid, shown = _fluid(refrigerant), partial(format_value, dimension=dim.TEMPERATURE)
    if not fluid.Tmin() < evaporating < condensing < fluid.T_critical():
        low, high, coldest, critical = map(
            shown, (evaporating, condensing, fluid.Tmin(), fluid.T_critical())
        )
        raise InfeasibleError(
            f"{refrigerant} cannot evaporate at {low} and condense at {high}: it boils only "
            f"between {coldest} and its critical point, {critical}.",
            fix="Choose another refrigerant.",
        )

    def leaving(quality: float, saturation: float, beyond: float) -> tuple[float, float, float]:
        """Pressure, and the enthalpy at saturation and beyond it."""
        fluid.update(CoolProp.QT_INPUTS, quality, saturation)
        pressure, saturated = fluid.p(), fluid.hmass()
        if beyond:
            fluid.specify_phase(CoolProp.iphase_gas if quality else CoolProp.iphase_liquid)
            fluid.update(CoolProp.PT_INPUTS, pressure, saturation + beyond)
            fluid.unspecify_phase()
        return pressure, saturated, fluid.hmass()

    try:
        high_pressure, bubble, liquid = leaving(0.0, condensing, -subcooling)
        low_pressure, dew, suction = leaving(1.0, evaporating, superheat)
        fluid.update(CoolProp.PSmass_INPUTS, high_pressure, fluid.smass())
        work = (fluid.hmass() - suction) / efficiency
        fluid.update(CoolProp.HmassP_INPUTS, suction + work, high_pressure)
    except ValueError:  # how CoolProp refuses a state
        raise InfeasibleError(
            f"from {shown(evaporating)} to {shown(condensing)}, the cycle of {refrigerant} leaves "
            "the range of its equation of state.",
            fix="Lower the lift, 'superheat' or 'subcooling', or raise 'isentropic_efficiency'.",
        ) from None
    return Cycle(
        suction + work - liquid,
        work,
        bubble - liquid,
        suction - dew,
        low_pressure,
        high_pressure,
        fluid.T(),
        fluid.phase() == CoolProp.iphase_twophase,
    )
