"""A column of sludge at rest on the wall: Liu eqs 1-4, in conservative form.

The coordinate is dry mass for each m² of wall, dm = ρ_dry dy, which absorbs the shrinkage:

    ∂X/∂t = -∂j/∂m - e                  e = r X max(T - T_sat, 0) / T_sat,  j = -ρ_dry² D ∂X/∂m
    ∂H/∂t = ∂/∂m (k ρ_dry ∂T/∂m - j ∂H/∂X) - e h_vapour + drive             k = ρ c_p k_b

Each step is implicit: water diffuses first, then heat and evaporation are solved together.
"""

from math import exp
from typing import NamedTuple

from properties import sludge as laws
from properties import water
from properties.sludge import BINDING_WATER_CONTENT, SludgeProperties
from units.framework.compiled import Array, formula

# The rows of the array of layers. Layer 0 touches the wall, and face i lies above layer i.
WATER, ENTHALPY, TEMPERATURE, MASS = range(4)
_CONDUCTANCE, _RESISTANCE, _PARTIAL, _WETTING, _DIAGONAL, _RIGHT = range(4, 10)
ROWS = 10

_TOLERANCE = 1e-5  # K, of Newton's last step; it leaves about a hundredth of that
_BONE_DRY = 1e-30  # less water is taken as none, since subnormal numbers are slow


class Column(NamedTuple):
    """What holds for the column along the whole dryer, in SI."""

    sludge: SludgeProperties
    evaporation_coefficient: float
    thermal_diffusivity: float
    moisture_diffusivity: float
    wall_temperature: float
    boiling_point: float
    steam_enthalpy: float  # saturated
    steam_heat_capacity: float  # the mean from the boiling point to the wall


@formula
def heat_capacity(sludge: SludgeProperties, water_content: float, temperature: float) -> float:
    """Liu eq. 18, for each kg of solids."""
    return laws.solids_heat_capacity(sludge, temperature) + 4187.0 * water_content


@formula
def _solve_coupled(layers: Array) -> None:
    """Solve diagonal·u + conductance·(u - neighbour's u) = right, and leave u in `_RIGHT`."""
    n = layers.shape[1]
    behind = carried = 0.0
    for i in range(n):
        ahead = layers[_CONDUCTANCE, i]
        own = layers[_DIAGONAL, i] + behind
        inverse = 1.0 / (own + ahead)
        layers[_RIGHT, i] = (layers[_RIGHT, i] + carried) * inverse
        layers[_DIAGONAL, i] = ahead * inverse
        behind, carried = ahead * own * inverse, ahead * layers[_RIGHT, i]
    for i in range(n - 2, -1, -1):
        layers[_RIGHT, i] += layers[_DIAGONAL, i] * layers[_RIGHT, i + 1]


@formula
def _diffuse(column: Column, layers: Array, step: float) -> None:
    """Move water between the layers, with its enthalpy."""
    n, sludge = layers.shape[1], column.sludge
    for i in range(n):
        volume = laws.specific_volume(sludge, layers[WATER, i])
        layers[_RESISTANCE, i] = 0.5 * layers[MASS, i] * volume * volume
        layers[_DIAGONAL, i] = layers[MASS, i]
        layers[_RIGHT, i] = layers[MASS, i] * layers[WATER, i]
    for i in range(n - 1):
        resistance = layers[_RESISTANCE, i] + layers[_RESISTANCE, i + 1]
        layers[_CONDUCTANCE, i] = step * column.moisture_diffusivity / resistance
    _solve_coupled(layers)
    for i in range(n):
        layers[WATER, i] = x = layers[_RIGHT, i]
        binding = laws.binding_heat(sludge, x)
        layers[_WETTING, i] = BINDING_WATER_CONTENT * (binding - sludge.binding_energy)
        layers[_PARTIAL, i] = water.liquid_enthalpy(layers[TEMPERATURE, i]) - binding
    for i in range(n - 1):
        moved = layers[_CONDUCTANCE, i] * (layers[WATER, i] - layers[WATER, i + 1])
        carried = 0.5 * moved * (layers[_PARTIAL, i] + layers[_PARTIAL, i + 1])
        layers[ENTHALPY, i] -= carried / layers[MASS, i]
        layers[ENTHALPY, i + 1] += carried / layers[MASS, i + 1]


@formula
def _linearise(column: Column, layers: Array, wall: float, rate: float) -> None:
    """Each layer's lack of heat at its present temperature, and how fast warming fills it."""
    n, sludge = layers.shape[1], column.sludge
    inflow = wall * (column.wall_temperature - layers[TEMPERATURE, 0])
    for i in range(n):
        t, x = layers[TEMPERATURE, i], layers[WATER, i]
        liquid, superheat = water.liquid_enthalpy(t), t - column.boiling_point
        held, slope = layers[_WETTING, i], laws.solids_heat_capacity(sludge, t)
        if superheat >= 0.0:
            kept = 1.0 / (1.0 + rate * superheat)
            boiled, x = x - x * kept, x * kept
            binding = sludge.binding_energy * exp(-x / BINDING_WATER_CONTENT)
            vapour = column.steam_enthalpy + column.steam_heat_capacity * superheat
            held = BINDING_WATER_CONTENT * (binding - sludge.binding_energy) + boiled * vapour
            slope += boiled * column.steam_heat_capacity
            slope += x * kept * rate * (vapour - liquid + binding)
        held += laws.solids_enthalpy(sludge, t) + x * liquid
        slope += x * (4180.0 + 0.0115 * (t - 313.0) * (t - 313.0))  # near enough for a slope
        outflow = layers[_CONDUCTANCE, i] * (t - layers[TEMPERATURE, i + 1]) if i + 1 < n else 0.0
        layers[_DIAGONAL, i] = layers[MASS, i] * slope
        layers[_RIGHT, i] = layers[MASS, i] * (layers[ENTHALPY, i] - held) + inflow - outflow
        inflow = outflow
    layers[_DIAGONAL, 0] += wall


@formula
def rest(
    column: Column, layers: Array, step: float, contact: float, drive: float
) -> tuple[float, float, bool]:
    """Advance by `step` seconds, in which the drive gives `drive` J for each kg of solids.

    Returns the wall's heat and the vapour's enthalpy for each m², and whether it converged.
    """
    n, boiling = layers.shape[1], column.boiling_point
    _diffuse(column, layers, step)
    for i in range(n):
        layers[ENTHALPY, i] += drive
        capacity = heat_capacity(column.sludge, layers[WATER, i], layers[TEMPERATURE, i])
        layers[_RESISTANCE, i] /= capacity * column.thermal_diffusivity
    for i in range(n - 1):
        layers[_CONDUCTANCE, i] = step / (layers[_RESISTANCE, i] + layers[_RESISTANCE, i + 1])
    wall = step / (1.0 / contact + layers[_RESISTANCE, 0])
    rate = step * column.evaporation_coefficient / boiling

    converged = False
    for _ in range(100 + 2 * n):
        _linearise(column, layers, wall, rate)
        _solve_coupled(layers)
        converged = True
        for i in range(n):
            t, change = layers[TEMPERATURE, i], layers[_RIGHT, i]
            converged &= abs(change) < _TOLERANCE
            # Newton's method would cycle around the kink at the boiling point, so it stops there.
            crosses = (t - boiling) * (t + change - boiling) < 0.0
            layers[TEMPERATURE, i] = boiling if crosses else t + change
        if converged:
            break

    # Enthalpy follows from the flows, so that Newton's tolerance loses none.
    heat = inflow = wall * (column.wall_temperature - layers[TEMPERATURE, 0])
    steam = 0.0
    for i in range(n):
        t, x = layers[TEMPERATURE, i], layers[WATER, i]
        outflow = layers[_CONDUCTANCE, i] * (t - layers[TEMPERATURE, i + 1]) if i + 1 < n else 0.0
        layers[ENTHALPY, i] += (inflow - outflow) / layers[MASS, i]
        inflow = outflow
        if t > boiling:
            left = x / (1.0 + rate * (t - boiling)) if x > _BONE_DRY else 0.0
            lost = (x - left) * (column.steam_enthalpy + column.steam_heat_capacity * (t - boiling))
            layers[WATER, i] = left
            layers[ENTHALPY, i] -= lost
            steam += lost * layers[MASS, i]
    return heat, steam, converged
