"""What a least-squares fit says about its parameters, from its Jacobian and its residuals.

Both are weighted: each row is divided by its measurement's standard deviation.
"""

from typing import NamedTuple

import numpy as np

from flowsheet.studies.common.arrays import Labels, Numbers

GIVEN = -1  # the pool of measurements whose uncertainty is known
CONFIDENCE = 0.95
LEAST_SPARE = 0.5  # degrees of freedom below which a scatter cannot be estimated

_SINGULAR = 1e-4  # of columns of unit length; finite differences resolve no less
_MISFIT_CHANCE = 0.01


class Spread(NamedTuple):
    """The parameters' errors: infinite where the data set no bound, NaN where too few."""

    standard_error: Numbers
    half_width: Numbers
    correlation: Numbers
    inflation: Numbers  # of each standard error, by not knowing the other parameters
    misfit: float  # the scatter over the given uncertainties, if beyond chance; else 1
    rank: int


def rms(values: Numbers) -> float:
    """The root mean square of those that are finite."""
    known = values[np.isfinite(values)]
    return float(np.sqrt(np.mean(known**2))) if known.size else np.nan


def _decompose(jacobian: Numbers) -> tuple[Numbers, Numbers, Numbers]:
    """The leverages, the pseudo-inverse, and the projection on what the data cannot see."""
    lengths = np.linalg.norm(jacobian, axis=0)
    lengths[lengths == 0.0] = 1.0
    left, singular, right = np.linalg.svd(jacobian / lengths, full_matrices=False)
    seen = singular > _SINGULAR
    left, right = left[:, seen], right[seen]
    inverse = (right.T / singular[seen]) @ left.T / lengths[:, None]
    return (left**2).sum(axis=1), inverse, np.eye(len(lengths)) - right.T @ right


def newton_step(jacobian: Numbers, residuals: Numbers) -> Numbers:
    return -_decompose(jacobian)[1] @ residuals


def scatter_factors(jacobian: Numbers, residuals: Numbers, pools: Labels) -> Numbers:
    """By what to multiply each standard deviation so that it matches its pool's scatter."""
    spare = 1.0 - _decompose(jacobian)[0]
    factors = np.ones(len(residuals))
    for pool in set(pools.tolist()) - {GIVEN}:
        own = pools == pool
        if spare[own].sum() >= LEAST_SPARE:
            factors[own] = np.sqrt((residuals[own] ** 2).sum() / spare[own].sum())
    return factors


def spread(jacobian: Numbers, residuals: Numbers, pools: Labels) -> Spread:
    """For one pool this is ordinary regression: Student's t, or the normal if it is `GIVEN`."""
    from scipy import special

    leverage, inverse, unseen = _decompose(jacobian)
    plain = (inverse**2).sum(axis=1)
    inflation = np.sqrt(plain) * np.linalg.norm(jacobian, axis=0)
    spare = {pool: float((1.0 - leverage[pools == pool]).sum()) for pool in set(pools.tolist())}

    misfit, squares = 1.0, float((residuals[pools == GIVEN] ** 2).sum())
    free = spare.pop(GIVEN, 0.0)
    if free >= LEAST_SPARE and special.chdtrc(free, squares) < _MISFIT_CHANCE:
        misfit, spare[GIVEN] = (squares / free) ** 0.5, free
        inverse = inverse * np.where(pools == GIVEN, misfit, 1.0)

    covariance = inverse @ inverse.T
    variance = np.maximum(np.diag(covariance), 1e-300)
    correlation = covariance / np.sqrt(variance)[:, None] / np.sqrt(variance)
    doubt, correction = np.full(len(variance), 1e-12), np.ones(len(variance))
    for pool, free in spare.items():
        share = (inverse[:, pools == pool] ** 2).sum(axis=1) / variance
        if free < LEAST_SPARE:
            correction[share > 0.01] = np.nan
        else:
            doubt += share**2 / free  # Satterthwaite's degrees of freedom
            correction += 4.0 * share * (1.0 - share) / free  # the weights are estimates too
    error = np.sqrt(variance * correction)

    blind = np.diag(unseen) > 1e-4
    error[blind] = inflation[blind] = np.inf
    size = np.sqrt(np.where(blind, np.diag(unseen), np.nan))
    correlation = np.where(blind | blind[:, None], unseen / size / size[:, None], correlation)
    quantile = special.stdtrit(1.0 / doubt, 0.5 + CONFIDENCE / 2.0)
    rank = round(float(leverage.sum()))
    return Spread(error, quantile * error, correlation.clip(-1.0, 1.0), inflation, misfit, rank)


def serial_correlation(earlier: Numbers, later: Numbers) -> float:
    """The correlation of neighbouring residuals along curves; 0 if it could be chance."""
    size = float(np.sqrt((earlier @ earlier) * (later @ later)))
    if size == 0.0:
        return 0.0
    found = float(earlier @ later) / size
    return min(found, 1.0 - 2.0 / (len(later) + 2)) if found * len(later) ** 0.5 > 2.5 else 0.0
