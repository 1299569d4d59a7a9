"""A plant that gets no sludge stands still, and every form of its result can be read."""

import pytest

from tests.cli.commands import command, strict_json
from tests.plants import EXAMPLES, example
from units import SludgeFeed, SolarHall

NAMES = [
    path.stem
    for path in sorted(EXAMPLES.glob("*.toml"))
    if SludgeFeed in (kinds := set(map(type, example(path.stem).units.values())))
    and SolarHall not in kinds
    and path.stem != "industrial_paddle"  # its specifications find the feeds
]


@pytest.mark.parametrize("name", NAMES)
def test_an_example_without_sludge(name, tmp_path):
    plant = example(name)
    for unit in plant.units.values():
        if isinstance(unit, SludgeFeed):
            plant.set(f"{unit.name}.flow", "0 kg/h")
    result = plant.solve()
    assert "stands_still" in [warning.code for warning in result.warnings]
    assert result.si("plant.heat") == result.si("plant.electricity") == 0
    assert len(dict(result)) == len(result)
    assert not any(result.profiles(unit) for unit in plant.units)
    assert len(result.exergy()) and len(result.stream_table())
    plant.save(path := tmp_path / "idle.toml")
    assert strict_json(command("run", path, "--json"))["converged"]
    assert command("run", path, "--streams", "--report", tmp_path / "idle.xlsx").status == 0
