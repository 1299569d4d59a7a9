"""The inputs of the paddle dryer's kernels: a row of stirred cells, for each kg/s of solids."""

from typing import NamedTuple

from properties.sludge import BINDING_WATER_CONTENT, SludgeProperties
from properties.streams import Sludge


class Chain(NamedTuple):
    """In SI. Everything but `cells` and `sludge` must be a float, or the kernels compile again."""

    cells: int
    recirculation: float  # R: backward flow of solids over their net flow
    cell_area: float  # m² for each kg/s of solids
    cell_volume: float  # m³ for each kg/s
    cell_drive: float  # W for each kg/s, outside the sticky range
    fill: float  # the share of a cell that a weir keeps filled; 0 where the holdup is constant
    loading: float  # constant holdup, in kg of solids for each m³ of trough
    contact_coefficient: float
    contact_time: float
    sticky_contact_factor: float
    sticky_power_factor: float
    wall_temperature: float
    pressure: float
    boiling_point: float
    feed_water_content: float
    feed_temperature: float
    feed_unreleased_heat: float  # J for each kg of solids; negative if bound water was pressed out
    sludge: SludgeProperties


class Trough(NamedTuple):
    """The whole dryer's size and conditions in SI, however the user gave them."""

    volume: float
    holdup: float  # of dry solids; 0 where a weir holds the level instead
    shaft_power: float  # outside the sticky range
    wall_temperature: float
    pressure: float
    boiling_point: float


def possible_unreleased_heat(feed: Sludge) -> float:
    """The feed's, but no more than its water can give off or its solids can owe.

    A solver's trial states go far beyond that, where the bed has no steady state.
    """
    binding = feed.material.binding_energy
    whole = binding * BINDING_WATER_CONTENT * feed.solids_flow
    return min(max(feed.unreleased_heat, -whole), whole, binding * max(feed.water, 0.0))
