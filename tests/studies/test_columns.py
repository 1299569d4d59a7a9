"""Every study reads the heading of a column in the same way."""

import pytest

from flowsheet.studies import audit, calibrate, sweep, year
from flowsheet.studies.common.columns import column_address, typed_cells
from properties.errors import InputError
from properties.tables import read_table
from tests.studies.years import in_weather, line
from units import SludgeFeed


@pytest.mark.parametrize(
    ("heading", "address"),
    [
        ("cake.flow", "cake.flow"),
        ("CAKE.Solids Flow", "cake.solids_flow"),
        ("Dryer . Product . DRYNESS", "dryer.product.dryness"),
        ("Plant.Ambient_Temperature", "plant.ambient_temperature"),
        ("Cake.flow", "Cake.flow"),
    ],
)
def test_letter_case_and_spaces_count_only_where_they_tell_units_apart(heading, address):
    plant = line()
    plant.add(SludgeFeed("Cake"))
    assert str(column_address(plant, heading)) == address


@pytest.mark.parametrize(("unit", "first"), [("%", "0.5 %"), ("-", "0.5"), ("1", "0.5")])
def test_cells_are_typed_with_their_own_unit_or_the_headings(tmp_path, unit, first):
    (tmp_path / "a.csv").write_text(f"n,cake.dryness [{unit}]\n1,0.5\n2,\n3,20 %DS\n")
    table, address = read_table(tmp_path / "a.csv"), line().address("cake.dryness")
    assert typed_cells(table, "cake.dryness", address) == [first, None, "20 %DS"]


@pytest.mark.parametrize(
    "study",
    [
        lambda plant, path: sweep(plant, points=path),
        lambda plant, path: year(in_weather(plant, path.parent), tables=path),
        lambda plant, path: calibrate(plant, path, "dryer.heat_loss"),
        audit,
    ],
)
def test_a_misspelt_heading_names_its_file_and_address(study, tmp_path):
    path = tmp_path / "a.csv"
    path.write_text("month,Cake.Flwo [t/h]\n1,1\n2,1\n")
    with pytest.raises(InputError, match=r"Did you mean 'cake\.flow'") as raised:
        study(line(), path)
    [fault] = raised.value.faults
    assert (fault.code, fault.file, fault.address) == ("unknown_address", str(path), "cake.flwo")
