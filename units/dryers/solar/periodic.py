"""The year that ends with the stock that it began with.

A deep bed evens out day and night, and so evaporates a little less than a thin one. A hall that
only just keeps up can therefore have two such years, one deep and one thin. This finds the deep
one, in which a hall stays once it has filled.
"""

from collections.abc import Callable, Iterator
from functools import cache, lru_cache
from math import nan
from typing import NamedTuple

import numpy as np

from properties import sludge as laws
from properties.errors import InfeasibleError
from properties.roots import find_root
from units.dryers.solar import layout as at
from units.dryers.solar.air import WATER_HEAT
from units.dryers.solar.bed import solids_heat
from units.dryers.solar.layout import SECTIONS, WATER, Design, Feed
from units.dryers.solar.marching import march
from units.dryers.solar.supply import Supply
from units.framework.compiled import Array

_TOLERANCE = 1e-12  # a solver differentiates the result, and asks 1e-10 of it
_MEMORY, _PATIENCE = 4, 20
_BED = [at.SOLIDS, at.ENTHALPY, *range(WATER, at.HELD)]
_STRETCH = 730  # hours between the comparisons of one pass with the last
_SLOW = 0.25  # a stock that changes by more in a year soon reaches a limit by itself

Span = tuple[Array, Array]  # the stock as a year opens and as it closes


class Year(NamedTuple):
    """What 1 m² holds as the year begins, its log of each hour, and the log's means."""

    opening: Array
    log: Array
    means: Array
    passes: float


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
        self.passes = 0.0

    def advance(self, held: Array) -> Array:
        """March through the weather, but only until the stock meets that of the last pass."""
        after, hours = held.copy(), len(self.climate)
        for first in range(0, hours, _STRETCH):
            last = min(first + _STRETCH, hours)
            climate, log = self.climate[first:last], self.log[first:last]
            march(self.design, self.feed, self.source, climate, first, hours, after, log)
            self.passes += (last - first) / hours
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

        It stops when a year ends as it began. `hold` gives the next year's opening stock, if it is
        not the closing one.
        """
        results: list[Array] = []
        misses: list[Array] = []
        for _ in range(_PATIENCE):
            end = self.advance(held)
            yield held, end
            after = hold((held, end)) if hold else end
            miss, scale = _miss(held, after), _scale(after)
            if miss < _TOLERANCE:
                return
            if misses and miss > np.abs(misses[-1] / scale).max():
                results, misses = [], []
            results, misses = [*results[-_MEMORY:], after], [*misses[-_MEMORY:], after - held]
            held = after
            if len(misses) > 2:
                changes = np.diff(misses, axis=0) / scale
                weights = np.linalg.lstsq(changes.T, misses[-1] / scale, rcond=1e-13)[0]
                leap = after - weights @ np.diff(results, axis=0)
                if (np.abs(leap - after) < 0.5 * scale).all() and leap[WATER:].min() >= 0.0:
                    held = leap

    def settle(self, held: Array) -> Span:
        """The periodic year at the greatest depth, else at the least, else between them."""
        deep = self.at_limit(held, self.design.max_depth)
        if not self.leaves(deep, self.design.max_depth):
            return deep
        thin = self.at_limit(self.grazing(deep[1], self.design.min_depth), self.design.min_depth)
        if not self.leaves(thin, self.design.min_depth):
            return thin
        share = _growth(thin) / (_growth(thin) - _growth(deep))
        *_, span = self.years(thin[0] + share * (deep[0] - thin[0]))
        return span

    def at_limit(self, held: Array, limit: float) -> Span:
        """Settle against a limit of the depth, or stop once the stock surely drifts away from it.

        Between the limits next to nothing holds the stock, and it could drift for centuries.
        """

        def hold(span: Span) -> Array:
            depth, end = self.log[:, at.DEPTH], span[1]
            if self.only_fills():
                outlet = self.design.min_depth
                outlet = outlet if depth.max() < outlet else self.design.max_depth
                return _scaled(end, 1.001 * end[at.SOLIDS] * outlet / depth.max())
            return self.grazing(end, limit) if self.drifts(span) else end

        growth = nan
        for span in self.years(held, hold):
            growth, before = _growth(span) if self.leaves(span, limit) else nan, growth
            if abs(growth - before) < 0.3 * abs(growth):
                break
        return span

    def only_fills(self) -> bool:
        return bool(self.feed.solids) and not self.log[:, at.OUT_SOLIDS].any()

    def drifts(self, span: Span) -> bool:
        """Whether in the last pass no limit of the depth acted, and the stock changed slowly."""
        free, design = self.log[:, at.FREE_DEPTH], self.design
        within = design.min_depth <= free.min() and free.max() <= design.max_depth
        return within and _TOLERANCE < abs(_growth(span)) < _SLOW and not self.only_fills()

    def leaves(self, span: Span, limit: float) -> bool:
        return self.drifts(span) and (_growth(span) < 0.0) == (limit == self.design.max_depth)

    def grazing(self, held: Array, limit: float) -> Array:
        """The stock, changed by as much as would have let the last pass just touch the limit."""
        free = self.log[:, at.FREE_DEPTH]
        gap = limit - (free.max() if limit == self.design.max_depth else free.min())
        return _scaled(held, held[at.SOLIDS] * (1.0 + gap / free[-1]))

    def bracket(self, held: Array) -> Array:
        """Find the stock by a root search, which is slow but sure."""

        @cache
        def growth(solids: float) -> float:
            nonlocal held
            *_, span = self.years(_scaled(held, solids), lambda span: _scaled(span[1], solids))
            held = span[0]
            return _growth(span) if abs(_growth(span)) > _TOLERANCE else 0.0

        near = float(held[at.SOLIDS])
        factor = 1.3 if growth(near) > 0.0 else 1.0 / 1.3
        for _ in range(40):
            if growth(near) * growth(near * factor) <= 0.0:
                root = find_root(growth, *sorted((near, near * factor)))
                return _scaled(held, root)
            near *= factor
        return held


def _growth(span: Span) -> float:
    opening, closing = span
    return float(closing[at.SOLIDS] / opening[at.SOLIDS] - 1.0) if opening[at.SOLIDS] else 0.0


def _miss(opening: Array, closing: Array) -> float:
    return float(np.abs((closing - opening) / _scale(closing)).max())


def _scaled(held: Array, solids: float) -> Array:
    scaled = held.copy()
    scaled[_BED] *= solids / held[at.SOLIDS]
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
    # No bed holds more water than one that is full of feed, so the years approach from above.
    held = filled(design, feed, design.max_depth, feed.water / (feed.solids or 1.0))
    held, end = search.settle(search.advance(held))
    if _miss(held, end) >= _TOLERANCE and end[at.SOLIDS] > 0.0:
        *_, (held, end) = search.years(search.bracket(end))
    if _miss(held, end) >= _TOLERANCE:
        raise InfeasibleError(
            "its stock does not settle into a year that repeats.",
            fix="Widen 'switching_band', raise 'min_depth' or 'steps', or check that its feed "
            "suits its area.",
        )
    # Summed pairwise along the rows, so that rounding stays far below the tolerance.
    means = np.ascontiguousarray(search.log.T).mean(axis=1)
    return Year(held, search.log, means, search.passes)
