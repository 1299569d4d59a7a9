"""The error bands, and how they are shown."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from math import isfinite
from typing import Any, ClassVar

from flowsheet.result import Result
from flowsheet.studies.common.addresses import dimension_of
from flowsheet.studies.common.response import Band
from flowsheet.studies.common.spreads import Spread
from flowsheet.studies.common.study import Study, frozen_table
from flowsheet.summary import Block, Listing
from flowsheet.table import System, Table, columns_of, json_number, json_unit
from properties.dimensions import NUMBER, Dimension
from properties.quantities import format_value, to_display, unit_label

_DIGITS = 3
_NO_WIDTH = 1e-3  # of the value; a narrower band is only in the JSON
_MOST_SHOWN = 6  # assumptions on the screen


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Bands(Study):
    """What `bands` returns. Its reports are those of the run, with the bands under the key figures.

    Attributes:
        result: The solution of the plant as it stands.
        bands: The `Band` of each figure, by address.
    """

    study: ClassVar[str] = "run"
    kind: ClassVar[str] = "Error bands"
    main_table: ClassVar[str] = "error_bands"

    result: Result
    bands: Mapping[str, Band]
    _spreads: tuple[Spread, ...]

    @property
    def extends(self) -> Result:
        """The solution whose report it adds to."""
        return self.result

    @property
    def drawn(self) -> Result:
        """The solution whose diagram a report shows."""
        return self.result

    @property
    def tables(self) -> Mapping[str, Table]:
        """`error_bands` and `what_narrows_them`, in metric units."""
        return self.tables_in("metric")

    def tables_in(self, system: System) -> Mapping[str, Table]:
        """`error_bands` and `what_narrows_them`, each with a column `unit`.

        Args:
            system: The units: "metric" or "us".
        """
        return self._tables(system, printed=False)

    def printed_tables(self, system: System) -> Mapping[str, Table]:
        """As `tables_in`, in the units that people see.

        Args:
            system: The units: "metric" or "us".
        """
        return self._tables(system, printed=True)

    def _tables(self, system: System, printed: bool) -> Mapping[str, Table]:
        def shown(values: Iterable[float], dimension: Dimension) -> tuple[Any, ...]:
            kind = dimension if printed else dimension.for_programs
            numbers = (to_display(float(value), kind, system) for value in values)
            return (*(n if isfinite(n) else None for n in numbers), unit_label(kind, system))

        numbers = dict.fromkeys(("value", "P10", "P90"), NUMBER)
        of_figures = [
            (name, *shown((b.value, b.low, b.high), b.dimension), _in_words(b.drivers))
            for name, b in self._with_width()
        ]
        of_inputs = [
            (
                str(each.address),
                *shown((each.median, each.low, each.high), dimension_of(each.address)),
                each.narrowed_by,
                each.why,
            )
            for each in self._drivers()
        ]
        heads = (
            {"figure": None, **numbers, "unit": None, "driven_by": None},
            {"input": None, **numbers, "unit": None, "narrowed_by": None, "range_from": None},
        )
        return {
            "error_bands": frozen_table(columns_of(heads[0], of_figures)),
            "what_narrows_them": frozen_table(columns_of(heads[1], of_inputs)),
        }

    def _with_width(self) -> Iterator[tuple[str, Band]]:
        for name, band in self.bands.items():
            if band.high - band.low > _NO_WIDTH * abs(band.value):
                yield name, band

    def _drivers(self) -> list[Spread]:
        """Those that move some figure most, relative to its value, come first."""
        weights: dict[str, float] = {}
        for _, band in self._with_width():
            width = (band.high - band.low) / max(abs(band.high), abs(band.low))
            for name, share in band.drivers.items():
                weights[name] = max(weights.get(name, 0.0), width * share**0.5)
        driving = (each for each in self._spreads if str(each.address) in weights)
        return sorted(driving, key=lambda each: -weights[str(each.address)])

    @property
    def footnote(self) -> str:
        """What the bands cover."""
        own = sum(str(each.address) in self.plant.spreads for each in self._spreads)
        start = "No size or key figure moves with what is uncertain."
        if any(warning.code == "band_incomplete" for warning in self.warnings):
            start = "Some plausible plants have no solution, so the bands may be too narrow."
        elif any(self._with_width()):
            start = "Four plausible plants in five lie between P10 and P90."
        return (
            f"{start} The bands cover the plausible "
            f"ranges of {len(self._spreads) - own} defaults and {own or 'none'} of your own "
            "spreads; a typed value with no spread counts as exact."
        )

    def summary(self, system: System) -> Iterable[Block]:
        """The bands, and what would narrow them.

        Args:
            system: The units: "metric" or "us".
        """
        rows = [
            (
                name,
                format_value(band.value, band.dimension, system),
                _from_to(band.low, band.high, band.dimension, system),
                _in_words(band.drivers),
            )
            for name, band in self._with_width()
        ]
        yield Block("Error bands (P10 to P90), and what drives them", Listing(rows), self.footnote)
        rows_of_inputs = [
            (
                str(s.address),
                _from_to(s.low, s.high, dimension_of(s.address), system),
                s.narrowed_by,
            )
            for s in self._drivers()[:_MOST_SHOWN]
        ]
        yield Block("To narrow them", Listing(rows_of_inputs))

    def to_dict(self, system: System = "metric") -> dict[str, Any]:
        """The run's JSON, with `bands` and the `spreads` that they rest on.

        Args:
            system: The units: "metric" or "us".
        """

        def ends(low: float, high: float, dimension: Dimension) -> dict[str, Any]:
            low_, high_ = (json_number(end, dimension, system) for end in (low, high))
            return {"low": low_, "high": high_, "unit": json_unit(dimension, system)}

        return self.result.to_dict(system) | {
            "warnings": [warning.in_units(system)._asdict() for warning in self.warnings],
            "bands": {
                name: ends(band.low, band.high, band.dimension)
                | {"drivers": [*band.drivers], "shares": [*band.drivers.values()]}
                for name, band in self.bands.items()
            },
            "spreads": {
                str(each.address): ends(each.low, each.high, dimension_of(each.address))
                | {"why": each.why, "narrowed_by": each.narrowed_by}
                | {"shared_with": [name for name, _ in each.twins]}
                for each in self._spreads
            },
        }


def _from_to(low: float, high: float, dimension: Dimension, system: System) -> str:
    """With no more digits than it takes to tell the ends apart."""
    for digits in range(_DIGITS, 8):
        first, last = (format_value(end, dimension, system, digits) for end in (low, high))
        if first != last:
            break
    return f"{first.partition(' ')[0]} to {last}"


def _in_words(drivers: Mapping[str, float]) -> str:
    return ", ".join(f"{name} {100 * share:.0f} %" for name, share in drivers.items())
