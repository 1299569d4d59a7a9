"""The year that ends with the stock that it began with.

A deep bed evens out day and night, and so evaporates a little less than a thin one. A hall that
only just keeps up can therefore have two such years, one deep and one thin. If a year's feed would
fill the hall, this finds the deep one, where it stays after a bad spell. Otherwise, the thin one.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import islice
from math import nan
from typing import NamedTuple

import numpy as np

from properties import sludge as laws
from properties.errors import InfeasibleError
from units.dryers.solar import layout as at
from units.dryers.solar.air import WATER_HEAT
from units.dryers.solar.bed import solids_heat, volume_of
from units.dryers.solar.layout import SECTIONS, WATER, Design, Feed
from units.dryers.solar.marching import march
from units.dryers.solar.supply import Supply
from units.framework.compiled import Array

_TOLERANCE = 1e-12  # a solver differentiates the result, and asks 1e-10 of it
_MEMORY, _LONGEST_LEAP = 3, 0.3
_MOST_PASSES, _MOST_AT_A_LIMIT = 80, 25
_BED = [at.SOLIDS, at.ENTHALPY, *range(WATER, at.HELD)]
_STRETCH = 730  # hours between the comparisons of one pass with the last

Span = tuple[Array, Array]  # the stock as a year opens and as it closes


class Year(NamedTuple):
    """What 1 m² holds as the year begins, its log of each hour, and the log's means."""

    opening: Array
    log: Array
    means: Array
    passes: int


def filled(design: Design, feed: Feed, depth: float, water_content: float) -> Array:
    """An even bed at the ground's temperature."""
    held = np.zeros(at.HELD)
    held[at.FLOOR] = design.ground
    if feed.solids > 0.0:
        solids = depth / laws.specific_volume(design.material, water_content)
        heat = (solids_heat(design) + WATER_HEAT * water_content) * design.ground
        held[at.SOLIDS], held[WATER:] = solids, solids * water_content / SECTIONS
        held[at.ENTHALPY] = solids * (heat + laws.wetting_enthalpy(design.material, water_content))
    return held


class _Search:
    def __init__(self, design: Design, feed: Feed, supply: Supply) -> None:
        self.design, self.feed = design, feed
        self.source, self.climate = supply.source(), supply.climate()
        self.log = np.empty((len(self.climate), at.LOGGED))
        self.stocks: dict[int, Array] = {}  # as each stretch of the log ends
        self.passes = 0

    def advance(self, held: Array) -> Array:
        """March through the weather, but only until the stock meets that of the last pass."""
        self.passes += 1
        if self.passes > _MOST_PASSES:
            raise InfeasibleError(
                "its stock does not settle into a year that repeats.",
                fix="Change its area a little, lower 'target_dryness', widen 'switching_band', or "
                "raise 'min_depth' or 'steps'.",
            )
        after, hours = held.copy(), len(self.climate)
        for first in range(0, hours, _STRETCH):
            last = min(first + _STRETCH, hours)
            climate, log = self.climate[first:last], self.log[first:last]
            march(self.design, self.feed, self.source, climate, first, hours, after, log)
            if not np.isfinite(after).all():
                raise InfeasibleError(
                    "its bed leaves the model's range.", fix="Check its feed and its gas."
                )
            met = last in self.stocks and _miss(self.stocks[last], after) < 0.25 * _TOLERANCE
            self.stocks[last] = after.copy()
            if met:
                break
        return self.stocks[hours]

    def years(self, held: Array, hold: Callable[[Span], Array] | None = None) -> Iterator[Span]:
        """Repeat the year with Anderson acceleration, and yield each opening and closing stock.

        It stops when a year ends as it began. `hold` gives the next year's opening stock, if that
        is not the closing one.
        """
        results: list[Array] = []
        misses: list[Array] = []
        while True:
            span = held, self.advance(held)
            yield span
            after = hold(span) if hold else span[1]
            miss, scale = _miss(held, after), _scale(after)
            if miss < _TOLERANCE:
                return
            if misses and miss > 1.3 * np.abs(misses[-1] / scale).max():
                results, misses = [], []
            results, misses = [*results[-_MEMORY:], after], [*misses[-_MEMORY:], after - held]
            held = after
            if len(misses) > 1:
                changes = np.diff(misses, axis=0) / scale
                weights = np.linalg.lstsq(changes.T, misses[-1] / scale, rcond=1e-13)[0]
                leap = weights @ np.diff(results, axis=0)
                leap /= max(np.abs(leap / scale).max() / _LONGEST_LEAP, 1.0)
                # A leap far back against the stock's growth aims at a year that is not stable.
                gain = misses[-1][at.SOLIDS]
                if miss > 1e-5 and leap[at.SOLIDS] * gain > 3.0 * gain * gain:
                    leap = -leap
                if (after - leap)[WATER:].min() >= 0.0:
                    held = after - leap

    def settle(self, held: Array, near: float, far: float) -> Array:
        """The opening stock that repeats: at the `near` limit of depth, the `far`, or between."""
        one = self.at_limit(self.advance(held), near)
        if _miss(*one) < _TOLERANCE:
            return one[0]
        other = self.at_limit(self.grazing(one[1], far), far)
        if _miss(*other) < _TOLERANCE:
            return other[0]
        share = 1.0 / (1.0 + abs(_growth(other)) / (abs(_growth(one)) + _TOLERANCE))
        *_, between = self.years(one[0] + max(share, 0.1) * (other[0] - one[0]))
        return between[0]

    def at_limit(self, held: Array, limit: float) -> Span:
        """Settle against a limit of the depth, or stop once the stock surely drifts away from it.

        Between the limits next to nothing holds the stock, and it could drift for centuries.
        """
        design, depth = self.design, self.log[:, at.DEPTH]
        away = -1.0 if limit == design.max_depth else 1.0

        def hold(span: Span) -> Array:
            end = span[1]
            if self.only_fills():
                outlet = design.min_depth if depth.max() < design.min_depth else design.max_depth
                return _scaled(end, 1.001 * outlet / depth.max())
            return self.grazing(end, limit) if self.drifts(span) else end

        drift = nan
        # Where this year is about to vanish as the hall grows, it is approached ever more slowly.
        for span in islice(self.years(held, hold), _MOST_AT_A_LIMIT):
            drift, before = away * _growth(span) if self.drifts(span) else nan, drift
            if abs(drift - before) < 0.3 * drift:
                break
        return span

    def only_fills(self) -> bool:
        return bool(self.feed.solids) and not self.log[:, at.OUT_SOLIDS].any()

    def drifts(self, span: Span) -> bool:
        """Whether the stock changed in the last pass, though no limit of the depth acted."""
        free, design = self.log[:, at.FREE_DEPTH], self.design
        within = design.min_depth <= free.min() and free.max() <= design.max_depth
        return within and _miss(*span) >= _TOLERANCE and not self.only_fills()

    def grazing(self, held: Array, limit: float) -> Array:
        """The stock, changed by as much as would have let the last pass just touch the limit."""
        free = self.log[:, at.FREE_DEPTH]
        gap = limit - (free.max() if limit == self.design.max_depth else free.min())
        return _scaled(held, 1.0 + gap / free[-1])


def _growth(span: Span) -> float:
    opening, closing = span
    return float(closing[at.SOLIDS] / opening[at.SOLIDS] - 1.0)


def _miss(opening: Array, closing: Array) -> float:
    return float(np.abs((closing - opening) / _scale(closing)).max())


def _scaled(held: Array, factor: float) -> Array:
    scaled = held.copy()
    scaled[_BED] *= factor
    return scaled


def _scale(held: Array) -> Array:
    mass = held[at.SOLIDS] + held[WATER:].sum() + 1e-9
    scale = np.full(at.HELD, mass)
    scale[at.SOLIDS] = held[at.SOLIDS] + 1e-9
    scale[at.FLOOR], scale[at.RUN_ON] = 300.0, 1e5
    scale[at.ENTHALPY] = scale[at.WAITING_ENTHALPY] = 1e6 * (mass + 1.0)
    return scale


@lru_cache(maxsize=6)  # most of the solver's finite differences do not change the hall's inputs
def periodic_year(design: Design, feed: Feed, supply: Supply) -> Year:
    search = _Search(design, feed, supply)
    wet, deep, thin = feed.water / (feed.solids or 1.0), design.max_depth, design.min_depth
    if 8760.0 * volume_of(design, feed.solids, feed.water) > deep:
        # No bed holds more water than one that is full of feed, so the years come from above.
        held = search.settle(filled(design, feed, deep, wet), deep, thin)
    else:
        dry = min(1.0 / design.target_dryness - 1.0, wet)
        held = search.settle(filled(design, feed, thin, dry), thin, deep)
    # Summed pairwise along the rows, so that rounding stays far below the tolerance.
    means = np.ascontiguousarray(search.log.T).mean(axis=1)
    return Year(held, search.log, means, search.passes)
