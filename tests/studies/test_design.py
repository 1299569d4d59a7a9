"""The design study, on few and quick lines. tests/briefs/ tries the whole library."""

import json
from math import isnan

import openpyxl
import pytest

import flowsheet
from flowsheet import InputError
from flowsheet.lines import Brief, Line, Rule, RuledOut, library
from flowsheet.studies import design
from tests.briefs.seeded import PRICES, weather
from tests.cli.commands import ROOT, command, python, strict_json
from tests.samples import full_only
from tests.studies.years import synthetic_weather
from units import ContactDryer, ElectricBoiler
from units.framework.equipment import Equipment

pytestmark = pytest.mark.usefixtures("one_core")

EXAMPLE = ROOT / "examples" / "briefs" / "brief.toml"
QUICK = ["steam_paddle", "vapour_recompression", "direct_fired_drum"]
WATER = 3000 * (1 / 0.25 - 1 / 0.90)  # t a year


def brief_with(**tables):
    usual = {
        "cake": {
            "solids_flow": "3000 tDS/a",
            "dryness": "25 %DS",
            "dryness_range": ["22 %", "27 %"],
        },
        "product": {"dryness": "90 %DS"},
        "site": {"fuel": "natural_gas"},
        "plant": {"operating_hours": "7500 h"},
        "economics": {**PRICES, "interest": "5 %", "life": "10 a", "maintenance": "2 %"},
    }
    return Brief("Works", **{n: usual.get(n, {}) | tables.get(n, {}) for n in usual | tables})


def electric(called, efficiency, spread=None, **more):
    """A line whose cost is known in closed form: it goes with 1 / efficiency."""

    class Electric(Line):
        name = called

        def draw(self, draft):
            dryness = f"{100 * draft.brief.product_dryness} %DS"
            rate = "15 kg/m2/h"
            draft.add("dryer", ContactDryer, outlet_dryness=dryness, evaporation_rate=rate, **more)
            draft.add("boiler", ElectricBoiler, efficiency=Rule(efficiency, "made up", spread))
            draft.connect("cake.out -> dryer.feed", "dryer.heat -> boiler.demand")

    return Electric


def only(line, brief, **words):
    return design(brief, lines=[line], bands=False, **words).options[0]


@pytest.fixture(scope="module")
def found(tmp_path_factory):
    out = tmp_path_factory.mktemp("lines")
    brief = brief_with(economics={"cake_disposal_price": "110 EUR/t"})
    return design(brief, lines=[*QUICK, "solar_hall"], out=out, workers=1)


def test_the_library_holds_each_kind_of_line():
    assert len({line.name for line in library()}) == 9
    assert all(line.title and line.description() for line in library())


def test_each_case_runs_alone_to_the_same_numbers(found):
    options = found.to_dict()["options"]
    assert [option["works"] for option in options] == [True, True, True, False]
    for option in options[:3]:
        assert strict_json(command("run", option["case"], "--json"))["values"] == option["values"]
    assert (options[3]["case"], options[3]["code"]) == (None, "weather")


def test_the_cases_still_find_the_weather_when_the_project_is_moved(tmp_path):
    project = tmp_path / "project"
    project.mkdir()
    file = synthetic_weather(project)
    option = only("steam_paddle", brief_with(weather={"file": file}), out=project / "lines")
    moved = project.rename(tmp_path / "moved")
    plant = flowsheet.load(moved / "lines" / option.case.name)
    assert plant.files == (moved / file.name,)
    assert plant.solve().si("dryer.area") == pytest.approx(option.result.si("dryer.area"))


def test_every_line_evaporates_the_briefs_water_and_is_sized_for_the_wettest(found):
    for option in found.options[:3]:
        result = option.result
        assert result.si("plant.evaporation") * 7500 * 3.6 == pytest.approx(WATER, rel=1e-6)
        ends = result.state.sizing.cases
        assert ends["wet"].records["cake"].values["dryness"] == pytest.approx(0.22)
    paddle = next(option for option in found.options if option.name == "steam_paddle")
    wet = paddle.plant.in_scenario("wet")
    wet.unspecify("dryer.product.dryness")
    wet.specify("dryer.product.dryness", "90 %DS", vary="dryer.area")
    assert paddle.result.si("dryer.area") == pytest.approx(1.1 * wet.solve().si("dryer.area"))


def test_the_ranking_and_the_extra_capital_follow_the_costs(found):
    costs = [option.result.si("economics.annual_operating_cost") for option in found.options[:3]]
    assert (found.ranked_by, costs) == ("operating_cost", sorted(costs))
    annuity = 0.05 / (1 - 1.05**-10)
    assert found.best.extra_capital == pytest.approx((costs[1] - costs[0]) / (annuity + 0.02))
    assert isnan(found.options[2].extra_capital)
    assert found.baseline == pytest.approx(3000 / 0.25 * 110)
    assert sum(option.chance_of_best for option in found.options[:3]) == pytest.approx(1)


@full_only
def test_a_band_agrees_with_the_full_study_of_the_case(found):
    paddle = next(option for option in found.options if option.name == "steam_paddle")
    plant = paddle.plant.copy()
    plant.site.set(size_for=None)
    full = flowsheet.studies.bands(plant, get="plant.footprint").bands["plant.footprint"]
    ours = paddle.bands["land"]
    assert ours.low / ours.value == pytest.approx(full.low / full.value, rel=0.05)
    assert ours.high / ours.value == pytest.approx(full.high / full.value, rel=0.05)


def test_lines_that_differ_little_are_tied_and_others_are_not():
    lines = [electric("a", "99 %"), electric("b", "98 %"), electric("c", "50 %")]
    a, b, c = design(brief_with(), lines=lines).options
    assert (a.tied_with, b.tied_with, c.tied_with) == (("b",), ("a",), ())
    # Each errs by a factor of 1.1 at its P90, so a gain of 1 % is 0.097 standard deviations.
    assert (a.chance_of_best, c.chance_of_best) == pytest.approx((0.538, 0), abs=0.02)


def test_a_price_that_is_not_sure_widens_the_band_but_not_the_tie():
    lines = [electric("a", "99 %"), electric("c", "70 %")]
    spreads = {"economics.electricity_price": ["0.10 EUR/kWh", "0.40 EUR/kWh"]}
    sure, unsure = (
        design(b, lines=lines).best for b in (brief_with(), brief_with(spreads=spreads))
    )
    assert unsure.bands["operating_cost"].high > 1.6 * sure.bands["operating_cost"].high
    assert next(iter(unsure.bands["operating_cost"].drivers)) == "economics.electricity_price"
    assert unsure.tied_with == ()


def test_capital_turns_the_order_round_only_if_all_of_it_is_known():
    lines = [electric("a", "99 %"), electric("b", "90 %")]
    sums = {"a": {"capital": "9 MEUR"}, "b": {"capital": "1 MEUR"}}
    both = design(brief_with(lines=sums, economics={"capital": "1 MEUR"}), lines=lines, bands=False)
    assert (both.ranked_by, both.best.name) == ("annualised_cost", "b")
    assert both.best.result.si("economics.total_capital") == 2e6
    one = design(brief_with(lines={"a": sums["a"]}), lines=lines, bands=False)
    assert (one.ranked_by, one.best.name) == ("operating_cost", "a")
    assert "capital_unused" in [warning.code for warning in one.warnings]


def test_a_quote_for_the_dryers_makes_the_capital_known():
    quote = {"ContactDryer": {"price": "1 MEUR", "at_size": "100 m2", "exponent": 0.6}}
    found = design(brief_with(equipment=quote), lines=[electric("a", "99 %")], bands=False)
    area = 3000 * (1 / 0.22 - 1 / 0.9) / 7.5 / 15
    assert found.ranked_by == "annualised_cost"
    assert found.best.result.si("economics.total_capital") == pytest.approx(
        1e6 * (area / 100) ** 0.6
    )


def test_another_aim_gives_another_order():
    lines = ["steam_paddle", electric("electric", "99 %")]
    clean = brief_with(economics={"electricity_emission_factor": "10 g CO2/kWh"})
    assert design(clean, lines=lines, bands=False).best.name == "steam_paddle"
    assert design(clean, lines=lines, bands=False, aim="CO2").best.name == "electric"


def test_without_prices_it_ranks_by_energy_and_says_so():
    brief = Brief(cake={"flow": "48 t/d", "dryness": "25 %DS"}, product={"dryness": "90 %DS"})
    found = design(brief, lines=[electric("a", "99 %")], bands=False)
    assert found.ranked_by == "energy"
    assert [w.code for w in found.warnings] == ["missing_price", "assumed", "assumed", "reading"]
    with pytest.raises(InputError, match=r"economics\.electricity_price"):
        design(brief, aim="cost")


HOT = {"capacity": "300 kW", "supply_temperature": "200 °C"}


@pytest.mark.parametrize(
    ("line", "tables", "code", "words"),
    [
        ("direct_fired_drum", {"site": {"fuel": "none"}}, "fuel", "no fuel"),
        ("belt", {"site": {"fuel": "none"}}, "fuel", "neither fuel nor waste heat"),
        ("direct_fired_drum", {"product": {"dryness": "50 %DS"}}, "product", "75 %DS"),
        ("direct_fired_drum", {"site": {"land": "50 m2"}}, "land", "50 m²"),
        ("steam_paddle", {"site": {"fuel": "none"}, "waste_heat": HOT}, "heat_capacity", "300 kW"),
        (
            "steam_paddle",
            {"site": {"fuel": "none"}, "waste_heat": {"supply_temperature": "90 °C"}},
            "heat_temperature",
            "150 °C",
        ),
        (
            "belt",
            {
                "site": {"fuel": "none"},
                "waste_heat": {"supply_temperature": "50 °C"},
                "weather": weather("tropical"),
            },
            "heat_temperature",
            "too humid",
        ),
    ],
)
def test_a_line_that_is_ruled_out_says_why(line, tables, code, words):
    option = only(line, brief_with(**tables))
    assert (option.works, option.code) == (False, code)
    assert words in option.reason


def test_a_large_load_takes_the_fewest_trains_that_can_be_built():
    option = only("vapour_recompression", brief_with(cake={"solids_flow": "30000 tDS/a"}))
    area = option.result.si("dryer.area") * (1 / 0.22 - 1 / 0.9) / (1 / 0.25 - 1 / 0.9)
    assert option.trains == option.result.si("line.running") > 3
    assert 400 * (1 - 1.2 / option.trains) < area < 400


def test_a_hall_takes_the_years_tonnage_on_a_floor_with_a_tenth_to_spare():
    cake = {"solids_flow": "400 kg/h", "dryness_range": ["22 %", "25 %"]}
    brief = brief_with(cake=cake, product={"dryness": "70 %DS"}, weather=weather("mediterranean"))
    option = only("solar_hall", brief)
    assert option.result.si("cake.solids_flow") * 3600 * 8760 == pytest.approx(400 * 7500)
    wet = option.plant.in_scenario("wet")
    for share, is_enough in ((1 / 1.095, True), (1 / 1.14, False)):
        wet.set("hall.area", share * option.result["hall.area"])
        assert (wet.solve().si("hall.worst_month_dryness") > 0.699) == is_enough


def test_the_search_finds_a_way_out_that_takes_two_changes():
    class Narrow(electric("narrow", "99 %")):
        def choices(self, brief):
            return {"one": ["a", "b"], "other": ["c", "d"]}

        def draw(self, draft, one, other):
            if (one, other) != ("b", "d"):
                raise RuledOut("product", "Made up.")
            super().draw(draft)

    assert only(Narrow, brief_with()).choices == {"one": "b", "other": "d"}


def test_a_failed_solve_is_not_passed_off_as_a_verdict():
    found = design(brief_with(), lines=[electric("cold", "99 %", wall_temperature="60 °C")])
    assert (found.options[0].code, found.failure.reason) == ("no_solution", "not_converged")
    assert "failed_choices" in [warning.code for warning in found.warnings]


def offer(area):
    plant = flowsheet.load(ROOT / "examples" / "paddle_line.toml")
    plant.unspecify("dryer.product.dryness")
    plant.set("dryer.area", area)
    between = ["0.5 barg", "9 barg"]
    plant.specify("dryer.product.dryness", "90 %DS", vary="dryer.steam_pressure", between=between)
    plant.economics.set(heat_price="50 EUR/MWh", electricity_price="0.01 EUR/kWh")
    return plant


def test_an_offer_is_rated_on_the_briefs_cake_and_prices(tmp_path):
    cases = {"large": offer("130 m2"), "small": offer("100 m2")}
    large, small = design(brief_with(), lines=[], cases=cases, bands=False, out=tmp_path).options
    assert large.result.si("plant.evaporation") * 7500 * 3.6 == pytest.approx(WATER, rel=1e-6)
    assert large.result["economics.electricity_price"].magnitude == pytest.approx(0.20)
    assert "economics.electricity_price" in large.warnings[0].message
    assert "# Size a steam-heated" in large.case.read_text(encoding="utf-8")
    assert (small.code, "scenarios.wet" in small.reason) == ("cannot_run", True)
    assert cases["large"].units["cake"].given()["flow"] == "2.5 t/h"


def test_an_offer_that_lacks_a_price_is_not_ranked_quietly():
    plant = offer("130 m2")
    plant.economics.set(heat_price=None)
    found = design(brief_with(), lines=[electric("a", "50 %")], cases={"x": plant}, bands=False)
    (warning,) = [warning for warning in found.warnings if warning.code == "not_ranked"]
    assert (found.best.name, "economics.heat_price" in warning.message) == ("a", True)


@pytest.mark.parametrize(
    ("typed", "total", "is_known"),
    [("1 MEUR", 1e6, False), ("3 MEUR", 3e6, True), ("0.5 MEUR", 1.5e6, True)],
)
def test_a_case_counts_the_capital_that_all_share_once(typed, total, is_known):
    brief = brief_with(economics={"capital": "1 MEUR"})
    plant = only(electric("a", "99 %"), brief).plant
    plant.economics.set(capital=typed)
    own = design(brief, lines=[], cases={"x": plant}, bands=False).best
    assert (own.result.si("economics.total_capital"), own.has_capital) == (total, is_known)
    assert [warning.code for warning in own.warnings] == ["assumed"] * is_known


def test_a_written_case_is_ranked_again_with_its_own_scenarios():
    class Fouled(electric("a", "99 %")):
        def draw(self, draft):
            super().draw(draft)
            draft.add_scenario("fouled", "made up", {"dryer.evaporation_rate": "10 kg/m2/h"})

    line = only(Fouled, brief_with())
    again = design(brief_with(), lines=[], cases={"x": line.plant}, bands=False).best
    assert again.result.si("plant.footprint") == pytest.approx(line.result.si("plant.footprint"))
    assert again.warnings == ()
    wider = brief_with(cake={"dryness_range": ["20 %", "27 %"]})
    again = design(wider, lines=[], cases={"x": line.plant}, bands=False).best
    assert list(again.plant.scenarios) == ["wet", "dry"]


def test_a_case_is_drawn_with_the_briefs_spreads_in_place_of_its_own():
    price, line = "economics.electricity_price", electric("a", "99 %")
    plant = only(line, brief_with()).plant
    plant.set(price, "0.5 EUR/kWh")
    plant.set_spread(price, ["0.45 EUR/kWh", "0.6 EUR/kWh"])
    for spreads in ({}, {price: ["0.1 EUR/kWh", "0.4 EUR/kWh"], "cake.dryness": ["23 %", "26 %"]}):
        options = design(brief_with(spreads=spreads), lines=[line], cases={"x": plant}).options
        one, other = (option.bands["operating_cost"][:3] for option in options)
        assert one == pytest.approx(other, rel=0.01)


def test_a_case_burns_the_sites_fuel(found):
    on_gas = next(option for option in found.options if option.name == "direct_fired_drum")
    brief = brief_with(site={"fuel": "fuel_oil"})
    own = design(brief, lines=[], cases={"x": on_gas.plant}, bands=False).best
    assert own.plant.units["burner"].typed("fuel") == "fuel_oil"
    assert "burner.fuel" in own.warnings[0].message


def test_a_case_with_no_known_floor_does_not_fit_the_land_quietly():
    class Offered(ContactDryer, equipment=Equipment(service="Dryer", letter="D", size="area")):
        """It declares no footprint."""

    plant = only(electric("a", "99 %"), brief_with()).plant
    plant.replace("dryer", Offered("dryer", **plant.units["dryer"].given()))
    own = design(brief_with(site={"land": "9 m2"}), lines=[], cases={"x": plant}, bands=False).best
    (warning,) = own.warnings
    assert (warning.code, "equipment.dryer.footprint" in warning.message) == ("land_at_risk", True)


def test_the_saving_against_carting_is_net_of_the_other_yearly_costs():
    money = {"cake_disposal_price": "250 EUR/t", "other_annual_cost": "5 MEUR/a"}
    found = design(brief_with(economics=money), lines=[electric("a", "99 %")], bands=False)
    assert found.best.result.si("economics.annual_net_cost") < found.baseline
    assert "Carting the cake away is cheaper" in " ".join(found.conclusion("metric"))


def test_an_edited_case_is_never_replaced_and_a_stale_one_goes(tmp_path):
    lines, path = [electric("a", "99 %")], tmp_path / "a.toml"
    for _ in range(2):
        design(brief_with(), lines=lines, bands=False, out=tmp_path)
    assert [file.name for file in tmp_path.iterdir()] == ["a.toml"]
    path.write_text(mine := path.read_text("utf-8").replace("99 %", "95 %"), encoding="utf-8")
    assert only(lines[0], brief_with(), out=tmp_path).case == tmp_path / "a_2.toml"
    only(lines[0], brief_with(site={"land": "1 m2"}), out=tmp_path)
    assert [file.name for file in tmp_path.iterdir()] == ["a.toml"]
    assert path.read_text(encoding="utf-8") == mine


def test_one_report_holds_the_options_the_chart_and_each_line(found, tmp_path):
    found.report(tmp_path / "r.html", system="us")
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert page.count('aria-label="Process flow diagram:') == 3
    for words in ("against fossil CO₂", "Key equipment", "Ruled out", "dryer.heat_loss", "ft²"):
        assert words in page
    found.report(tmp_path / "r.xlsx")
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    assert [len(book[name]._images) for name in ("Charts", "Diagrams")] == [1, 3]
    first = next(book["Ranking"].iter_rows(min_row=3, values_only=True))
    cost = found.best.result.si("economics.annual_net_cost")
    assert first[1:3] == (found.best.name, pytest.approx(cost / 1e3))
    assert {"Key equipment", "Assumptions", "Over the range"} <= set(book.sheetnames)


def test_if_no_line_works_the_command_says_why_of_each(tmp_path):
    flags = ["--line", "direct_fired_drum", "--set", "site.fuel=none"]
    outcome = command("design", EXAMPLE, *flags, "--report", tmp_path / "r.html")
    assert (outcome.status, "site has no fuel" in outcome.out) == (3, True)
    assert "site has no fuel" in (tmp_path / "r.html").read_text(encoding="utf-8")
    printed = json.loads(command("design", EXAMPLE, *flags, "--json").out)
    assert printed["error"]["faults"][0]["code"] == "no_line"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ({"lines": "blet"}, "Did you mean 'belt'"),
        ({"lines": []}, "nothing to rank"),
        ({"lines": [electric("../up", "99 %")]}, "cannot name"),
        ({"lines": ["belt", electric("Belt", "99 %")]}, "Two options"),
        ({"aim": "money"}, "not an aim"),
        ({"cases": ["offer.toml"]}, "no plants with names"),
        ({"out": EXAMPLE}, "no folder"),
    ],
)
def test_a_bad_argument_is_refused_before_any_line_is_drawn(words, message):
    with pytest.raises(InputError, match=message):
        design(brief_with(), **words)


PLUGIN = '''
from flowsheet.lines import Line
from units import ContactDryer, ElectricBoiler

class Disc(ContactDryer):
    """A dryer of my own."""

class Mine(Line):
    """Made up."""
    name = "mine"

    def draw(self, draft):
        draft.add("dryer", Disc, outlet_dryness="85 %DS")
        draft.add("boiler", ElectricBoiler)
        draft.connect("cake.out -> dryer.feed", "dryer.heat -> boiler.demand")
'''


def test_a_plugins_line_is_designed_in_other_processes(tmp_path):
    (tmp_path / "mine.py").write_text(PLUGIN, encoding="utf-8")
    flags = ["--plugin", "mine.py", "--line", "mine", "--line", "direct_fired_drum", "--no-bands"]
    run = ["-m", "flowsheet", "design", EXAMPLE, *flags, "--workers", "2", "--json", "--out", "o"]
    options = strict_json(python(*run, folder=tmp_path))["options"]
    assert [option["name"] for option in options] == ["direct_fired_drum", "mine"]
    assert 'type = "Disc"' in (tmp_path / "o" / "mine.toml").read_text(encoding="utf-8")


def test_a_slip_in_a_line_names_its_place():
    class Slip(Line):
        name = "slip"

        def draw(self, draft):
            draft.add("dryer", ContactDryer, area=1 / 0)

    with pytest.raises(InputError) as refusal:
        design(brief_with(), lines=[Slip])
    assert (refusal.value.faults[0].code, refusal.value.faults[0].file) == ("bad_plugin", __file__)
