"""Every example solves from no guesses at half, all and one and a half times its feed."""

import re

import pytest

import flowsheet
from tests.cli.commands import ROOT
from units import SludgeFeed

EXAMPLES = sorted((ROOT / "examples").glob("*.toml"))
CAPACITY = re.compile(r"too little|capacity|cannot (reach|be met)|short of|at most|is full")


def scaled(path, factor):
    plant = flowsheet.load(path)
    feeds = [unit for unit in plant.units.values() if isinstance(unit, SludgeFeed)]
    sizes = [f"{feed.name}.{key}" for feed in feeds for key in feed.given() if key.endswith("flow")]
    # Where the feed is the answer, it follows the dryer's area.
    sizes = sizes or [
        f"{name}.area" for name, unit in plant.units.items() if "area" in unit.given()
    ]
    assert sizes
    for address in sizes:
        plant.set(address, factor * plant.get(address))
    return plant


@pytest.mark.parametrize("factor", [0.5, 1.0, 1.5])
@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_an_example_solves_or_names_the_capacity_it_lacks(path, factor):
    plant = scaled(path, factor)
    try:
        result = plant.solve()
    except flowsheet.InfeasibleError as error:
        assert factor != 1.0, error
        assert any(name in str(error) for name in plant.units), error
        assert CAPACITY.search(str(error)), error
        return
    assert max(max(closure) for closure in result.closure.values()) <= 1e-8
    lines = result.energy_breakdown()["heat"].m_as("W")
    total = result.si("plant.energy_input")
    assert total > 0
    assert lines.sum() == pytest.approx(total, abs=1e-8 * abs(lines).sum())
