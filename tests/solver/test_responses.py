"""The search on flat, kinked, jumping and turning responses, against their closed forms."""

from math import exp, log

import pytest
from pytest import approx

from flowsheet import InfeasibleError, SolveError
from tests.plants import codes
from tests.solver.loops import SOLIDS, WATER, loop
from tests.solver.responses import responding


def late(size):
    """Flat, then rising, then flat at a capacity."""
    return min(max(10.0, size - 290.0), 50.0)


def jumping(size):
    return size if size < 40.0 else size + 20.0


def hill(size):
    """Its top is 10 at a size of 30."""
    return 10.0 * exp(-(log(size / 30.0) ** 2)) if size else 0.0


def falling(size):
    return 100.0 / (1.0 + size)


ANSWERS = [
    (late, {"to": 30}, 320),
    (late, {"to": 10.0001}, 300.0001),
    (late, {"at_least": 50}, 340),
    (late, {"at_least": 5}, 0),
    (late, {"at_most": 10, "prefer": "most"}, 300),
    (late, {"at_most": 30, "prefer": "most"}, 320),
    (late, {"at_most": 30, "prefer": "most", "between": (5, 100)}, 100),
    (jumping, {"to": 39}, 39),
    (jumping, {"to": 61}, 41),
    (jumping, {"at_least": 50}, 40),
    (jumping, {"at_most": 50, "prefer": "most"}, 40),
    (hill, {"at_least": 10 / exp(1)}, 30 / exp(1)),
    (hill, {"at_least": 10 / exp(1), "prefer": "most"}, 30 * exp(1)),
    (hill, {"at_least": 10 * exp(-0.01)}, 30 * exp(-0.1)),
    (hill, {"to": 10 / exp(1), "between": (30, 1000)}, 30 * exp(1)),
    (falling, {"at_most": 20}, 4),
    (falling, {"at_most": 20, "between": (7, 9)}, 7),
    (falling, {"at_least": 20, "prefer": "most"}, 4),
]


@pytest.mark.parametrize("guess", [None, 0.5, 35, 2000])
@pytest.mark.parametrize(("response", "words", "size"), ANSWERS)
def test_the_answer_from_any_guess(response, words, size, guess):
    plant = responding(response, **words)
    plant.set("unit.size", guess and f"{guess} m2")
    result = plant.solve()
    assert result.si("unit.size") == approx(size, rel=1e-6)
    assert not result.warnings
    reading = result.si("unit.reading") * (1 + 1e-8), result.si("unit.reading") * (1 - 1e-8)
    assert words.get("at_least", 0) <= reading[0] and reading[1] <= words.get("at_most", 1e9)


@pytest.mark.parametrize(("response", "words", "size"), ANSWERS)
def test_the_answer_from_another_result(response, words, size):
    start = responding(lambda size: size, to=37).solve()
    assert responding(response, **words).solve(start=start).si("unit.size") == approx(size, 1e-6)


@pytest.mark.parametrize(
    ("response", "words", "code", "text"),
    [
        (late, {"to": 60}, "target_out_of_reach", "the nearest is 50 m²"),
        (late, {"at_most": 5}, "target_out_of_reach", "the nearest is 10 m²"),
        (late, {"to": 30, "between": (0, 310)}, "target_out_of_reach", "upper limit of 310 m²"),
        (jumping, {"to": 50}, "jump", "jumps from 40 m² to 60 m² at 'unit.size' = 40 m²"),
        (
            hill,
            {"at_least": 11},
            "target_out_of_reach",
            "10 m², with 'unit.size' at 30",
        ),
        (late, {"at_least": 30, "prefer": "most"}, "not_unique", "no value is the most"),
        (lambda size: 7.0, {"to": 8}, "no_effect", "it stays at 7 m²"),
    ],
)
def test_a_refusal_gives_its_evidence(response, words, code, text):
    with pytest.raises(SolveError) as caught:
        responding(response, **words).solve()
    [fault] = caught.value.faults
    assert (caught.value.reason, fault.code, fault.address) == ("unreachable", code, "unit.reading")
    assert text in fault


def test_a_target_beyond_the_search_is_not_called_unreachable():
    with pytest.raises(SolveError) as caught:
        responding(lambda size: size, to=1e9).solve()
    assert (caught.value.reason, caught.value.faults[0].code) == ("not_converged", "not_found")


@pytest.mark.parametrize(
    ("response", "words", "size"),
    [
        (late, {"to": 30, "between": (0, 310)}, 310),
        (late, {"at_least": 60}, approx(340, rel=1e-2)),
        (late, {"at_most": 5}, 0),
        (falling, {"at_least": 200, "prefer": "most"}, 0),
        (hill, {"at_least": 11}, approx(30, rel=5e-2)),
    ],
)
def test_a_parameter_rests_where_it_comes_nearest(response, words, size):
    result = responding(response, if_unmet="warn", **words).solve()
    assert result.si("unit.size") == size
    assert codes(result) == [("unit", "missed_target")]


@pytest.mark.parametrize("guess", [None, "200 m2"])
def test_a_limit_that_a_unit_cuts_short_says_so(guess):
    def up_to_80(size):
        if size > 80:
            raise InfeasibleError("it is too large.")
        return size

    plant = responding(up_to_80, at_most=100, prefer="most")
    plant.set("unit.size", guess)
    result = plant.solve()
    assert result.si("unit.size") == approx(80, rel=1e-3)
    assert codes(result) == [("unit", "stopped_by_unit")]
    assert "Beyond that, unit: it is too large." in result.warnings[0].message


def test_a_target_on_a_plateau_gives_its_end_and_says_so():
    result = responding(late, to=50).solve()
    assert result.si("unit.size") == approx(340, rel=1e-6)
    assert codes(result) == [("unit", "range_meets_target")]


@pytest.mark.parametrize("method", ["auto", "broyden", "newton"])
@pytest.mark.parametrize("least", [0.2, 0.22, 0.25, 0.6])
def test_a_recycle_runs_only_if_it_is_needed(least, method):
    plant = loop(None)
    plant.specify("mix.out.dryness", at_least=least, vary="split.fraction")
    result = plant.solve(method=method)
    # The mix holds SOLIDS / (1 - f) and WATER / (1 - 0.7 f).
    ratio = SOLIDS / WATER * (1 - least) / least
    assert result.si("split.fraction") == approx(max((1 - ratio) / (1 - 0.7 * ratio), 0), abs=1e-9)
    assert ("mix", "missed_target") not in codes(result)
