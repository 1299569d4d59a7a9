"""The fit and its statistics, against closed forms."""

import numpy as np
import pytest
from scipy import stats

from flowsheet.studies.calibration.regression import Problem, best_fit, cross_validate
from flowsheet.studies.calibration.statistics import GIVEN, spread

X = np.linspace(1, 5, 9)
Y = 2 + 0.7 * X + np.random.default_rng(0).normal(0, 0.2, 9)
DESIGN = np.column_stack([np.ones(9), X])


def solved(model, measured, unknowns=2, given=np.nan, pools=0):
    count = len(measured)
    problem = Problem(
        lambda at, wanted: np.where(wanted, model(at), np.nan),
        measured,
        np.ones(count),
        np.full(count, given),
        np.zeros(count, dtype=int) + pools,
        np.full(unknowns, -np.inf),
        np.full(unknowns, np.inf),
        np.zeros(unknowns, dtype=bool),
    )
    found = best_fit(problem, np.zeros(unknowns))
    return problem, found, spread(found.jacobian, found.residuals, problem.pools[found.used])


def test_a_line_has_the_textbook_estimates_intervals_and_correlation():
    _, found, doubt = solved(DESIGN.__matmul__, Y)
    line = stats.linregress(X, Y)
    errors = np.array([line.intercept_stderr, line.stderr])
    assert found.at == pytest.approx([line.intercept, line.slope])
    assert doubt.standard_error == pytest.approx(errors)
    assert doubt.half_width == pytest.approx(2.364624 * errors)  # Student's t for 7 degrees
    assert doubt.correlation[0, 1] == pytest.approx(-X.mean() / np.sqrt(np.mean(X**2)))


def test_given_uncertainties_give_weighted_least_squares():
    sigma = 0.1 * X
    _, found, doubt = solved(DESIGN.__matmul__, Y, given=sigma, pools=GIVEN)
    line, covariance = np.polyfit(X, Y, 1, w=1 / sigma, cov="unscaled")
    assert found.at == pytest.approx(line[::-1])
    assert doubt.half_width == pytest.approx(1.959964 * np.sqrt(np.diag(covariance))[::-1])


def test_uncertainties_that_are_far_too_small_do_not_narrow_the_intervals():
    doubt = solved(DESIGN.__matmul__, Y, given=0.001, pools=GIVEN)[2]
    assert doubt.misfit > 100
    assert doubt.half_width == pytest.approx(solved(DESIGN.__matmul__, Y)[2].half_width)


def test_leaving_one_out_gives_the_press_residuals():
    problem, found, _ = solved(DESIGN.__matmul__, Y)
    leverage = 1 / 9 + (X - X.mean()) ** 2 / ((X - X.mean()) ** 2).sum()
    held_out = cross_validate(problem, found, np.arange(9), 10, lambda: None)
    assert Y - held_out == pytest.approx((Y - found.predicted) / (1 - leverage), abs=1e-6)


def test_each_kind_is_weighted_by_its_own_scatter():
    pools = np.repeat([0, 1], 400)
    measured = 3 + np.random.default_rng(1).normal(0, np.where(pools, 2.0, 0.05))
    _, found, doubt = solved(lambda at: np.full(800, at[0]), measured, 1, pools=pools)
    assert found.deviation[[0, -1]] == pytest.approx([0.05, 2.0], rel=0.1)
    assert doubt.standard_error[0] == pytest.approx(0.05 / 20, rel=0.1)


def test_only_the_parameters_that_act_as_a_sum_lose_their_intervals():
    _, _, doubt = solved(lambda at: at[0] + (at[1] + at[2]) * X, Y, 3)
    assert doubt.standard_error[0] == pytest.approx(stats.linregress(X, Y).intercept_stderr)
    assert np.isinf(doubt.half_width[1:]).all()
    assert doubt.correlation[1, 2] == pytest.approx(-1)


def test_a_narrow_valley_beyond_a_plateau_is_found():
    def model(at):
        return np.full(4, np.clip(at[0] + 9, -50, 1))

    assert solved(model, np.array([0.1, -0.1, 0.2, -0.2]), 1)[1].at == pytest.approx([-9])


def test_a_search_that_failures_stop_knows_that_it_fell_short():
    problem, found, _ = solved(lambda at: X * (at[0] if at[0] < 1 else np.nan), 2 * X, 1)
    assert found.at[0] == pytest.approx(1, abs=0.01)
    assert found.shortfall(problem) > 1


def test_a_start_at_which_everything_fails_is_left():
    found = solved(lambda at: X * (at[0] if at[0] > 1 else np.nan), 2 * X, 1)[1]
    assert found.at == pytest.approx([2])


def test_a_point_that_fails_only_at_the_start_joins_the_fit():
    found = solved(lambda at: np.where((X < 4) | (at[1] > 0.3), DESIGN @ at, np.nan), Y)[1]
    assert found.used.all()
    assert found.at == pytest.approx(np.polyfit(X, Y, 1)[::-1])
