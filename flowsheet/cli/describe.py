"""`flowsheet describe`: what a unit type or a section takes and gives."""

from collections.abc import Iterator
from typing import Annotated

import typer

from flowsheet import catalogue
from flowsheet.cli import terminal
from flowsheet.cli.plugins import Plugins, import_plugins
from flowsheet.cli.terminal import Heading
from flowsheet.report.text.columns import INDENT, Rows, listing, paragraph


def describe(
    name: Annotated[
        str | None,
        typer.Argument(metavar="[TYPE]", help="A unit type, or a section such as plant."),
    ] = None,
    plugins: Plugins = None,
) -> None:
    """List the unit types, or show one in full."""
    import_plugins(plugins)
    terminal.show(_overview() if name is None else _page(catalogue.entry(name)))


def _overview() -> Iterator[str]:
    yield Heading("Unit types")
    yield from listing(list(catalogue.type_summaries().items()))
    yield from _block("Sections", list(catalogue.section_summaries().items()))
    yield from ("", "For ports, parameters and results: flowsheet describe TYPE")


def _page(entry: catalogue.Entry) -> Iterator[str]:
    yield Heading(entry.name)
    for text in filter(None, entry.text.split("\n\n")):
        yield from ("", *paragraph(" ".join(text.split())))
    yield from _block("Ports", entry.ports)
    yield from _block("Parameters", [(p.name, p.unit, _parameter(p)) for p in entry.parameters])
    if entry.alternatives:
        yield from ("", Heading("Alternatives"))
        for sentence in entry.alternatives:
            yield from paragraph(sentence, INDENT, 2 * INDENT)
    results = [(r.name, r.unit, f"{r.meaning}\n{_valid(r.valid)}") for r in entry.results]
    yield from _block("Results", results)
    quantities = [(kind, ", ".join(names)) for kind, names in entry.port_quantities.items()]
    yield from _block("At each port, as unit.port.quantity", quantities)


def _block(title: str, rows: Rows) -> list[str]:
    return ["", Heading(title), *listing(rows)] if rows else []


def _parameter(parameter: catalogue.ParameterEntry) -> str:
    need = "one of the alternatives" if parameter.need == "one of" else parameter.need
    start = need or f"default {parameter.default}"
    facts = [
        f"{start} ({parameter.source})" if parameter.source else start,
        parameter.allowed and f"allowed: {parameter.allowed}",
        _valid(parameter.valid),
    ]
    return f"{parameter.meaning}\n{'; '.join(filter(None, facts))}"


def _valid(valid: str) -> str:
    return valid and f"valid {valid}"


COMMAND = describe
