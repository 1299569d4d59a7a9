"""A bracketed root finder for the property inversions.

scipy's would do, but importing it takes longer than a whole balance-only run.
"""

from collections.abc import Callable

from properties.errors import InfeasibleError

_MOST_STEPS = 200


def find_root(
    function: Callable[[float], float],
    low: float,
    high: float,
    tolerance: float = 1e-12,
    *,
    at_low: float | None = None,
    at_high: float | None = None,
) -> float:
    """The root between `low` and `high`, or the nearer end if the sign does not change.

    `at_low` and `at_high` are the function's values there, if they are known already.
    Chandrupatla (1997), Advances in Engineering Software 28, 145-149.
    """
    a, b = high, low
    fa = function(a) if at_high is None else at_high
    fb = function(b) if at_low is None else at_low
    if fa == 0.0 or fb == 0.0 or (fa > 0.0) == (fb > 0.0):
        return a if abs(fa) < abs(fb) else b
    share = min(max(fa / (fa - fb), 1e-3), 1.0 - 1e-3)
    for _ in range(_MOST_STEPS):
        x = a + share * (b - a)
        fx = function(x)
        if (fx > 0.0) == (fa > 0.0):
            c, fc = a, fa
        else:
            c, fc = b, fb
            b, fb = a, fa
        a, fa = x, fx
        least_share = (tolerance + 4e-16 * abs(a)) / abs(b - a) if a != b else 1.0
        if fa == 0.0 or least_share > 0.5:
            return a if abs(fa) < abs(fb) else b
        xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
        if phi * phi < xi and (1.0 - phi) ** 2 < 1.0 - xi:
            share = fa / (fb - fa) * fc / (fb - fc)
            share += (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
            if share < least_share:  # it is smooth here, so the root is that near
                return a + share * (b - a)
        else:
            share = 0.5
        if share > 1.0 - least_share:
            share = 1.0 - least_share
    raise InfeasibleError(f"no root was found between {low:g} and {high:g}.")
