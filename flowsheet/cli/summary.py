"""A solved plant on one screen, led by what an engineer looks for first."""

from collections import Counter
from collections.abc import Iterator, Sequence
from math import isnan, nan

from flowsheet.cli.columns import INDENT, listing, paragraph
from flowsheet.cli.details import table_lines
from flowsheet.cli.terminal import Heading
from flowsheet.core.consumption import products
from flowsheet.core.records import Record
from flowsheet.core.result import Result
from flowsheet.core.review import PlantWarning
from flowsheet.core.table import System
from flowsheet.core.wiring import End
from properties import dimensions as dim
from properties.quantities import format_value
from properties.streams import Sludge, Stream
from units.base import Series

# So that a plant of any size fits a screen.
_MOST_STREAMS, _MOST_SIZED, _MOST_UNITS, _MOST_WARNINGS = 2, 4, 6, 4

_UNIT_COLUMNS = {
    "duty": dim.HEAT_FLOW,
    "power": dim.POWER,
    "evaporation": dim.MASS_FLOW,
    "steam_flow": dim.MASS_FLOW,
    "area": dim.AREA,
}


_ENERGIES = {
    "heat": "Heat",
    "recovered_heat": "Recovered heat",
    "fuel_lhv": "Fuel (LHV)",
    "electricity": "Electricity",
}


def needs(result: Result, address: str) -> str:
    """Why a figure is undefined, if it is for want of a key."""
    missing = result.missing(address)
    return f"needs {', '.join(missing)}" if missing else ""


class Summary:
    def __init__(self, result: Result, system: System) -> None:
        self.result, self.system = result, system

    def lines(self, warnings: Sequence[PlantWarning]) -> Iterator[str]:
        yield from map(Heading, paragraph(self.result.name))
        for block in (self._figures(), self._sized(), self._units(), _warnings(warnings)):
            lines = list(block)
            yield from ["", *lines] if lines else ()
        yield from ("", *self._assumptions(), *self._closure())

    def _shown(self, address: str) -> str:
        dimension = self.result._description.address(address).dimension
        assert dimension is not None
        return format_value(self.result.si(address), dimension, self.system)

    def _figures(self) -> Iterator[str]:
        state = self.result._state
        rows = [
            ("Evaporation", self._shown("plant.evaporation"), ""),
            *self._sludge("Product", list(products(state).items())),
            *self._sludge("Feed", list(state.feeds())),
        ]
        for name, label in _ENERGIES.items():
            if name in ("heat", "electricity") or self.result.si(f"plant.{name}") > 0:
                specific = f"plant.specific_{name}"
                per_water = f"{self._shown(specific)} of water evaporated"
                undefined = isnan(self.result.si(specific))
                rows.append((label, self._shown(f"plant.{name}"), "" if undefined else per_water))
        return listing([*rows, *self._money()])

    def _money(self) -> Iterator[tuple[str, str, str]]:
        """Only what the user has begun to give keys for."""
        result = self.result
        given = result._description.sections["economics"].given()
        yearly = "annual_" if result.si("plant.operating_hours") > 0 else ""
        rows = []
        if any("price" in key for key in given):
            # Without a price for disposal, the cost of energy is still worth having.
            if "disposal_price" in given:
                rows.append(("Operating cost", f"{yearly}operating_cost", "cost_per_dry_solids"))
            else:
                rows.append(("Energy cost", f"{yearly}energy_cost", ""))
        if "capital" in given:
            rows.append(("Annualised cost", "annualised_cost", "annualised_cost_per_dry_solids"))
        if {"cost_without_plant", "cake_disposal_price"} & given.keys():
            rows.append(("Payback", "payback", ""))
        if any("emission" in key for key in given):
            rows.append(("Fossil CO2", f"{yearly}carbon_dioxide", "carbon_dioxide_per_dry_solids"))
        for label, name, per_solids in rows:
            address = f"economics.{name}"
            value, remark = self._shown(address), needs(result, address)
            if not remark and name == "payback" and isnan(result.si(address)):
                value, remark = "never", "the plant saves nothing"
            elif not remark and name == "annual_carbon_dioxide":
                value += "/a"
            if not remark and per_solids:
                remark = f"{self._shown(f'economics.{per_solids}')} of dry solids"
            yield label, value, remark

    def _sludge(self, label: str, ends: list[tuple[End, Stream]]) -> list[tuple[str, str, str]]:
        streams = {str(end): s for end, s in ends if isinstance(s, Sludge) and s.flow > 0}
        if len(streams) > _MOST_STREAMS:
            first, *others = streams.values()
            streams = {f"{len(streams)} streams together": sum(others, first)}
        return [
            (
                label,
                format_value(stream.flow, dim.MASS_FLOW, self.system),
                f"{format_value(stream.dryness, dim.DRYNESS, self.system)}, "
                f"{format_value(stream.temperature, dim.TEMPERATURE, self.system)} ({name})",
            )
            for name, stream in streams.items()
        ]

    def _sized(self) -> Iterator[str]:
        specs = self.result._description.specifications
        if specs:
            yield Heading(_title("Sized", _MOST_SIZED, len(specs), "--inputs shows all"))
            yield from listing(
                [
                    (s.vary, self._shown(s.vary), f"for {s.address} = {self._shown(s.address)}")
                    for s in specs[:_MOST_SIZED]
                ]
            )

    def _units(self) -> Iterator[str]:
        records = self.result._state.records
        figures = {name: _unit_figures(record) for name, record in records.items()}
        active = [name for name, row in figures.items() if not all(map(isnan, row.values()))]
        main = sorted(active, key=lambda name: -_size(figures[name]))[:_MOST_UNITS]
        if not main:
            return
        yield Heading(_title("Main units", len(main), len(active), "--json holds all"))
        columns = {
            "unit": Series(None, main),
            "type": Series(None, [type(records[name].unit).__name__ for name in main]),
        }
        for key, dimension in _UNIT_COLUMNS.items():
            columns[key.removesuffix("_flow")] = Series(dimension, [figures[n][key] for n in main])
        yield from table_lines(columns, self.system)

    def _assumptions(self) -> list[str]:
        assumed = sum(given.origin == "assumed" for given in self.result.inputs())
        inputs = "1 input was" if assumed == 1 else f"{assumed} inputs were"
        return paragraph(f"{inputs} assumed: see --inputs. For the stream table, add --streams.")

    def _closure(self) -> list[str]:
        closures = self.result.closure.values()
        mass, energy = (max(errors) for errors in zip(*closures, strict=True))
        return paragraph(
            f"Each unit and the plant close: mass to {_error(mass)}, energy to {_error(energy)} "
            "of throughput."
        )


def _unit_figures(record: Record) -> dict[str, float]:
    """NaN where a unit has nothing to show. A user's unit may mean something else by a name."""
    declared = {**record.unit.outputs, **record.unit.settings}
    return {
        key: (record.value(key) or nan)
        if getattr(declared.get(key), "dimension", None) == dimension
        else nan
        for key, dimension in _UNIT_COLUMNS.items()
    }


def _size(figures: dict[str, float]) -> float:
    """In W, with evaporation at about its latent heat."""
    parts = (figures["duty"], figures["power"], figures["evaporation"] * 2.5e6)
    return max((abs(part) for part in parts if not isnan(part)), default=0.0)


def _warnings(warnings: Sequence[PlantWarning]) -> Iterator[str]:
    if not warnings:
        yield "No warnings."
        return
    # The first of each kind comes before any repeat, so that one kind cannot crowd out the rest.
    seen, repeats = Counter[str](), []
    for warning in warnings:
        repeats.append(seen[warning.code])
        seen[warning.code] += 1
    ranked = sorted(range(len(warnings)), key=repeats.__getitem__)
    shown = sorted(ranked[: max(_MOST_WARNINGS, len(seen))])
    yield Heading(_title("Warnings", len(shown), len(warnings), "--json holds all"))
    for index in shown:
        yield from paragraph(str(warnings[index]), INDENT, 2 * INDENT)


def _title(title: str, shown: int, total: int, hint: str) -> str:
    return title if shown >= total else f"{title} ({shown} of {total}; {hint})"


def _error(relative: float) -> str:
    return f"{relative:.0e}" if relative else "0"
