"""One time step of one piece in a given air, for each kg of the piece's solids.

With a Lewis number of 1, heat and mass transfer act as if some of the air, `contact` kg of dry
gas, came to the state of the surface. A step is implicit in that state, so any length is stable.
"""

from math import exp, expm1, log1p, sqrt
from typing import NamedTuple

import numpy as np

from properties import sludge as laws
from properties import transport, water
from properties.dry_gas import GAS_CONSTANT
from units.dryers.belt.pieces import Piece
from units.framework.compiled import Array, formula, humid_gas, kernel
from units.framework.compiled.humid_gas import Carrier

PRANDTL_ROOT = 0.71 ** (1.0 / 3.0)  # of air
_REFERENCE_TEMPERATURE = water.ZERO_CELSIUS + 125.0
_LATENT_HEAT_SLOPE = 2350.0  # J/kg/K: liquid's heat capacity less vapour's

WATER, TEMPERATURE, SURFACE, VOLUME = range(4)  # the columns that `march` returns


class Air(NamedTuple):
    carrier: Carrier
    enthalpy: float
    humidity: float
    temperature: float
    depression: float  # below the temperature, to the wet bulb
    heat_capacity: float
    uptake: float  # water that would saturate it adiabatically


@formula
def air_at(
    carrier: Carrier, enthalpy: float, humidity: float, near: float, near_wet_bulb: float
) -> Air:
    """The last two are first guesses for its temperature and its wet bulb, or 0."""
    temperature = humid_gas.temperature_of(carrier, enthalpy, humidity, near)
    wet_bulb = min(humid_gas.wet_bulb(carrier, enthalpy, humidity, near_wet_bulb), temperature)
    depression = temperature - wet_bulb
    cooled = humid_gas.enthalpy(carrier, wet_bulb - 0.01, humidity)
    capacity = max((enthalpy - cooled) / (depression + 0.01), 600.0 * (1.0 + humidity))
    uptake = capacity * depression / water.latent_heat(wet_bulb)
    return Air(carrier, enthalpy, humidity, temperature, depression, capacity, uptake)


@formula
def air_after(air: Air, enthalpy: float, humidity: float) -> Air:
    """The same dry gas, a little changed by a layer. Its wet bulb hardly moves."""
    latent = 2.501e6 + 1880.0 * (air.temperature - water.ZERO_CELSIUS)
    sensible = enthalpy - air.enthalpy - (humidity - air.humidity) * latent
    near = air.temperature + sensible / air.heat_capacity
    return air_at(air.carrier, enthalpy, humidity, near, air.temperature - air.depression)


@formula
def volume(piece: Piece, water_content: float) -> float:
    swollen = max(water_content, piece.shrinkage_limit)
    return piece.solids * (1.0 / piece.sludge.solids_density + swollen / laws.WATER_DENSITY)


@formula
def surface(piece: Piece, water_content: float) -> float:
    area: float = piece.shape * volume(piece, water_content) ** (2.0 / 3.0)
    return area


@formula
def mean_decay(exponent: float) -> float:
    """The mean of exp(-x) from 0 to the exponent."""
    return -expm1(-exponent) / exponent if exponent > 1e-12 else 1.0


@formula
def zone_loss(
    piece: Piece,
    water_content: float,
    wet_loss: float,
    duration: float,
    temperature: float,
    relative_humidity: float,
) -> float:
    """Water lost by the zones' law, if a wet surface would lose `wet_loss` in the same time.

    The rate is linear in the water content within each zone, so it is integrated exactly, and the
    answer does not jump as the end of a zone passes from one step to the next.
    """
    if not wet_loss > 0.0:
        return 0.0
    upper, lower = piece.cracking_water_content, piece.shrinkage_limit
    warmth = (1.0 / _REFERENCE_TEMPERATURE - 1.0 / temperature) / GAS_CONSTANT
    decay = duration * piece.drying_constant * exp(piece.activation_energy * warmth)
    floor = min(laws.equilibrium_water_content(piece.sludge, relative_humidity), lower)
    now, left = water_content, 1.0
    if now > upper:
        if now - upper >= wet_loss:
            return wet_loss
        left -= (now - upper) / wet_loss
        now = upper
    if now > lower:
        internal = min(wet_loss, decay * (lower - floor))
        slope = (wet_loss - internal) / (upper - lower)
        rate = internal + slope * (now - lower)
        loss = rate * left * mean_decay(slope * left)
        if loss <= now - lower or not internal > 0.0:
            return water_content - now + loss
        fall = max(slope * (now - lower) / internal, 1e-12)
        left = max(left - (now - lower) / internal * log1p(fall) / fall, 0.0)
        now = lower
    knee = floor + wet_loss / decay  # above it, even here the air sets the rate
    if now > knee:
        if now - knee >= wet_loss * left:
            return water_content - now + wet_loss * left
        left -= (now - knee) / wet_loss
        now = knee
    return water_content - now - max(now - floor, 0.0) * expm1(-decay * left)


class _Balance(NamedTuple):
    """A step's heat balance, linear in the piece's temperature."""

    water_content: float
    temperature: float
    contact: float
    capacity: float  # of the piece and the air that it touches
    heat: float  # that this air gives in coming to the piece's old temperature
    latent_heat: float
    wetting: float


@formula
def _temperature_after(piece: Piece, balance: _Balance, loss: float) -> float:
    unbinding = laws.wetting_enthalpy(piece.sludge, balance.water_content - loss) - balance.wetting
    heat = balance.heat - loss * balance.latent_heat - unbinding
    rise = heat / (balance.capacity - loss * _LATENT_HEAT_SLOPE)
    return min(max(balance.temperature + rise, water.COLDEST), water.HOTTEST_STEAM)


@formula
def _excess_pressure(piece: Piece, air: Air, balance: _Balance, loss: float) -> float:
    """The surface's vapour pressure over the touching air's. It falls as the loss rises."""
    activity = laws.water_activity(piece.sludge, balance.water_content - loss)
    own = activity * water.saturation_pressure(_temperature_after(piece, balance, loss))
    humidity = max(air.humidity + loss / balance.contact, 0.0)
    return own - humid_gas.vapour_pressure(air.carrier, humidity)


@formula
def _surface_loss(piece: Piece, air: Air, balance: _Balance, most: float) -> float:
    """What the surface's vapour pressure drives off, up to `most`. Condensation is negative."""
    low, high, loss = -balance.contact * air.humidity, most, most
    nudge = 1e-6 * min(balance.capacity / 2.4e6, balance.contact * (0.01 + air.humidity))
    for attempt in range(70):
        excess = _excess_pressure(piece, air, balance, loss)
        if excess < 0.0:
            high = loss
        elif attempt and excess > 0.0:
            low = loss
        else:
            break
        step = nudge * excess / (_excess_pressure(piece, air, balance, loss - nudge) - excess)
        if abs(step) < 1e-2 * nudge or high - low < 1e-8 * nudge:
            return min(max(loss + step, low), high) if abs(step) < nudge else loss
        loss = loss + step if low < loss + step < high else 0.5 * (low + high)
    return loss


@formula
def exchange(
    piece: Piece,
    air: Air,
    water_content: float,
    temperature: float,
    contact: float,
    allowed: float,
) -> tuple[float, float, float]:
    """The water lost, the piece's new temperature, and the new enthalpy of the touching air.

    `allowed` is the `zone_loss`. A piece that is still cold loses less, or gains water.
    """
    sludge, carrier = piece.sludge, air.carrier
    liquid = water.liquid_enthalpy(temperature)
    vapour = water.vapour_enthalpy(temperature, humid_gas.vapour_pressure(carrier, air.humidity))
    latent = max(vapour - liquid, 5e5)
    own = laws.solids_heat_capacity(sludge, temperature) + 4190.0 * water_content
    conductance = contact * air.heat_capacity
    balance = _Balance(
        water_content,
        temperature,
        contact,
        own + conductance,
        conductance * (air.temperature - temperature),
        latent,
        laws.wetting_enthalpy(sludge, water_content),
    )

    # The zones' law is for a piece at its steady temperature. One that is hotter than that, such
    # as hot feed, also spends on evaporation the wet share of the heat that it sheds.
    steady = air.temperature - min(allowed * latent / conductance, air.depression)
    span = piece.cracking_water_content - piece.shrinkage_limit
    wet_share = min(max((water_content - allowed - piece.shrinkage_limit) / span, 0.0), 1.0)
    shed = own * max(temperature - steady, 0.0)
    shed *= conductance / (conductance + (1.0 - wet_share) * own)
    most = allowed + wet_share * shed / latent
    loss = _surface_loss(piece, air, balance, min(most, water_content))

    # The exact enthalpies fix the temperature, so that the step conserves energy.
    held = laws.enthalpy(sludge, water_content, temperature) + contact * air.enthalpy
    humidity = max(air.humidity + loss / contact, 0.0)
    temperature = _temperature_after(piece, balance, loss)
    capacity = balance.capacity - loss * _LATENT_HEAT_SLOPE
    step, previous_excess, enthalpy = 0.0, 0.0, 0.0
    for attempt in range(30):
        before, previous_enthalpy = step, enthalpy
        enthalpy = humid_gas.enthalpy(carrier, temperature, humidity)
        excess = laws.enthalpy(sludge, water_content - loss, temperature)
        excess += contact * enthalpy - held
        slope = (previous_excess - excess) / step if attempt else capacity
        step, previous_excess = excess / max(slope, 0.3 * capacity), excess
        temperature = min(max(temperature - step, water.COLDEST), water.HOTTEST_STEAM)
        if humid_gas.secant_has_settled(before, step):
            enthalpy += (enthalpy - previous_enthalpy) * step / before if attempt else 0.0
            break
    return loss, temperature, enthalpy


@kernel
def march(
    piece: Piece,
    carrier: Carrier,
    enthalpy: float,
    humidity: float,
    velocity: float,
    radiation: float,
    water_content: float,
    temperature: float,
    times: Array,
) -> Array:
    """One extrudate in air that it does not change. Return a row for each of `times`."""
    air = air_at(carrier, enthalpy, humidity, 0.0, 0.0)
    relative_humidity = humid_gas.relative_humidity(carrier, air.temperature, humidity)
    flux = velocity * humid_gas.density(carrier, air.temperature, humidity)
    viscosity = transport.viscosity(air.temperature)
    conductivity = transport.conductivity(air.temperature)
    record = np.empty((times.size, 4))
    for row in range(times.size):
        if row:
            duration, allowed, contact = times[row] - times[row - 1], 0.0, 0.0
            for _ in range(2):  # the second time with the size at the middle of the step
                middle = water_content - 0.5 * allowed
                area = surface(piece, middle)
                diameter = 6.0 * volume(piece, middle) / area
                nusselt = 2.0 + 0.6 * sqrt(flux * diameter / viscosity) * PRANDTL_ROOT
                coefficient = nusselt * conductivity / diameter + radiation
                contact = coefficient * area * duration / (piece.solids * air.heat_capacity)
                wet_loss = contact * air.uptake
                allowed = zone_loss(
                    piece, water_content, wet_loss, duration, air.temperature, relative_humidity
                )
            loss, temperature, _left = exchange(
                piece, air, water_content, temperature, contact, allowed
            )
            water_content -= loss
        record[row, WATER] = water_content
        record[row, TEMPERATURE] = temperature
        record[row, SURFACE] = surface(piece, water_content)
        record[row, VOLUME] = volume(piece, water_content)
    return record
