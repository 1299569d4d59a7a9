"""The single-stage vapour-compression cycle, on CoolProp's equations of state.

CoolProp takes seconds to import, so that waits until a cycle is worked out.
"""

from functools import lru_cache, partial
from math import nan
from typing import NamedTuple

from properties import dimensions as dim
from properties.errors import InfeasibleError
from properties.quantities import format_value
from properties.refrigerants.names import fluid_named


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
    glide: float = nan  # in the condenser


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
    fluid, shown = fluid_named(refrigerant), partial(format_value, dimension=dim.TEMPERATURE)
    if not fluid.coldest < evaporating < condensing < fluid.hottest:
        low, high, coldest, hottest = map(
            shown, (evaporating, condensing, fluid.coldest, fluid.hottest)
        )
        raise InfeasibleError(
            f"{refrigerant} cannot evaporate at {low} and condense at {high}: its cycle works only "
            f"between {coldest} and {hottest}, {fluid.hottest_is}.",
            fix="Choose another refrigerant.",
        )
    try:
        liquid = fluid.leaving(0, condensing, -subcooling)
        suction = fluid.leaving(1, evaporating, superheat)
        work = (fluid.enthalpy(liquid.pressure, suction.entropy) - suction.enthalpy) / efficiency
        discharge, wet = fluid.discharge(liquid.pressure, suction.enthalpy + work)
        glide = fluid.dew_point(liquid.pressure) - condensing
    except ValueError:
        raise InfeasibleError(
            f"from {shown(evaporating)} to {shown(condensing)}, the cycle of {refrigerant} leaves "
            "the range of its equation of state.",
            fix="Lower the lift, 'superheat' or 'subcooling', or raise 'isentropic_efficiency'.",
        ) from None
    return Cycle(
        suction.enthalpy + work - liquid.enthalpy,
        work,
        liquid.saturated_enthalpy - liquid.enthalpy,
        suction.enthalpy - suction.saturated_enthalpy,
        suction.pressure,
        liquid.pressure,
        discharge,
        wet,
        glide if glide > 1e-6 else 0.0,  # a pure fluid's is rounding
    )
