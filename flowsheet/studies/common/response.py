"""A figure's percentiles from few solves: a cheap model of the plant, drawn from many times.

The model adds up what each input does alone. Solves with all inputs off at once then correct it for
curvature and for the strongest interactions, and what they still miss is added back as scatter.
Everything here is in standard deviations of the inputs.
"""

from collections.abc import Mapping, Sequence
from itertools import combinations
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from flowsheet.studies.common.arrays import Numbers
from flowsheet.studies.common.spreads import FARTHEST, P90
from properties.dimensions import Dimension

_LEAST_DRIVER, _MOST_DRIVERS = 0.05, 4
_CURVED, _INTERACTING = 4, 3  # so many of the strongest inputs
_SHRINKING = 0.3  # holds back the corrections that few solves cannot tell from chance
_NEIGHBOURS = 8
_ROUNDING = 1e-7  # a relative change below this is the solver's


class Band(NamedTuple):
    """How far one figure may be off, in SI.

    Attributes:
        value: With every input as it stands.
        low: The 10th percentile.
        high: The 90th percentile.
        dimension: What it measures.
        drivers: The few inputs that move it most, each with its share of the variance.
    """

    value: float
    low: float
    high: float
    dimension: Dimension
    drivers: Mapping[str, float]


class Response(NamedTuple):
    """Of one figure, in logarithms if it is always positive."""

    centre: float
    down: Numbers  # its change with each input alone at P10
    up: Numbers
    is_logarithmic: bool

    @classmethod
    def of(cls, value: float, alone: Numbers, others: Numbers) -> "Response":
        """`alone` has its values with each input at P10, and at P90. NaN counts as no change."""
        low, high = alone
        seen = np.concatenate([[value], low, high, others])
        positive = bool(np.nanmin(seen) > 1e-3 * np.nanmax(seen) > 0.0)
        scale = np.log if positive else np.asarray
        noise = _ROUNDING * (1.0 if positive else np.nanmax(np.abs(seen)))
        steps = (np.nan_to_num(scale(ends) - scale(value)) for ends in (low, high))
        down, up = (np.where(np.abs(step) > noise, step, 0.0) for step in steps)
        return cls(float(scale(value)), down, up, positive)

    @property
    def shares(self) -> Numbers:
        """Each input's share of the variance, if they acted alone."""
        mean = (self.down + self.up) / np.sqrt(2.0 * np.pi)
        variances = 0.5 * (self.down**2 + self.up**2) - mean**2
        return np.asarray(variances / (variances.sum() or 1.0))

    def drivers(self, names: Sequence[str]) -> Mapping[str, float]:
        """The few inputs that move it most, each with its share."""
        ranked = sorted(zip(names, self.shares.tolist(), strict=True), key=lambda pair: -pair[1])
        return MappingProxyType({n: s for n, s in ranked[:_MOST_DRIVERS] if s >= _LEAST_DRIVER})

    def at(self, deviations: Numbers) -> Numbers:
        """Its value for each row, if the inputs' effects only add up."""
        sums = self.centre + self._terms(deviations)[0]
        return np.exp(sums) if self.is_logarithmic else sums

    def percentiles(self, tried: Numbers, found: Numbers, drawn: Numbers) -> tuple[float, float]:
        """P10 and P90 over the rows of `drawn`, given the values `found` at those `tried`."""
        solved = np.isfinite(found)
        tried, found = (
            tried[solved],
            np.log(found[solved]) if self.is_logarithmic else found[solved],
        )
        sums, terms = self._terms(drawn)
        if len(found) > 2 * terms.shape[1]:
            sums = self._corrected(sums, terms, tried, found - self.centre)
            seen = np.concatenate([found - self.centre, self.down, self.up, [0.0]])
            sums = np.clip(sums, seen.min(), seen.max())  # a figure may stop at a limit
        ends = self.centre + np.percentile(sums, (10, 90))
        low, high = np.exp(ends) if self.is_logarithmic else ends
        return float(low), float(high)

    def _corrected(self, sums: Numbers, terms: Numbers, tried: Numbers, found: Numbers) -> Numbers:
        tried_sums, known = self._terms(tried)
        sizes = np.sqrt((terms**2).mean(axis=0))
        known, terms = (each / np.where(sizes > 0.0, sizes, 1.0) for each in (known, terms))
        inverse = np.linalg.inv(known.T @ known + _SHRINKING * np.eye(known.shape[1]))
        weights = inverse @ known.T @ (found - tried_sums)
        fitted = tried_sums + known @ weights
        leverage = ((known @ inverse) * known).sum(axis=1)
        misses = ((found - fitted) / np.sqrt(1.0 - leverage))[np.argsort(fitted)]
        # Each draw takes the miss of a solve near it, since misses are seldom the same all over.
        predicted = sums + terms @ weights
        offsets = np.arange(len(predicted)) % _NEIGHBOURS - _NEIGHBOURS // 2
        near = np.searchsorted(np.sort(fitted), predicted)
        near = np.clip(near, _NEIGHBOURS // 2, len(misses) - _NEIGHBOURS // 2) + offsets
        return np.asarray(predicted + misses[near])

    def _terms(self, deviations: Numbers) -> tuple[Numbers, Numbers]:
        """The sum of the inputs' effects, and the terms that may correct it."""
        steps = np.clip(deviations, -FARTHEST, FARTHEST) / P90
        effects = np.abs(steps) * np.where(steps < 0.0, self.down, self.up)
        sums, strongest = effects.sum(axis=1), np.argsort(-self.shares)
        curved = [effects[:, n] * (np.abs(steps[:, n]) - 1.0) for n in strongest[:_CURVED]]
        pairs = [
            effects[:, a] * effects[:, b] for a, b in combinations(strongest[:_INTERACTING], 2)
        ]
        return sums, np.column_stack([np.ones(len(sums)), sums, sums**2, *curved, *pairs])


def normal_draws(count: int, inputs: int) -> Numbers:
    """Evenly spread, and the same on each run. `count` is a power of two."""
    from scipy.special import ndtri
    from scipy.stats import qmc

    return np.asarray(ndtri(qmc.Sobol(inputs, seed=0).random(count)))
