"""The answer of a design: the options, the best first."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import isfinite, isnan, nan
from pathlib import Path
from typing import Any

from flowsheet.case.brief import Brief
from flowsheet.charts import Chart
from flowsheet.lists import DIGITS, ClientList, joined
from flowsheet.plant import Plant
from flowsheet.result import Result
from flowsheet.studies.common.study import Study
from flowsheet.studies.designing import aims, chart, lists
from flowsheet.studies.designing.option import Option, solved
from flowsheet.summary import Block, Listing
from flowsheet.table import System, Table, value_json
from flowsheet.typography import printed
from properties import dimensions as dim
from properties.dimensions import Dimension
from properties.quantities import in_units


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Design(Study):
    """What `design` returns. Its `plant` is that of the best option.

    Attributes:
        brief: A copy of the brief.
        options: Each `Option` that works, the best first, and then those that are ruled out.
        aim: "cost", "co2", "energy" or "land".
        ranked_by: The key of the aim's figure in each option's `bands`.
        cost: "annualised_cost" if the capital of all that work is known, else "operating_cost".
    """

    study = "design"
    kind = "Design study"
    solves_are = "choices"
    main_table = "ranking"
    drawn_note = "These are the inputs of the line that ranks first."

    brief: Brief
    options: tuple[Option, ...]
    aim: str
    ranked_by: str
    cost: str

    @property
    def best(self) -> Option | None:
        """The option that ranks first, or None if none works."""
        return self.options[0] if self.options[0].works else None

    @property
    def baseline(self) -> float:
        """The yearly cost of carting the cake away undried; NaN if the brief has no such price."""
        brief, given = self.brief, self.brief.given.economics.in_effect()
        if given["cake_disposal_price"] is None:
            return (
                nan if given["cost_without_plant"] is None else float(given["cost_without_plant"])
            )
        cake = brief.solids_flow * brief.operating_time / brief.dryness
        return float(given["cake_disposal_price"] * cake)

    @property
    def _working(self) -> list[Option]:
        return [option for option in self.options if option.works]

    @property
    def _currency(self) -> str:
        return self.brief.given.currency or self.plant.currency

    def _dimension(self, figure: str) -> Dimension:
        return aims.dimension_of(figure, self._currency)

    @property
    def title(self) -> str:
        """The first line of its summary."""
        return self.brief.name

    @property
    def status(self) -> str:
        """What every report shows first if no line works."""
        return "" if self.best else "No line meets the brief."

    @property
    def tables(self) -> Mapping[str, Table]:
        """`ranking`, with a row for each option, and `over_the_range`."""
        ranking = lists.ranking_table(self.options, self.ranked_by, self._currency)
        return {"ranking": ranking, "over_the_range": lists.range_table(self._working)}

    @property
    def table_titles(self) -> Mapping[str, str]:
        """The HTML report needs no table of settings."""
        return {"settings": ""}

    @property
    def drawn(self) -> Plant | Result:
        """The solution of the best option."""
        return self.options[0].result or self.plant

    @property
    def other_cases(self) -> Mapping[str, Result | None]:
        """The result of each option that works."""
        return {option.name: option.result for option in self._working}

    @property
    def diagrams(self) -> Mapping[str, Result]:
        """The result of each option that works, by its title."""
        return {f"{n}. {each.title}": solved(each) for n, each in enumerate(self._working, 1)}

    def source(self, folder: Path) -> tuple[str, str]:
        """The brief, which a report embeds.

        Args:
            folder: The folder from which its paths start.
        """
        return "brief", self.brief.text(folder)

    def details(self, system: System) -> dict[str, Any]:
        """Its own keys of the JSON object.

        Args:
            system: The units: "metric" or "us".
        """
        carting = value_json(self.baseline, self._dimension(aims.OPERATING), system)
        return {
            "name": self.brief.name,
            **self.settings,
            "baseline": {"name": "carting", "cost": carting},
            "options": [self._as_json(option, system) for option in self.options],
        }

    @property
    def settings(self) -> dict[str, Any]:
        """What a report says beside the tables."""
        return {"aim": self.aim, "ranked_by": self.ranked_by}

    def _as_json(self, option: Option, system: System) -> dict[str, Any]:
        def band(name: str) -> dict[str, Any]:
            value, low, high, dimension, drivers = option.bands[name]
            ends = {"low": low, "high": high}
            shown = {key: value_json(v, dimension, system)["value"] for key, v in ends.items()}
            return {**value_json(value, dimension, system), **shown, "drivers": list(drivers)}

        def number(value: float) -> float | None:
            return value if isfinite(value) else None

        return {
            "name": option.name,
            "title": option.title,
            "case": option.case and str(option.case),
            "works": option.works,
            "code": option.code,
            "reason": option.reason and in_units(option.reason, system),
            "choices": dict(option.choices),
            "bands": {name: band(name) for name in option.bands},
            "chance_of_best": number(option.chance_of_best),
            "tied_with": list(option.tied_with),
            "extra_capital": number(option.extra_capital),
            "values": option.result.to_dict(system)["values"] if option.result else {},
            "warnings": [warning.in_units(system)._asdict() for warning in option.warnings],
        }

    def sentences(self, system: System) -> Iterator[str]:
        """What was asked, and what the lines are ranked by.

        Args:
            system: The units: "metric" or "us".
        """
        brief = self.brief
        solids = printed(brief.solids_flow * brief.operating_time, dim.TONNAGE, system)
        usual, wettest, driest, product = (
            printed(each, dim.DRYNESS, system)
            for each in (brief.dryness, brief.wettest, brief.driest, brief.product_dryness)
        )
        sized = f", sized for {wettest} and checked up to {driest}" * (wettest != driest)
        yield (
            f"{solids} of dry solids a year, from {usual} to {product}{sized}. "
            f"{len(self._working)} of {len(self.options)} options meet the brief"
            + f", ranked by {aims.FIGURES[self.ranked_by].label}" * bool(self.best)
            + "."
        )

    def lists(self, system: System) -> Iterator[ClientList]:
        """The options, those ruled out, the cake's range, key equipment and assumptions.

        Args:
            system: The units: "metric" or "us".
        """
        yield self._options_list(system)
        yield lists.ruled_out_list([each for each in self.options if not each.works], system)
        yield lists.range_list(self._working, system)
        yield lists.key_equipment(self._working, system)
        yield lists.assumptions(self._working, self.ranked_by, system)

    def summary(self, system: System) -> Iterator[Block]:
        """The blocks that the terminal shows.

        Args:
            system: The units: "metric" or "us".
        """
        if self.best:
            yield Block("", self._options_list(system))
        out = [(o.name, in_units(o.reason, system)) for o in self.options if o.reason]
        yield Block("Ruled out", Listing(out))

    def _options_list(self, system: System) -> ClientList:
        return lists.options_list(self._working, self.ranked_by, self.cost, self.baseline, system)

    def conclusion(self, system: System) -> Iterator[str]:
        """Which line comes first, how sure that is, and whether it pays.

        Args:
            system: The units: "metric" or "us".
        """
        if (best := self.best) is None:
            return
        what = aims.FIGURES[self.ranked_by].label
        sentence = f"{best.title} ({best.name}) has the least {what}"
        if not isnan(best.chance_of_best) and len(self._working) > 1:
            sentence += (
                f", and comes first in {100 * best.chance_of_best:.0f} % of plausible plants"
            )
        yield f"{sentence}. {best.caution}".strip()
        if best.tied_with:
            others = joined(best.tied_with)
            yield f"{best.name} cannot be told apart from {others}: choose on other grounds."
        if self.aim == aims.COST and self.cost == aims.OPERATING and len(self._working) > 1:
            worth = self._money(best.extra_capital, yearly=False)
            yield (
                "Capital is not counted, and may turn the order round."
                if isnan(best.extra_capital)
                else f"Capital is not counted. {best.name} stays ahead of {self.options[1].name} "
                f"if it costs at most {worth} more to build."
            )
        yield from self._against_carting(best)

    def _against_carting(self, best: Option) -> Iterator[str]:
        saving = self.baseline - aims.value_of(solved(best), self.cost)
        if self.cost == aims.OPERATING:  # the annualised cost holds it already
            saving -= solved(best).plant.economics.in_effect()["other_annual_cost"] or 0.0
        if isnan(self.baseline):
            yield "To weigh it against carting the cake away, give economics.cake_disposal_price."
        elif saving <= 0.0:
            before = ", even before its capital" * (self.cost == aims.OPERATING)
            yield f"{lists.CARTING} is cheaper by {self._money(-saving)}{before}."
        elif not isnan(saving):
            sentence = f"{best.name} saves {self._money(saving)} against carting the cake"
            worth = saving / aims.yearly_share(self.brief)
            if self.cost == aims.OPERATING and isfinite(worth):
                sentence += f", which repays up to {self._money(worth, False)} of capital"
            yield f"{sentence}."

    def _money(self, value: float, yearly: bool = True) -> str:
        return f"{float(f'{value:.{DIGITS}g}'):,.0f} {self._currency}".strip() + " a year" * yearly

    @property
    def footnote(self) -> str:
        """How far to trust the numbers."""
        return (
            "The lines follow design rules, and are not validated against plant measurements. "
            "Staff, silos, conveyors, odour treatment and treating the condensate are not counted. "
            "Use this to choose whom to ask for an offer."
        )

    def charts(self, system: System) -> Iterator[Chart]:
        """Cost against CO₂, as far as the brief has the prices and factors.

        Args:
            system: The units: "metric" or "us".
        """
        yield from chart.cost_against_carbon(self._working, self.cost, self.baseline, system)
