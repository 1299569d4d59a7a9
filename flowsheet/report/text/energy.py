"""What `run --energy` adds: the breakdown, the heat that could be recovered, and exergy."""

from collections.abc import Iterator, Mapping
from math import nan

from flowsheet.analysis import breakdown, pinch
from flowsheet.cli.terminal import Heading
from flowsheet.report.text.columns import INDENT, paragraph
from flowsheet.report.text.details import table_lines
from flowsheet.result import Result
from flowsheet.table import System
from properties import dimensions as dim
from properties.quantities import format_value, from_display
from units.framework.unit import Series

_LEVELS = {"metric": (40.0, 60.0, 80.0, 100.0, 150.0), "us": (100.0, 140.0, 180.0, 220.0, 300.0)}
_APPROACH = 10.0  # K
_ROUNDING = 1e-7  # of the largest line


def energy_lines(result: Result, system: System) -> Iterator[str]:
    state = result.state
    yield from _account("Energy put in", breakdown.energy_inputs(state), result, system)
    yield from _account("Where it goes", breakdown.energy_uses(state), result, system)
    yield from _recoverable(result, system)
    yield from ("", Heading("Exergy"))
    columns = result.exergy().columns
    numbers = [series.values for series in columns.values() if series.dimension == dim.POWER]
    least = _ROUNDING * max(abs(value) for values in numbers for value in values)
    yield from table_lines(
        {
            name: Series(dimension, [v if abs(v) > least else nan for v in values])
            if dimension == dim.POWER
            else Series(dimension, values)
            for name, (dimension, values) in columns.items()
        },
        system,
    )


def _account(
    title: str, lines: Mapping[str, float], result: Result, system: System
) -> Iterator[str]:
    least = _ROUNDING * max(map(abs, lines.values()))
    shown = {item: heat for item, heat in lines.items() if abs(heat) > max(least, 1e-6)}
    table = breakdown.as_table({**shown, "total": sum(shown.values())}, result.state)
    yield from ("", Heading(title), *table_lines(table.columns, system))


def _recoverable(result: Result, system: System) -> Iterator[str]:
    hot, cold = pinch.duties(result.state)
    if not hot.duty:
        return
    levels = [from_display(level, dim.TEMPERATURE, system) for level in _LEVELS[system]]
    yield from ("", Heading("Heat given off, used or not"))
    columns = {
        "above": Series(None, [format_value(t, dim.TEMPERATURE, system) for t in levels]),
        "heat": Series(dim.HEAT_FLOW, [hot.duty_above(t) for t in levels]),
    }
    yield from table_lines(columns, system)
    could = pinch.composite_curves(hot, cold, _APPROACH).recoverable.m_as("W")
    yield from paragraph(
        f"With an approach of {format_value(_APPROACH, dim.TEMPERATURE_DIFFERENCE, system)}, "
        f"{format_value(could, dim.HEAT_FLOW, system)} of it could serve the plant's own demands "
        "with no heat pump.",
        INDENT,
    )
