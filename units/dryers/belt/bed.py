"""The belt's kernel. It follows a column of the bed along the belt, with air flowing through it."""

from math import expm1
from typing import NamedTuple

import numpy as np

from properties import sludge as laws
from properties import transport
from units.dryers.belt.kinetics import (
    PRANDTL_ROOT,
    Air,
    air_after,
    air_at,
    exchange,
    mean_decay,
    surface,
    volume,
    zone_loss,
)
from units.dryers.belt.pieces import Piece
from units.framework.compiled import Array, formula, humid_gas, kernel
from units.framework.compiled.humid_gas import Carrier

# Columns of the record. The air's are means over the step that ends at the row.
(
    POSITION,
    WATER,
    ENTHALPY,
    WETTING,
    TEMPERATURE,
    FIRST_WATER,
    LAST_WATER,
    DEPTH,
    DROP,
    AIR_TEMPERATURE,
    AIR_HUMIDITY,
    AIR_ENTHALPY,
    COLDEST,
    HOTTEST,
) = range(14)

_CROWDING = 1.5  # steps are shorter at the inlet, where the feed warms up


class Bed(NamedTuple):
    piece: Piece
    carrier: Carrier
    air_enthalpy: float
    air_humidity: float
    air_flux: float  # dry gas, kg/m²/s
    water_content: float
    temperature: float
    solids_loading: float
    residence_time: float
    voidage: float
    exposed_share: float
    layers: int
    steps: int


@formula
def _layer(bed: Bed, air: Air, water_content: float, duration: float) -> tuple[float, float, float]:
    """The share of the air that touches a layer, its `zone_loss`, and its pressure drop."""
    piece, solids = bed.piece, bed.solids_loading / bed.layers
    passing = bed.air_flux * duration / solids
    flux = bed.air_flux * (1.0 + air.humidity)
    viscosity = transport.viscosity(air.temperature)
    conductivity = transport.conductivity(air.temperature)
    allowed, wetness, units, size, diameter = 0.0, 1.0, 0.0, 0.0, 0.0
    for attempt in range(3):  # each time nearer to the middle of the step and of the layer
        if attempt < 2:
            middle = water_content - 0.5 * allowed
            size, area = volume(piece, middle), surface(piece, middle)
            diameter = 6.0 * size / area
            nusselt = 2.0 + 1.1 * (flux * diameter / viscosity) ** 0.6 * PRANDTL_ROOT
            exposed = bed.exposed_share * area * solids / piece.solids
            units = nusselt * conductivity / diameter * exposed / (bed.air_flux * air.heat_capacity)
        # Pieces that dry at only a share of the wet rate use the air up more slowly.
        unspent = mean_decay(wetness * units)
        wet_loss = passing * units * unspent * air.uptake
        temperature = air.temperature - (1.0 - unspent) * air.depression
        humidity = air.humidity + (1.0 - unspent) * air.uptake
        if not attempt:
            temperature, humidity = air.temperature, air.humidity
        dampness = humid_gas.relative_humidity(air.carrier, temperature, humidity)
        allowed = zone_loss(piece, water_content, wet_loss, duration, temperature, dampness)
        wetness = allowed / wet_loss if wet_loss > 0.0 else 0.0

    # Ergun's equation, in which the depth times (1 - voidage) is the pieces' volume.
    velocity = flux / humid_gas.density(air.carrier, air.temperature, air.humidity)
    friction = 150.0 * viscosity * (1.0 - bed.voidage) / diameter + 1.75 * flux
    drop = friction * velocity * size * solids / (piece.solids * diameter * bed.voidage**3)
    return -expm1(-units), allowed, drop


@kernel
def march(bed: Bed) -> Array:
    """Return a row for the inlet and one for each step. Layer 0 meets the air first."""
    piece, layers = bed.piece, bed.layers
    water_content, temperature = np.empty(layers), np.empty(layers)
    for layer in range(layers):
        water_content[layer], temperature[layer] = bed.water_content, bed.temperature
    record = np.zeros((bed.steps + 1, HOTTEST + 1))
    arriving = air_at(bed.carrier, bed.air_enthalpy, bed.air_humidity, 0.0, 0.0)
    for row in range(bed.steps + 1):
        record[row, POSITION] = (row / bed.steps) ** _CROWDING
        if row:
            duration = bed.residence_time * (record[row, POSITION] - record[row - 1, POSITION])
            passing = bed.air_flux * duration * layers / bed.solids_loading
            air, enthalpy, humidity = arriving, bed.air_enthalpy, bed.air_humidity
            for layer in range(layers):
                if layer:
                    air = air_after(air, enthalpy, humidity)
                share, allowed, drop = _layer(bed, air, water_content[layer], duration)
                loss, temperature[layer], touched = exchange(
                    piece, air, water_content[layer], temperature[layer], share * passing, allowed
                )
                water_content[layer] -= loss
                humidity = max(humidity + loss / passing, 0.0)
                enthalpy += share * (touched - enthalpy)
                record[row, DROP] += drop
            record[row, AIR_TEMPERATURE] = humid_gas.temperature_of(bed.carrier, enthalpy, humidity)
            record[row, AIR_HUMIDITY] = humidity
            record[row, AIR_ENTHALPY] = enthalpy
        pieces = bed.solids_loading / (piece.solids * layers)
        record[row, COLDEST], capacity = temperature[0], 0.0
        for layer in range(layers):
            held, warmth = water_content[layer], temperature[layer]
            record[row, WATER] += held / layers
            record[row, ENTHALPY] += laws.enthalpy(piece.sludge, held, warmth) / layers
            record[row, WETTING] += laws.wetting_enthalpy(piece.sludge, held) / layers
            # As if the layers were mixed: a dry, hot one counts for little beside a wet one.
            weight = laws.solids_heat_capacity(piece.sludge, warmth) + 4190.0 * held
            record[row, TEMPERATURE] += weight * warmth
            capacity += weight
            record[row, DEPTH] += pieces * volume(piece, held) / (1.0 - bed.voidage)
            record[row, COLDEST] = min(record[row, COLDEST], warmth)
            record[row, HOTTEST] = max(record[row, HOTTEST], warmth)
        record[row, TEMPERATURE] /= capacity
        record[row, FIRST_WATER] = water_content[0]
        record[row, LAST_WATER] = water_content[layers - 1]
    return record
