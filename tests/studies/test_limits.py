"""Limits and ranges read alike in every study."""

import pytest

import flowsheet
from flowsheet.studies import audit, optimize, uncertainty
from flowsheet.studies.common.limits import read_limit, split_range
from properties.errors import InputError
from tests.cli.commands import ROOT

STUDIES = {
    "optimize": lambda plant, limit: optimize(
        plant, minimize="plant.heat", vary={"cake.flow": "2..3 t/h"}, subject_to=limit, starts=1
    ),
    "uncertainty": lambda plant, limit: uncertainty(
        plant, {"cake.flow": "uniform(2, 3 t/h)"}, limits=limit, samples=2
    ),
    "audit": lambda plant, limit: audit(plant, "unread.csv", guarantees=limit),
}


@pytest.fixture
def plant():
    return flowsheet.load(ROOT / "examples/contact_backmix.toml")


@pytest.mark.parametrize(
    ("typed", "relation"),
    [("cake.flow<=3.6 t/h", "<="), (" cake.flow ≥ 1 kg/s ", ">="), ("cake.flow < 3.6 t/h", "<=")],
)
def test_a_limit(plant, typed, relation):
    limit = read_limit(typed, plant, [])
    assert (str(limit.address), limit.relation, limit.value) == ("cake.flow", relation, 1.0)


@pytest.mark.parametrize("study", STUDIES)
@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("cake.flow => 2 t/h", "is not a limit"),
        ("2.0 t/h <= cake.flow <= 3 t/h", "is not a limit"),
        ("solver.method <= 3", "is a word"),
        ("economics.annualised_cost <= 90000 USD/year", "currency, EUR"),
    ],
)
def test_every_study_refuses_the_same_limits(plant, study, typed, message):
    plant.set("economics.heat_price", "40 EUR/MWh")
    with pytest.raises(InputError, match=message):
        STUDIES[study](plant, typed)


@pytest.mark.parametrize(
    ("typed", "ends"),
    [
        ("2..3 t/h", ("2 t/h", "3 t/h")),
        ("2 t/h … 3", ("2 t/h", "3 t/h")),
        ("0.2...0.5", ("0.2", "0.5")),
        ("..3 t/h", ("", "3 t/h")),
        ("1..2..3", None),
        ("2 t/h", None),
    ],
)
def test_a_range(typed, ends):
    assert split_range(typed) == ends
