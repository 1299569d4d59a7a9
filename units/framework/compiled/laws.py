"""The property functions that kernels may call. Each keeps its one source in `properties`.

Those that call seuif97 are in `steam`. Those that pass a function to a root finder, such as
`water.temperature_of`, cannot be compiled.
"""

from properties import dry_gas, sludge, transport, water
from units.framework.compiled import steam as _steam  # noqa: F401  (importing it registers the tables)
from units.framework.compiled.decorators import formula

for _law in (
    water.saturation_pressure,
    water.liquid_enthalpy,
    water.ice_enthalpy,
    water.condensed_enthalpy,
    water.steam_enthalpy,
    water.latent_heat,
    water.vapour_fraction,
    sludge.solids_heat_capacity,
    sludge.solids_enthalpy,
    sludge.binding_heat,
    sludge.wetting_enthalpy,
    sludge.enthalpy,
    sludge.evaporation_heat,
    sludge.sensible_temperature,
    sludge.specific_volume,
    sludge.equilibrium_water_content,
    sludge.water_activity,
    sludge.phase,
    dry_gas.polynomial,
    dry_gas.enthalpy,
    dry_gas.moles,
    transport.viscosity,
    transport.conductivity,
    transport.vapour_diffusivity,
):
    formula(_law)
