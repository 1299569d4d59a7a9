"""The year that ends with the stock that it began with."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from properties import sludge as laws
from properties.errors import InfeasibleError
from properties.roots import find_root
from units.dryers.solar import layout as at
from units.dryers.solar.bed import solids_heat
from units.dryers.solar.layout import SECTIONS, WATER, Design, Feed
from units.dryers.solar.marching import march
from units.dryers.solar.supply import Supply
from units.framework.compiled import Array

_TOLERANCE = 1e-12  # a solver differentiates the result, and asks 1e-10 of it
_MEMORY, _PATIENCE = 4, 20
_BED = [at.SOLIDS, at.ENTHALPY, *range(WATER, at.HELD)]


class Year(NamedTuple):
    """What 1 m² holds as the year begins, its log of each hour, and the log's means."""

    opening: Array
    log: Array
    means: Array
    passes: int


def filled(design: Design, feed: Feed, depth: float, last: float) -> Array:
    """A bed at the ground's temperature that runs from the feed's water content to `last`."""
    held = np.zeros(at.HELD)
    held[at.FLOOR] = design.ground
    if feed.solids > 0.0:
        contents = np.linspace(feed.water / feed.solids, last, SECTIONS)
        each = depth / sum(laws.specific_volume(design.material, x) for x in contents)
        wetting = sum(laws.wetting_enthalpy(design.material, x) for x in contents)
        capacity = SECTIONS * solids_heat(design) + 4186.0 * contents.sum()
        held[at.SOLIDS], held[WATER:] = each * SECTIONS, each * contents
        held[at.ENTHALPY] = each * (capacity * design.ground + wetting)
    return held


class _Search:
    def __init__(self, design: Design, feed: Feed, supply: Supply) -> None:
        self.design, self.feed = design, feed
        self.source, self.climate = supply.source(), supply.climate()
        self.log = np.empty((len(self.climate), at.LOGGED))
        self.passes = 0

    def advance(self, held: Array, first: int = 0) -> Array:
        after, hours = held.copy(), len(self.climate)
        climate, log = self.climate[first:], self.log[first:]
        march(self.design, self.feed, self.source, climate, first, hours, after, log)
        self.passes += 1
        if not np.isfinite(after).all():
            raise InfeasibleError(
                "its bed leaves the model's range.", fix="Check its feed and its gas."
            )
        return after

    def settle(self, held: Array, solids: float | None = None) -> tuple[Array, Array, bool]:
        """Repeat the year until it ends as it began, with Anderson acceleration.

        With `solids`, each year starts from that much of them. Returns the opening and the closing
        stock, and whether they agree.
        """
        results: list[Array] = []
        misses: list[Array] = []
        for _ in range(_PATIENCE):
            end = self.advance(held)
            after = end if solids is None else _scaled(end, solids)
            scale = _scale(after)
            miss = np.abs((after - held) / scale).max()
            if miss < _TOLERANCE:
                return held, end, True
            if misses and miss > np.abs(misses[-1] / scale).max():
                results, misses = [], []
            results, misses = [*results[-_MEMORY:], after], [*misses[-_MEMORY:], after - held]
            held = after
            if len(misses) > 2:  # skip the first year, which mostly reflects the guess
                changes = np.diff(misses, axis=0) / scale
                weights = np.linalg.lstsq(changes.T, misses[-1] / scale, rcond=1e-13)[0]
                leap = after - weights @ np.diff(results, axis=0)
                if (np.abs(leap - after) < 0.5 * scale).all() and leap[WATER:].min() >= 0.0:
                    held = leap
        return held, end, False

    def bracket(self, held: Array) -> Array:
        """Find the stock by a root search, for a hall so nearly full that it drifts for years."""

        def growth(solids: float) -> float:
            nonlocal held
            held, end, _ = self.settle(_scaled(held, solids), solids)
            change = float(end[at.SOLIDS] / solids - 1.0)
            return change if abs(change) > _TOLERANCE else 0.0

        growth = lru_cache(growth)
        near = float(held[at.SOLIDS])
        factor = 1.3 if growth(near) > 0.0 else 1.0 / 1.3
        for _ in range(40):
            if growth(near) * growth(near * factor) <= 0.0:
                root = find_root(growth, *sorted((near, near * factor)))
                return _scaled(held, root)
            near *= factor
        return held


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
    last = min(1.0 / design.target_dryness - 1.0, feed.water / (feed.solids or 1.0))
    held = filled(design, feed, design.min_depth, last)
    held = search.advance(held, max(len(search.climate) - 8760, 0))
    held, _, settled = search.settle(held)
    if not settled and held[at.SOLIDS] > 0.0:
        held, _, settled = search.settle(search.bracket(held))
    if not settled:
        raise InfeasibleError(
            "its stock does not settle into a year that repeats.",
            fix="Widen 'switching_band', raise 'min_depth' or 'steps', or check that its feed "
            "suits its area.",
        )
    # Summed pairwise along the rows, so that rounding stays far below the tolerance.
    means = np.ascontiguousarray(search.log.T).mean(axis=1)
    return Year(held, search.log, means, search.passes)
