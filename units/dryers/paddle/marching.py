"""Chen's own algorithm (Fig. 4): a contact period, then a Markov transition, over and over.

It gives the start-up curve, and checks the direct solution by another route.
"""

from math import ceil

import numpy as np

from properties import sludge as laws
from properties import water
from units.dryers.paddle.cell import heat_intake
from units.dryers.paddle.chain import Chain
from units.framework.compiled import Array, formula, kernel

# Columns of the record. Flows are for each kg/s of solids fed.
TIME, OUTLET_WATER_CONTENT, OUTLET_TEMPERATURE, DISCHARGE, EVAPORATION, WALL_HEAT = range(6)

_SOLIDS, _WATER, _WETTING, _ENTHALPY = range(4)
_MOST_MOVED = 0.5  # of a cell's content in one transition


def transition_time(chain: Chain) -> float:
    """The contact time, or the largest part of it that keeps every probability well below 1."""
    sludge = chain.sludge
    bulkiest = max(laws.specific_volume(sludge, x) for x in (0.0, chain.feed_water_content))
    holdup = chain.cell_volume * (chain.loading or chain.fill / bulkiest)
    contact = chain.contact_coefficient * max(chain.sticky_contact_factor, 1.0)
    # A dry cell must not overshoot the wall's temperature in one step either.
    turnover = 1.0 + 2.0 * chain.recirculation + contact * chain.cell_area / sludge.heat_capacity
    return chain.contact_time / ceil(chain.contact_time * turnover / (_MOST_MOVED * holdup))


@formula
def _capacity(chain: Chain, water_content: float) -> float:
    """The solids that a cell holds before it spills into the next."""
    if chain.fill > 0.0:
        return chain.cell_volume * chain.fill / laws.specific_volume(chain.sludge, water_content)
    return chain.cell_volume * chain.loading


@formula
def _contact(chain: Chain, held: Array, i: int, step: float) -> tuple[float, float, float]:
    """Heat and dry one cell. Returns the water evaporated, the wall's heat and the temperature."""
    sludge, solids = chain.sludge, held[i, _SOLIDS]
    x, enthalpy = held[i, _WATER] / solids, held[i, _ENTHALPY] / solids
    # Wetting heat from the last transition has not warmed the bed yet: it may boil water first.
    sensible = enthalpy - held[i, _WETTING] / solids
    mixing_heat = held[i, _WETTING] / solids - laws.wetting_enthalpy(sludge, x)
    temperature = laws.sensible_temperature(sludge, 1.0, x, sensible)
    wetted = min(solids * laws.specific_volume(sludge, x) / chain.cell_volume, chain.fill or 1.0)
    wall, drive, latent, needed, _ = heat_intake(chain, x, temperature, wetted, (0.0, 0.0, 0.0))

    enthalpy += (wall + drive) * step / solids
    above_boiling = enthalpy - laws.enthalpy(sludge, x, chain.boiling_point)
    boiled = min(latent * step / solids + mixing_heat, above_boiling) / needed
    boiled = min(max(boiled, 0.0), x)
    vapour = water.vapour_enthalpy(max(temperature, chain.boiling_point), chain.pressure)
    held[i, _WATER] = solids * (x - boiled)
    held[i, _WETTING] = solids * laws.wetting_enthalpy(sludge, x - boiled)
    held[i, _ENTHALPY] = solids * (enthalpy - boiled * vapour)
    return solids * boiled, wall * step, temperature


@formula
def _transition(chain: Chain, held: Array, each_kg: Array, step: float) -> float:
    """Chen eq. 9. Row 0 of `each_kg` is the feed. Returns the solids discharged.

    At constant holdup each cell passes on just what is fed, which gives Chen's probabilities.
    Behind a weir it passes on what no longer fits, so shrinking sludge holds back the discharge.
    """
    for i in range(1, chain.cells + 1):
        for k in range(4):
            each_kg[i, k] = held[i, k] / held[i, _SOLIDS]
    arriving = step
    for i in range(1, chain.cells + 1):
        solids = held[i, _SOLIDS]
        spilled = solids + arriving - _capacity(chain, each_kg[i, _WATER])
        spilled = min(max(spilled, 0.0), _MOST_MOVED * solids)
        behind = chain.recirculation * step if i > 1 else 0.0
        ahead = chain.recirculation * step if i < chain.cells else 0.0
        for k in range(4):
            held[i, k] += (
                (arriving + behind) * each_kg[i - 1, k]
                + ahead * each_kg[i + 1, k]
                - (spilled + behind + ahead) * each_kg[i, k]
            )
        arriving = spilled
    return arriving


@kernel
def march(chain: Chain, step: float, steps_per_row: int, rows: int) -> tuple[Array, Array]:
    """Start from a dryer full of feed. Returns the record, and each cell's last water content."""
    n, sludge, x = chain.cells, chain.sludge, chain.feed_water_content
    held, each_kg = np.zeros((n + 2, 4)), np.zeros((n + 2, 4))
    each_kg[0, _SOLIDS], each_kg[0, _WATER] = 1.0, x
    each_kg[0, _WETTING] = laws.wetting_enthalpy(sludge, x) + chain.feed_unreleased_heat
    each_kg[0, _ENTHALPY] = laws.enthalpy(sludge, x, chain.feed_temperature)
    each_kg[0, _ENTHALPY] += chain.feed_unreleased_heat
    for i in range(1, n + 1):
        for k in range(4):
            held[i, k] = _capacity(chain, x) * each_kg[0, k]

    record, span = np.zeros((rows + 1, 6)), step * steps_per_row
    record[0, OUTLET_WATER_CONTENT], record[0, OUTLET_TEMPERATURE] = x, chain.feed_temperature
    for row in range(1, rows + 1):
        for _ in range(steps_per_row):
            for i in range(1, n + 1):
                boiled, heat, record[row, OUTLET_TEMPERATURE] = _contact(chain, held, i, step)
                record[row, EVAPORATION] += boiled / span
                record[row, WALL_HEAT] += heat / span
            record[row, DISCHARGE] += _transition(chain, held, each_kg, step) / span
        record[row, TIME], record[row, OUTLET_WATER_CONTENT] = row * span, each_kg[n, _WATER]
    last = np.zeros(n)
    for i in range(n):
        last[i] = each_kg[i + 1, _WATER]
    return record, last
