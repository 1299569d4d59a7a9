"""A design's tables for programs, and its lists for a client."""

from collections.abc import Iterator, Sequence
from math import isnan, nan

from flowsheet.equipment_list import entries_of, equipment_list, number_of, title_of
from flowsheet.lines.common.cases import cases_of, value_in
from flowsheet.lists import (
    DIGITS,
    Cell,
    ClientList,
    Column,
    Row,
    cell,
    filled,
    joined,
    label,
    spaced,
)
from flowsheet.studies.common.study import frozen_table
from flowsheet.studies.designing import aims
from flowsheet.studies.designing.option import Option, solved
from flowsheet.studies.designing.ranking import SURE
from flowsheet.table import System, Table, columns_of
from flowsheet.typography import printed
from properties import dimensions as dim
from properties.dimensions import Dimension
from properties.quantities import in_units

CARTING = "Carting the cake away"
_OVER_THE_RANGE = {
    "evaporation": ("Evaporation", dim.MASS_FLOW),
    "heat": ("Heat", dim.HEAT_FLOW),
    "waste_heat": ("Of that, waste heat", dim.HEAT_FLOW),
    "electricity": ("Electricity", dim.POWER),
    "specific_heat": ("Heat for the water", dim.SPECIFIC_HEAT_USE),
    "specific_electricity": ("Electricity for the water", dim.SPECIFIC_ELECTRICITY),
    "product_dryness": ("Product", dim.DRYNESS),
}


def choices_of(option: Option, system: System) -> str:
    chosen = [f"{spaced(name)}: {value}" for name, value in option.choices.items()]
    return in_units(
        "; ".join([*chosen, *[f"{option.trains} trains"] * (option.trains > 1)]), system
    )


def main_size(option: Option, system: System) -> str:
    result = solved(option)
    return ", ".join(
        f"{number_of(item)} × {printed(item.size, item.dimension, system, DIGITS)} "
        f"{spaced(item.equipment.service).lower()}"
        for item in (entry.item for entry in entries_of(result.state))
        if item.name == item.unit and result.plant.units[item.unit].traits.dries
        if not isnan(item.size)
    )


def ranking_table(options: Sequence[Option], ranked_by: str, currency: str) -> Table:
    """A row for each option, those that are ruled out too."""
    aim = aims.dimension_of(ranked_by, currency)
    capital = aims.in_currency(dim.MONEY, currency)
    columns: dict[str, Dimension | None] = {
        "name": None,
        **{name: aims.dimension_of(name, currency) for name in aims.FIGURES},
        "P10": aim,
        "P90": aim,
        "chance_of_best": dim.FRACTION,
        "tied_with": None,
        "capital": capital,
        "extra_capital": capital,
        "specific_heat": dim.SPECIFIC_HEAT_USE,
        "specific_electricity": dim.SPECIFIC_ELECTRICITY,
        "choices": None,
        "code": None,
        "reason": None,
    }

    def row(option: Option) -> list[object]:
        cells: dict[str, object] = {"name": option.name, "code": option.code or ""}
        cells |= {"reason": option.reason or "", "choices": choices_of(option, "metric")}
        cells |= {"tied_with": " ".join(option.tied_with), "extra_capital": option.extra_capital}
        if result := option.result:
            cells |= {name: aims.value_of(result, name) for name in aims.FIGURES}
            cells |= {n: result.si(f"plant.{n}") for n in ("specific_heat", "specific_electricity")}
            cells |= {"capital": result.si("economics.total_capital")}
        if not option.has_capital:
            cells |= {"capital": nan, aims.ANNUALISED: nan}
        if band := option.bands.get(ranked_by):
            cells |= {"P10": band.low, "P90": band.high, "chance_of_best": option.chance_of_best}
        return [cells.get(name, nan) for name in columns]

    return frozen_table(columns_of(columns, map(row, options)))


def options_list(
    options: Sequence[Option], ranked_by: str, cost: str, baseline: float, system: System
) -> ClientList:
    """Of those that work. Money is in thousands, to keep the columns narrow."""
    currency = next((solved(each).currency for each in options), "")
    thousands = f"k{currency}" if currency else "1,000"

    def shown(value: float, figure: str) -> Cell:
        dimension = aims.FIGURES[figure].dimension
        return cell(value / 1e3 if dimension.is_money else value, dimension, system)

    def column(figure: str, heading: str = "") -> Column:
        words, _, dimension, _ = aims.FIGURES[figure]
        unit = thousands if dimension.is_money else label(dimension, system)
        heading = heading or words[0].upper() + words[1:]
        return Column(heading, unit + "/a" * (figure != aims.LAND), True, 10)

    figures = list(dict.fromkeys((ranked_by, cost, aims.CO2, aims.LAND)))
    columns = {
        "rank": Column("Rank", width=5),
        "name": Column("Line", width=22),
        ranked_by: column(ranked_by),
        "low": column(ranked_by, "P10"),
        "high": column(ranked_by, "P90"),
        "chance": Column("Chance of best", "%", True, 8, short="Best"),
        "capital": Column("Capital", thousands, True, 9),
        "extra": Column("Extra capital", thousands, True, 9),
        **{figure: column(figure) for figure in figures[1:]},
        "heat": Column(
            "Heat for the water", label(dim.SPECIFIC_HEAT_USE, system), True, 9, "nowhere"
        ),
        "power": Column(
            "Electricity for the water",
            label(dim.SPECIFIC_ELECTRICITY, system),
            True,
            10,
            "nowhere",
        ),
        "what": Column("What it is", width=50, on_screen="below"),
    }
    ranks = {option.name: number for number, option in enumerate(options, 1)}

    def cells(option: Option) -> dict[str, Cell]:
        result, band = solved(option), option.bands.get(ranked_by)
        tied = ", ".join(str(ranks[name]) for name in option.tied_with)
        what = [main_size(option, system), choices_of(option, system), tied and f"tied with {tied}"]
        capital = result.si("economics.total_capital") if option.has_capital else nan
        return {
            "rank": str(ranks[option.name]),
            "name": option.name,
            **{figure: shown(aims.value_of(result, figure), figure) for figure in figures},
            "low": shown(band.low, ranked_by) if band else "",
            "high": shown(band.high, ranked_by) if band else "",
            "chance": "" if isnan(option.chance_of_best) else round(100 * option.chance_of_best),
            "capital": shown(capital, cost),
            "extra": shown(option.extra_capital, cost),
            "heat": cell(result.si("plant.specific_heat"), dim.SPECIFIC_HEAT_USE, system),
            "power": cell(
                result.si("plant.specific_electricity"), dim.SPECIFIC_ELECTRICITY, system
            ),
            "what": "; ".join(filter(None, what)),
        }

    rows: list[tuple[str, dict[str, Cell]]] = [("item", cells(option)) for option in options]
    if options and not isnan(baseline):
        what = f"{CARTING} undried, which is the baseline"
        rows.append(("total", {"name": "carting", cost: shown(baseline, cost), "what": what}))
    return ClientList("ranking", "Options", *filled(columns, rows), list(_notes(options, cost)))


def _notes(options: Sequence[Option], cost: str) -> Iterator[str]:
    if any(not isnan(option.extra_capital) for option in options):
        yield "Extra capital is how much dearer to build a line may be than the next, and pay."
    elif cost == aims.OPERATING and len(options) > 1:
        keys = ("economics.annual_net_cost", "economics.annual_capital_cost")
        lacking = [k for a in keys for k in solved(options[0]).missing(a) if "capital" not in k]
        if lacking:
            yield f"The extra capital that each line could justify needs {joined(lacking)}."
    if any(option.bands for option in options):
        yield (
            f"Lines are tied unless one is better in {100 * SURE:.0f} % of plausible plants. "
            "Prices vary only if the brief gives them [spreads]."
        )


def range_table(options: Sequence[Option]) -> Table:
    """Each line on its sizes, in each case that it is sized for."""
    figures = {name: dimension for name, (_, dimension) in _OVER_THE_RANGE.items()}
    rows = [
        (option.name, case, *(value_in(state, f"plant.{name}") for name in figures))
        for option in options
        for case, state in cases_of(solved(option)).items()
    ]
    return frozen_table(columns_of({"name": None, "case": None, **figures}, rows))


def range_list(options: Sequence[Option], system: System) -> ClientList:
    columns = [Column("Case", width=12)]
    columns += (Column(h, label(d, system), True, 12) for h, d in _OVER_THE_RANGE.values())
    rows = []
    for option in options:
        rows.append(Row([option.title], "group"))
        for case, state in cases_of(solved(option)).items():
            values = [(value_in(state, f"plant.{n}"), d) for n, (_, d) in _OVER_THE_RANGE.items()]
            rows.append(Row([spaced(case), *(cell(value, d, system, "–") for value, d in values)]))
    note = "Rates are for each running hour, on the sizes that are bought. A hall runs all year."
    return ClientList("over_the_range", "Over the cake's range", columns, rows, [note])


def ruled_out_list(options: Sequence[Option], system: System) -> ClientList:
    columns = [Column("Line", width=30), Column("Why", width=80)]
    rows = [Row([each.title, in_units(str(each.reason), system)]) for each in options]
    return ClientList("ruled_out", "Ruled out", columns, rows)


def key_equipment(options: Sequence[Option], system: System) -> ClientList:
    headings = ("Item", "No.", "Duty of each", "Size bought", "Unit", "Footprint, in all")
    columns: dict[str, Column] = {}
    rows: list[tuple[str, dict[str, Cell]]] = []
    for option in options:
        entries = [e for e in entries_of(solved(option).state) if e.item.name == e.item.unit]
        whole = equipment_list(entries, system)
        places = {c.heading: n for n, c in enumerate(whole.columns) if c.heading in headings}
        columns |= {heading: whole.columns[n] for heading, n in places.items()}
        rows.append(("group", {"group": option.title}))
        for entry, row in zip(entries, whole.rows, strict=False):
            cells = {heading: row.cells[n] for heading, n in places.items()}
            rows.append(("item", cells | {"Item": title_of(entry.item)}))
    note = "For the whole list, with conveyors, motors and margins: flowsheet equipment CASE."
    ordered = {heading: columns[heading] for heading in headings if heading in columns}
    return ClientList("key_equipment", "Key equipment", *filled(ordered, rows), [note])


def assumptions(options: Sequence[Option], ranked_by: str, system: System) -> ClientList:
    columns = [Column("Input", width=28), Column("Value", width=16), Column("P10 to P90", width=22)]
    rows = [row for option in options for row in _assumed(option, ranked_by, system)]
    note = (
        "All other inputs are the brief's, or the defaults of the unit reference. To list them "
        "with their sources: flowsheet run CASE --inputs."
    )
    columns.append(Column("Why", width=60))
    return ClientList("assumptions", "Assumptions", columns, rows, [note])


def _assumed(option: Option, ranked_by: str, system: System) -> Iterator[Row]:
    def row(name: str, *texts: object) -> Row:
        return Row([name, *(in_units(str(text), system) for text in texts)])

    yield Row([option.title], "group")
    yield row("The line", "", "", f"{option.description} {option.caution}".strip())
    if chosen := choices_of(option, system):
        yield row("Its choices", "", "", f"{chosen}. The best of {option.tried} plants.")
    if (band := option.bands.get(ranked_by)) and band.drivers:
        shares = joined(f"{name} ({100 * share:.0f} %)" for name, share in band.drivers.items())
        yield row("Its band", "", "", f"It comes mostly from {shares}.")
    for address, rule in option.rules.items():
        yield row(address, rule.value, " to ".join(map(str, rule.spread or ())), rule.why)
