import json

import pint
import pytest
from pytest import approx

from flowsheet import InputError
from tests.plants import cake, case, codes, wired
from units import Splitter


@pytest.fixture(scope="module")
def result():
    return case("paddle_line").solve()


def test_every_address_is_a_quantity_and_a_stock_registry_reads_the_json(result):
    values = json.loads(json.dumps(result.to_dict(), allow_nan=False))["values"]
    assert list(values) == list(result)
    stock = pint.UnitRegistry()
    for address, entry in values.items():
        if entry["value"] is not None:
            read = stock.Quantity(entry["value"], entry["unit"])
            assert read.m_as(str(result[address].units)) == approx(result[address].m), address


@pytest.mark.parametrize(
    ("owner", "names"),
    [
        ("mixer.dry", "flow water_flow temperature enthalpy_flow solids_flow dryness moisture"),
        ("dryer.product", "water_content"),
        ("dryer.exhaust", "dry_flow humidity relative_humidity dew_point wet_bulb pressure"),
        ("fan.out", "volume_flow oxygen"),
        ("split", "duty power evaporation"),
        ("plant", "evaporation heat electricity specific_heat specific_electricity"),
        ("plant", "mass_error energy_error"),
        ("solver", "passes tears"),
    ],
)
def test_the_promised_addresses_have_values(result, owner, names):
    values = result.to_dict()["values"]
    assert all(values[f"{owner}.{name}"]["value"] is not None for name in names.split())


def test_a_misspelt_address_is_both_a_key_error_and_refused_input(result):
    assert "dryer.aera" not in result
    with pytest.raises(InputError, match=r"Did you mean 'dryer\.area'"):
        result["dryer.aera"]


def test_an_empty_stream_has_no_temperature():
    plant = wired([cake(), Splitter("split", fraction=0)], "cake.out -> split.inlet")
    values = plant.solve().to_dict()["values"]
    assert values["split.branch.flow"]["value"] == 0
    assert values["split.branch.temperature"]["value"] is None
    assert values["plant.specific_heat"]["value"] is None


def test_a_result_does_not_follow_its_plant_and_a_solve_leaves_no_trace():
    plant = case("contact_backmix")
    result = plant.solve()
    before = result.to_dict()
    assert plant.solve().to_dict() == before
    plant.set("cake.flow", "1 t/h")
    plant.set("sludge.bed_density", "600 kg/m3")
    assert result.to_dict() == before
    assert plant.units["split"].fraction is None


def test_the_stream_table(result):
    table = result.stream_table()
    row = table["stream"].index("split.rest")
    assert table["flow"][row].m_as("kg/h") == approx(550 / 0.9)
    assert table["to"][row] == ""
    assert "dryness [%DS]" in table.headers()


def test_inputs_say_where_they_came_from(result):
    origins = {entry.address: entry.origin for entry in result.inputs()}
    assert origins["cake.flow"] == "typed"
    assert origins["dryer.area"] == "solved"
    assert origins["sludge.bed_density"] == "assumed"
    assert origins["sludge.binding_energy"] == "default"
    assert origins["mixer.out.dryness"] == "target"


def test_a_doubtful_number_is_carried_into_the_warnings():
    assert codes(wired([cake(flow="2.500 kg/h")]).solve()) == [("cake", "reading")]
