"""Weighted least squares subject to balances, and the tests for gross errors.

Nothing here knows of plants. Unknowns are scaled to about 1, and need not all be observable.
"""

from collections.abc import Callable, Sequence
from math import inf, nan
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np

from flowsheet.studies.common.arrays import Numbers
from flowsheet.studies.common.failures import failure_of
from properties.errors import FlowsheetError
from units.framework.notice import Notice

Term = Callable[[Any], float]  # of the unknowns, which it reads by index

RISK = 0.05  # of accusing some meter when all are sound
LEAST_REDUNDANCY = 0.01  # below it, only an error of 40 standard deviations would show

_ZERO = 1e-6
_STEP = 1e-5
_SURELY = 3.0  # standard deviations; less far below zero, a flow may be only small
_RIVAL = 4.0  # in chi-square: two explanations this close cannot be told apart


class Observation(NamedTuple):
    name: str
    term: Term
    value: float
    deviation: float


class _IndexRecorder:
    def __init__(self, values: list[float]) -> None:
        self.values, self.read = values, set[int]()

    def __getitem__(self, index: int) -> float:
        self.read.add(index)
        return self.values[index]


def linearise(terms: Sequence[Term], at: Numbers) -> tuple[Numbers, Numbers]:
    """Values and gradients. Each term is differenced only in the unknowns that it reads."""
    x = at.tolist()
    values, slopes = np.zeros(len(terms)), np.zeros((len(terms), len(x)))
    for row, term in enumerate(terms):
        recorder = _IndexRecorder(x)
        values[row] = term(recorder)
        for n in recorder.read:
            here = x[n]
            x[n] = here + _STEP
            above = term(x)
            x[n] = here - _STEP
            slopes[row, n] = (above - term(x)) / (2 * _STEP)
            x[n] = here
    return values, slopes


def _lengths(rows: Numbers) -> Numbers:
    lengths = np.linalg.norm(rows, axis=1)
    return np.where(lengths > 0, lengths, 1.0)


def free_directions(rows: Numbers) -> Numbers:
    """Columns that span what these gradients leave undetermined."""
    _, sizes, axes = np.linalg.svd(rows / _lengths(rows)[:, None])
    free: Numbers = axes[int((sizes > _ZERO).sum()) :].T
    return free


def is_determined(gradient: Numbers, free: Numbers) -> bool:
    return bool(np.linalg.norm(gradient @ free) <= 10 * _ZERO * np.linalg.norm(gradient))


class Estimate(NamedTuple):
    value: float
    deviation: float
    sources: tuple[str, ...] = ()  # the observations that it rests on


UNKNOWN = Estimate(nan, nan)


class Fit:
    """One least-squares fit by Gauss-Newton steps. If they do not settle, it keeps the first."""

    def __init__(
        self, start: Numbers, balances: Sequence[Term], observations: Sequence[Observation]
    ) -> None:
        self.observations, self._balances = list(observations), balances
        self.x, self.settled = start, False
        self.defects: tuple[Notice, ...] = ()
        try:
            for _ in range(40):
                step = self._step()
                longest = float(np.max(abs(step) / np.maximum(abs(self.x), 1.0), initial=0.0))
                self.x = self.x + step / max(1.0, longest / 0.6)
                if longest < 1e-6:
                    self.settled = True
                    return
        except (FlowsheetError, np.linalg.LinAlgError):
            pass  # readings that are far apart lead outside the property models
        except (ArithmeticError, ValueError) as error:
            self.defects = failure_of(error).warnings
        self.x = start
        self._step()

    def _step(self) -> Numbers:
        misses, rows = linearise(self._balances, self.x)
        values, slopes = linearise([o.term for o in self.observations], self.x)
        deviations = np.array([o.deviation for o in self.observations])
        lengths = _lengths(rows)
        left, sizes, axes = np.linalg.svd(rows / lengths[:, None])
        rank = int((sizes > _ZERO).sum())
        closing = -axes[:rank].T @ (left[:, :rank].T @ (misses / lengths) / sizes[:rank])
        allowed = axes[rank:].T
        # What can be seen is decided before weighting, so that it does not hang on precision.
        _, sizes, axes = np.linalg.svd(slopes / _lengths(slopes)[:, None] @ allowed)
        rank = int((sizes > _ZERO).sum())
        seen, self._free = allowed @ axes[:rank].T, allowed @ axes[rank:].T
        basis, triangle = np.linalg.qr(slopes @ seen / deviations[:, None])
        self._gain = seen @ np.linalg.solve(triangle, basis.T)
        off = np.array([o.value for o in self.observations]) - values - slopes @ closing
        off /= deviations
        residuals = off - basis @ (basis.T @ off)
        self._basis = basis
        self.redundancy = (1.0 - (basis**2).sum(axis=1)).clip(0.0)
        self.checked = self.redundancy > LEAST_REDUNDANCY
        self.scores = np.where(
            self.redundancy > _ZERO, residuals / np.sqrt(self.redundancy.clip(_ZERO)), 0.0
        )
        self.chi_square, self.degrees = float(residuals @ residuals), len(off) - rank
        step: Numbers = closing + self._gain @ off
        return step

    def estimate(self, term: Term, least: float = 1e-4) -> Estimate:
        """Its sources are the observations that give at least `least` of its deviation."""
        if not self.settled:
            return UNKNOWN
        (value,), (gradient,) = linearise([term], self.x)
        if not is_determined(gradient, self._free):
            return UNKNOWN
        shares = gradient @ self._gain
        deviation = float(np.linalg.norm(shares))
        pairs = zip(self.observations, shares, strict=True)
        sources = tuple(o.name for o, share in pairs if abs(share) > least * deviation)
        return Estimate(float(value), deviation, sources)

    def degrees_among(self, count: int) -> int:
        """How many of its checks involve any of the first `count` observations."""
        own = self._basis[:count]
        return int((np.linalg.eigvalsh(np.eye(count) - own @ own.T) > LEAST_REDUNDANCY / 10).sum())

    def is_possible(self, positive: Sequence[Term]) -> bool:
        below = (self.estimate(term) for term in positive if term(self.x) < 0.0)
        return self.settled and not any(e.value < -_SURELY * e.deviation - 1e-9 for e in below)

    @property
    def has_outlier(self) -> bool:
        return bool(self.degrees and abs(self.scores).max() > self.critical_score)

    @property
    def critical_score(self) -> float:
        """The score above which an observation is an outlier, by Šidák's correction."""
        each = 1.0 - (1.0 - RISK) ** (1.0 / max(int(self.checked.sum()), 1))
        return NormalDist().inv_cdf(1.0 - each / 2)

    def detectable(self, index: int) -> float:
        """The error in one observation that raises an alarm nine times in ten."""
        if not self.checked[index]:
            return inf
        score = self.critical_score + NormalDist().inv_cdf(0.9)
        return float(score * self.observations[index].deviation / self.redundancy[index] ** 0.5)


class Reconciliation(NamedTuple):
    first: Fit  # of all observations
    final: Fit  # without the likeliest of each group of suspects
    suspects: list[tuple[str, ...]]  # in each group, any one could be the wrong one
    rivals: list[Fit]  # without another of a group instead
    tried: list[Fit]

    def estimate(self, term: Term) -> Estimate:
        """A term's value, with an uncertainty that covers each choice among the suspects."""
        best = self.final.estimate(term)
        others = [fit.estimate(term) for fit in self.rivals if fit.settled]
        reach = [abs(o.value - best.value) / 1.96 + o.deviation for o in (best, *others)]
        return UNKNOWN if np.isnan(reach).any() else best._replace(deviation=max(reach))


def reconcile(
    start: Numbers,
    balances: Sequence[Term],
    observations: Sequence[Observation],
    positive: Sequence[Term] = (),
) -> Reconciliation:
    """Serial elimination: drop the observation that fits worst, until the rest agree.

    An explanation that needs one of `positive` to be negative gives way to any that does not.
    """
    fits: dict[frozenset[str], Fit] = {}

    def without(names: set[str]) -> Fit:
        if (key := frozenset(names)) not in fits:
            fit = fits[key] = Fit(start, balances, [o for o in observations if o.name not in key])
            fit.settled = fit.is_possible(positive)
        return fits[key]

    first = fit = without(set())
    suspects: list[tuple[str, ...]] = []
    while fit.has_outlier:
        dropped, worst = {group[0] for group in suspects}, abs(fit.scores).max()
        # Scores are linear, and a large error is not, so the near ones are each tried. If none of
        # those explains the readings, all are.
        for least in (min(worst**2 - _RIVAL, worst**2 / 2), 0.0):
            pairs = zip(fit.observations, fit.scores, strict=True)
            names = [each.name for each, score in pairs if score**2 > max(least, 1.0)]
            trials = {name: without(dropped | {name}) for name in names}
            if any(trial.settled and not trial.has_outlier for trial in trials.values()):
                break
        trials = {name: trial for name, trial in trials.items() if trial.settled} or trials
        ranked = sorted(trials, key=lambda name: round(trials[name].chi_square, 4))
        fit = trials[ranked[0]]
        suspects.append(tuple(n for n in ranked if trials[n].chi_square < fit.chi_square + _RIVAL))
    dropped = {group[0] for group in suspects}
    rivals = [without(dropped - {group[0]} | {name}) for group in suspects for name in group[1:]]
    return Reconciliation(first, fit, suspects, rivals, list(fits.values()))
