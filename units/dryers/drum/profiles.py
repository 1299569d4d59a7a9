"""Curves along a solved drum, computed only when they are asked for."""

import numpy as np

from properties import dimensions as dim
from properties import sludge as laws
from units.dryers.drum.marching import boundaries
from units.dryers.drum.steady import Passage
from units.framework.unit import Profile, Series, State


def along_length(state: State) -> Profile:
    """One row for each boundary of a cell, from the feed's end to the product's."""
    passage: Passage = state._passage
    content = np.append(state.feed.water_content, passage.water_left / passage.drum.solids)
    dryness = 1.0 / (1.0 + content)
    gases = [passage.gas_leaving(index) for index in range(state.cells)]
    gases.insert(state.cells if state.direction == "counter_current" else 0, state.gas)
    temperatures = np.append(state.feed.temperature, passage.temperatures)
    return {
        "position": Series(dim.FRACTION, boundaries(state.cells)),
        "dryness": Series(dim.DRYNESS, dryness),
        "moisture": Series(dim.MOISTURE, content * dryness),
        "water_content": Series(dim.WATER_CONTENT, content),
        "temperature": Series(dim.TEMPERATURE, temperatures),
        "gas_temperature": Series(dim.TEMPERATURE, np.array([gas.temperature for gas in gases])),
        "gas_humidity": Series(dim.HUMIDITY, np.array([gas.humidity for gas in gases])),
        "phase": Series(None, [laws.phase(state.sludge, share) for share in dryness.tolist()]),
    }
