import codecs
import tomllib
from pathlib import Path

import numpy as np
import pint
import pytest
from pytest import approx

import flowsheet
from flowsheet import InputError
from flowsheet.case.writer import case_text
from tests.plants import CASES, cake, wired
from units import Splitter, SteamFeed

FROZEN = Path(__file__).with_name("format_1.toml")
TEXT = FROZEN.read_text(encoding="utf-8")
WINDOWS = TEXT.replace("\n", "\r\n")


def test_format_1_keeps_its_meaning():
    result = flowsheet.load(FROZEN).solve()
    solids = 2500 * 0.25
    recycle = (0.7 * 2500 - solids) / (0.9 - 0.7)
    assert result.name == "Kläranlage Süd"
    assert result.tears == ("split.branch",)
    assert result["plant.pressure"].m_as("Pa") == approx(95461, abs=1)  # ISO 2533
    assert result["cake.out.temperature"].m_as("degC") == approx(15)
    assert result["Trockner 1.heat_loss"].m_as("kW") == approx(12.5)
    assert result["split.rest.flow"].m_as("kg/h") == approx(solids / 0.9)
    assert result["split.branch.flow"].m_as("kg/h") == approx(recycle)


@pytest.mark.parametrize("path", [FROZEN, *sorted(CASES.glob("*.toml"))], ids=lambda p: p.stem)
def test_a_saved_case_holds_the_same_data_and_gives_the_same_bits(path, tmp_path):
    first, second, plant = tmp_path / "1.toml", tmp_path / "2.toml", flowsheet.load(path)
    expected = plant.solve().to_dict()
    plant.save(first)
    flowsheet.load(first).save(second)
    assert tomllib.loads(first.read_text("utf-8")) == tomllib.loads(path.read_text("utf-8"))
    assert first.read_bytes() == second.read_bytes()
    assert flowsheet.load(second).solve().to_dict() == expected


def test_a_plant_from_python_comes_back_exactly(tmp_path):
    quantity = pint.UnitRegistry().Quantity
    feed = cake(
        'ä "[b]" #1',
        flow=quantity(1 / 3, "lb/min"),
        dryness=np.float64(0.1) + 0.2,
        temperature=quantity(200 / 3, "degF"),
    )
    steam = SteamFeed("steam", flow="1 t/h", pressure="5 barg")
    plant = wired([feed, Splitter("split"), steam], f"{feed.name}.out -> split.inlet")
    plant.specify("split.branch.flow", quantity(1 / 7, "lb/min"), vary="split.fraction")
    plant.save(tmp_path / "a.toml")
    assert flowsheet.load(tmp_path / "a.toml").solve().to_dict() == plant.solve().to_dict()


@pytest.mark.parametrize("name", ["a->b", "a = b", " a", "a\\b", "connections", "type"])
def test_an_odd_name_is_refused_at_once_or_comes_back(name, tmp_path):
    try:
        feed, split = cake(name), Splitter("split", fraction=0.5)
        plant = flowsheet.Flowsheet()
        plant.connect(feed.out, split.inlet)
    except InputError as error:
        assert "name" in str(error)
        return
    plant.save(tmp_path / "a.toml")
    assert list(flowsheet.load(tmp_path / "a.toml").graph.edges) == list(plant.graph.edges)


@pytest.mark.parametrize(
    "data",
    [
        pytest.param(WINDOWS.encode(), id="CRLF"),
        pytest.param(codecs.BOM_UTF8 + WINDOWS.encode(), id="BOM"),
        pytest.param(WINDOWS.encode("cp1252"), id="cp1252"),
        pytest.param(WINDOWS.encode("utf-16"), id="UTF-16"),
        pytest.param(TEXT.encode().replace("°F".encode(), b"\xb0F"), id="mixed"),
    ],
)
def test_windows_files_read_as_the_clean_one(data, tmp_path):
    path = tmp_path / "a.toml"
    path.write_bytes(data)
    plant = flowsheet.load(path)
    assert tomllib.loads(case_text(plant, tmp_path)) == tomllib.loads(TEXT)
    plant.save(path)
    assert path.read_bytes() == data
