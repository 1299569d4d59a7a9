"""The paddle dryer's parts against other solutions of the same equations."""

from math import erf, exp, factorial, log, pi, sqrt

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import trapezoid
from scipy.linalg import expm
from scipy.optimize import brentq

from units.dryers.paddle import residence, stirring
from units.dryers.paddle.cell import drying_front, resistance_ratio
from units.framework.sections import default_sludge

SLUDGE = default_sludge()


@pytest.mark.parametrize("b", [1e-3, 0.3, 1.0, 8.0, 1e4])
def test_drying_front_is_the_root_that_brent_finds(b):
    for stefan in np.logspace(-8, 30, 39).tolist():
        root = brentq(
            lambda z, st=stefan: z * z + log(sqrt(pi) * z * (1 + b * erf(z)) / (b * st)),
            1e-30,
            30.0,
            xtol=1e-300,
            maxiter=500,
        )
        expected = (root, 1 / (1 + b * erf(root)), exp(-root * root))
        for near in (0.0, 1.1 * root, 50 * root):
            assert drying_front(b, stefan, near) == approx(expected, rel=1e-10, abs=0)


def test_without_contact_resistance_the_front_is_neumanns():
    # The one-phase Stefan problem, √π ζ exp(ζ²) erf ζ = St, has ζ² → St/2 (1 - St/3).
    assert drying_front(1e12, 1e-3, 0.0)[0] ** 2 == approx(5e-4 * (1 - 1e-3 / 3), rel=1e-6)


def test_a_wet_bed_resists_nothing_and_a_dry_one_boils_nothing():
    assert drying_front(2.0, 0.0, 0.0) == (0.0, 1.0, 1.0)
    assert drying_front(2.0, 1e300, 0.0)[1:] == approx((1 / 3, 0.0))


def test_contact_time_by_hand():
    # 42 rpm, 0.15 m: Fr = 4.398² × 0.15 / 19.61 = 0.1479, so 9 × 0.9089 turns at 0.7 a second.
    assert stirring.contact_time(0.7, 0.15) == approx(11.686, abs=2e-3)


def test_at_the_critical_speed_bed_and_contact_resist_alike():
    speed = stirring.critical_speed(SLUDGE, 373.15, 150.0, 0.5)
    assert resistance_ratio(SLUDGE, 373.15, 150.0, stirring.contact_time(speed, 0.5)) == approx(1)


@pytest.mark.parametrize("cells", [1, 2, 5, 18])
def test_without_back_flow_the_residence_times_are_tanks_in_series(cells):
    times, density, left = residence.distribution(np.full(cells, 60.0), 0.0)
    x = times / 60.0
    erlang = x ** (cells - 1) * np.exp(-x) / (60.0 * factorial(cells - 1))
    assert density == approx(erlang, abs=1e-3 * erlang.max())
    staying = np.exp(-x) * sum(x**k / factorial(k) for k in range(cells))
    assert left == approx(1 - staying, abs=1e-4)


@pytest.mark.parametrize(("n", "r"), [(3, 1.0), (18, 3.0), (30, 10.0), (200, 0.5)])
def test_residence_times_have_the_variance_of_the_back_flow_model(n, r):
    times, density, _ = residence.distribution(np.full(n, 1 / n), r)
    variance = (1 + 2 * r) / n - 2 * r * (1 + r) / n**2 * (1 - (r / (1 + r)) ** n)
    assert trapezoid(density, times) == approx(1, abs=1e-3)
    assert trapezoid(times * density, times) == approx(1, abs=1e-3)
    assert trapezoid((times - 1) ** 2 * density, times) == approx(variance, rel=5e-3)


def test_unequal_cells_follow_the_matrix_exponential():
    cell_times, r = np.linspace(20.0, 90.0, 6), 2.0
    flows = np.diag(np.full(5, 1 + r), -1) + np.diag(np.full(5, r), 1)
    flows -= np.diag(flows.sum(axis=0) + np.eye(6)[-1])
    times, density, _ = residence.distribution(cell_times, r)
    exact = [expm(flows / cell_times * t)[-1, 0] / cell_times[-1] for t in times[::25]]
    assert density[::25] == approx(exact, abs=1e-6 * density.max())
