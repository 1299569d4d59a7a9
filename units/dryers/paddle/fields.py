"""The two-dimensional model's curves along the dryer, and its fields over length and depth."""

import numpy as np

from properties import dimensions as dim
from properties import sludge as laws
from units.dryers.paddle import passage
from units.dryers.paddle.column import heat_capacity
from units.dryers.paddle.profiles import length_profile
from units.dryers.paddle.two_dimensional import LayeredBed
from units.framework.unit import Profile, Series, State

_POSITIONS = np.linspace(0.0, 1.0, passage.STATIONS)


def profiles(state: State) -> dict[str, Profile]:
    return {"length": _length(state), "field": _field(state)}


def _length(state: State) -> Profile:
    bed: LayeredBed = state._bed
    chain, water_content = bed.chain, bed.station_water_contents()
    if state.mixing:
        means = zip(water_content.tolist(), bed.record[:, passage.MEAN_ENTHALPY], strict=True)
        temperature = np.array([passage.mean_temperature(chain, x, float(h)) for x, h in means])
    else:
        temperature = _sensible_means(bed)
    return length_profile(
        chain,
        _POSITIONS.copy(),
        water_content,
        temperature,
        -np.gradient(water_content, _POSITIONS),
        np.gradient(bed.record[:, passage.WALL], _POSITIONS),
    )


def _sensible_means(bed: LayeredBed) -> np.ndarray:
    """The layers' temperatures, weighted by their heat capacities."""
    water_content, temperature = bed.field[:, 0], bed.field[:, 1]
    weights = bed.shares * np.vectorize(heat_capacity, excluded={0})(
        bed.chain.sludge, water_content, temperature
    )
    means: np.ndarray = np.average(temperature, axis=1, weights=weights)
    means[-1] = bed.product.temperature
    return means


def _field(state: State) -> Profile:
    """Layers shrink as they dry, so their values are read off at depths that all stations share."""
    bed: LayeredBed = state._bed
    depths = np.cumsum(bed.shares) - 0.5 * bed.shares
    water_content, temperature = [], []
    for x, t in bed.field:
        volumes = bed.shares * [laws.specific_volume(bed.chain.sludge, each) for each in x.tolist()]
        middles = (np.cumsum(volumes) - 0.5 * volumes) / volumes.sum()
        water_content.append(np.interp(depths, middles, x))
        temperature.append(np.interp(depths, middles, t))
    wet = np.concatenate(water_content)
    return {
        "position": Series(dim.FRACTION, np.repeat(_POSITIONS, len(depths))),
        "depth": Series(dim.LENGTH, np.tile(depths * state.volume / state.area, len(_POSITIONS))),
        "temperature": Series(dim.TEMPERATURE, np.concatenate(temperature)),
        "moisture": Series(dim.MOISTURE, wet / (1.0 + wet)),
    }
