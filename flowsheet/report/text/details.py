"""The tables that `run` prints on request: streams and inputs."""

from collections.abc import Iterator, Mapping, Sequence
from math import isnan

from flowsheet.cli.terminal import Heading
from flowsheet.report.text.columns import grid, listing
from flowsheet.result import Input, Result
from flowsheet.table import System
from properties.quantities import format_value, unit_label
from units.framework.declarations import ASSUMED
from units.framework.unit import Series

_DIGITS_FOR_INPUTS = 6


def table_lines(columns: Mapping[str, Series], system: System) -> Iterator[str]:
    """Columns of words, then of SI numbers. A column with nothing in it is left out."""
    shown, words = [], 0
    for name, (dimension, values) in columns.items():
        if dimension is None:
            words += 1
            shown.append(["", name, *values])
        elif not all(map(isnan, values)):
            texts = ("" if isnan(v) else format_value(v, dimension, system) for v in values)
            numbers = [text.partition(" ")[0] for text in texts]
            shown.append([name, unit_label(dimension, system), *numbers])
    return grid(list(zip(*shown, strict=True)), words)


def stream_lines(result: Result, system: System) -> Iterator[str]:
    """One table for each kind of stream, since each kind fills other columns."""
    columns = result.stream_table().columns
    kinds: Sequence[str] = columns.pop("kind").values
    columns["to"] = Series(None, [target or "(leaves)" for target in columns["to"].values])
    for kind in dict.fromkeys(kinds):
        rows = [row for row, other in enumerate(kinds) if other == kind]
        yield from ("", Heading(f"{kind.capitalize()} streams"))
        yield from table_lines(
            {
                name.removesuffix("_flow"): Series(dimension, [values[row] for row in rows])
                for name, (dimension, values) in columns.items()
            },
            system,
        )


def input_lines(result: Result, system: System) -> Iterator[str]:
    yield from ("", Heading("Inputs, as understood"))
    yield from listing([(i.address, _understood(i, system), _origin(i)) for i in result.inputs()])


def _understood(given: Input, system: System) -> str:
    if given.dimension is None:
        return str(given.value)
    return format_value(given.value, given.dimension, system, _DIGITS_FOR_INPUTS)


def _origin(given: Input) -> str:
    if given.origin == "typed":
        return f"typed as {given.typed}"
    if given.origin == "target":
        return f"target, typed as {given.typed}"
    if given.origin == "solved":
        return "solved" if given.typed is None else f"solved, from a first guess of {given.typed}"
    return given.origin if given.source in ("", ASSUMED) else f"default: {given.source}"
