"""The kernel for one extrudate in air that it does not change."""

from math import sqrt

import numpy as np

from properties import transport
from units.dryers.belt.kinetics import PRANDTL_ROOT, air_at, exchange, surface, volume, zone_loss
from units.dryers.belt.pieces import Piece
from units.framework.compiled import Array, humid_gas, kernel
from units.framework.compiled.humid_gas import Carrier

WATER, TEMPERATURE, SURFACE, VOLUME = range(4)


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
    """Return a row for each of `times`."""
    air = air_at(carrier, enthalpy, humidity)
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
