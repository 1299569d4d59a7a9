"""The inventory: feeding, moving and discharging the bed, and the heat that it holds."""

from properties import sludge as laws
from properties.water import FUSION_HEAT
from units.dryers.solar import layout as at
from units.dryers.solar.air import AIR_HEAT, WATER_HEAT, ramp
from units.dryers.solar.layout import FREEZING_RANGE, SECTIONS, WATER, Design, Feed
from units.framework.compiled import Array, formula

_LEAST_GRADIENT = 0.05  # kg/kg between the last two sections; keeps an even bed's discharge finite


@formula
def solids_heat(design: Design) -> float:
    return laws.solids_heat_capacity(design.material, 283.15)  # the mean from 0 to 20 °C


@formula
def heat_of(design: Design, held: Array) -> tuple[float, float, float]:
    """The bed's heat above 0 °C, its heat capacity with the hall's air, and its heat of fusion."""
    solids, water, wetting = held[at.SOLIDS], 0.0, 0.0
    if solids > 0.0:
        for n in range(WATER, WATER + SECTIONS):
            water += held[n]
            wetting += laws.wetting_enthalpy(design.material, max(held[n], 0.0) * SECTIONS / solids)
    capacity = solids * solids_heat(design) + water * WATER_HEAT + 1.2 * AIR_HEAT * design.height
    return held[at.ENTHALPY] - wetting * solids / SECTIONS, capacity, water * FUSION_HEAT


@formula
def temperature_of(heat: float, capacity: float, fusion: float) -> float:
    if heat >= 0.0:
        return heat / capacity
    return min(heat / (capacity + fusion / FREEZING_RANGE), (heat + fusion) / capacity)


@formula
def volume_of(design: Design, solids: float, water: float) -> float:
    if solids <= 0.0:
        return 0.0
    return solids * laws.specific_volume(design.material, max(water, 0.0) / solids)


@formula
def _discharge(
    design: Design, held: Array, log: Array, solids: float, water: float, celsius: float
) -> None:
    """Add discharged sludge to the log. It leaves unfrozen: the heat of fusion stays in the bed."""
    wetting = solids * laws.wetting_enthalpy(design.material, max(water, 0.0) / solids)
    enthalpy = (solids * solids_heat(design) + water * WATER_HEAT) * celsius + wetting
    log[at.OUT_SOLIDS] += solids
    log[at.OUT_WATER] += water
    log[at.OUT_ENTHALPY] += enthalpy
    log[at.OUT_WETTING] += wetting
    held[at.ENTHALPY] -= enthalpy


@formula
def move_on(
    design: Design, held: Array, feed: Feed, log: Array, celsius: float, scratch: Array
) -> None:
    """Feed the first section, discharge from the last, and divide the bed into sections again."""
    each = held[at.SOLIDS] / SECTIONS
    total = held[at.SOLIDS] + feed.solids
    if total <= 0.0:
        log[at.OUT_WATER], log[at.OUT_ENTHALPY] = feed.water, feed.enthalpy
        return
    first = each + feed.solids
    held[WATER] += feed.water
    held[at.ENTHALPY] += feed.enthalpy
    depth = 0.0
    for n in range(SECTIONS):
        scratch[n] = volume_of(design, each if n else first, held[WATER + n])
        depth += scratch[n]
    leaving, log[at.FREE_DEPTH] = 0.0, depth  # as volumes
    if each > 0.0:
        # As much as brings the last section back to the target, when wetter sludge moves up.
        last, before = held[WATER + SECTIONS - 1] / each, held[WATER + SECTIONS - 2] / each
        spare = 1.0 / design.target_dryness - 1.0 - last
        leaving = ramp(spare / max(before - last, _LEAST_GRADIENT)) * scratch[SECTIONS - 1]
        thawed = ramp(1.0 + celsius / FREEZING_RANGE)
        log[at.FREE_DEPTH] -= leaving * thawed
        leaving = min(leaving, depth - design.min_depth) * thawed
    leaving = max(leaving, depth - design.max_depth)
    if leaving > 0.0 and feed.solids > 0.0:  # the feed's own heat counts if it runs straight out
        bed = held[at.SOLIDS] * solids_heat(design)
        for n in range(SECTIONS):
            bed += held[WATER + n] * WATER_HEAT
        fed = feed.solids * solids_heat(design) + feed.water * WATER_HEAT
        wetting = feed.solids * laws.wetting_enthalpy(design.material, feed.water / feed.solids)
        celsius += (feed.enthalpy - wetting - fed * celsius) / (bed + fed - feed.water * WATER_HEAT)
    for n in range(SECTIONS - 1, -1, -1):
        solids = each if n else first
        if leaving > 0.0 and solids > 0.0:
            share = min(leaving / scratch[n], 1.0)
            leaving -= scratch[n]
            _discharge(design, held, log, share * solids, share * held[WATER + n], celsius)
        scratch[n] = held[WATER + n] / solids if solids > 0.0 else 0.0
    held[at.SOLIDS] = total - log[at.OUT_SOLIDS]
    new, source, left = held[at.SOLIDS] / SECTIONS, 0, first
    for n in range(SECTIONS):
        wanted, water = new, 0.0
        while wanted > left and source < SECTIONS - 1:
            water += left * scratch[source]
            wanted -= left
            source += 1
            left = each
        left -= wanted
        held[WATER + n] = water + wanted * scratch[source]


@formula
def collect(
    design: Design, held: Array, feed: Feed, log: Array, celsius: float, change: bool
) -> None:
    """In batch operation the feed waits. At a change, the hall is emptied and filled with it."""
    held[at.WAITING_SOLIDS] += feed.solids
    held[at.WAITING_WATER] += feed.water
    held[at.WAITING_ENTHALPY] += feed.enthalpy
    if not change:
        return
    if held[at.SOLIDS] > 0.0:
        _discharge(design, held, log, held[at.SOLIDS], held[WATER] * SECTIONS, celsius)
    solids, water = held[at.WAITING_SOLIDS], held[at.WAITING_WATER]
    fits = min(design.max_depth / volume_of(design, solids, water), 1.0) if solids > 0.0 else 0.0
    if solids > 0.0:
        wetting = solids * laws.wetting_enthalpy(design.material, water / solids)
        log[at.OUT_WETTING] += (1.0 - fits) * wetting
    log[at.OUT_SOLIDS] += (1.0 - fits) * solids
    log[at.OUT_WATER] += (1.0 - fits) * water
    log[at.OUT_ENTHALPY] += (1.0 - fits) * held[at.WAITING_ENTHALPY]
    held[at.SOLIDS] = fits * solids
    held[at.ENTHALPY] += fits * held[at.WAITING_ENTHALPY]
    for n in range(SECTIONS):
        held[WATER + n] = fits * water / SECTIONS
    held[at.WAITING_SOLIDS] = held[at.WAITING_WATER] = held[at.WAITING_ENTHALPY] = 0.0


@formula
def expose(
    design: Design, held: Array, most: float, shares: Array, activities: Array
) -> tuple[float, float, float]:
    """Fill in each section's share of a level bed's surface, and its water activity.

    It returns the shares' sum, the mean activity and the mean binding heat. `most` is what dry air
    could take in the hour. A film too thin for that counts for less, or it would overshoot.
    """
    each, depth, wetted, activity = held[at.SOLIDS] / SECTIONS, 0.0, 0.0, 0.0
    if each <= 0.0:
        return 0.0, 0.0, 0.0
    binding, giving = 0.0, 1e-300
    for n in range(SECTIONS):
        shares[n] = volume_of(design, each, held[WATER + n])
        depth += shares[n]
    for n in range(SECTIONS):
        water = max(held[WATER + n], 1e-12 * each)
        activities[n] = laws.water_activity(design.material, water / each)
        shares[n] = min(shares[n] / depth, 0.2 * water / (activities[n] * most))
        wetted += shares[n]
        activity += shares[n] * activities[n]
        # The wettest sections give off the water. The next hour corrects the error.
        weight = shares[n] * activities[n] ** 8
        binding += weight * laws.binding_heat(design.material, water / each)
        giving += weight
    return wetted, activity / wetted, binding / giving
