"""`flowsheet optimize`: the best inputs for one objective, or the trade-off between two."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from flowsheet.cli.cases import CasePath, Changes, WeatherFile, open_case
from flowsheet.cli.plugins import Plugins
from flowsheet.cli.reports import Reports
from flowsheet.cli.study_options import (
    AsJson,
    Out,
    Outputs,
    Units,
    Wanted,
    Words,
    by_address,
    option,
)
from flowsheet.cli.terminal import Heading
from flowsheet.output import check_destination
from flowsheet.report.text.columns import INDENT, listing, paragraph
from flowsheet.report.text.details import table_lines
from flowsheet.table import System
from properties.errors import InputError
from properties.quantities import format_value
from units.framework.unit import Series

if TYPE_CHECKING:
    from flowsheet.studies import Optimum, TradeOff


def optimize(
    path: CasePath,
    minimize: Annotated[
        Words, option("--minimize", "ADDRESS", "An objective. Two give their trade-off curve.")
    ] = None,
    maximize: Annotated[Words, option("--maximize", "ADDRESS", "An objective.")] = None,
    vary: Annotated[
        Words,
        option(
            "--vary", "ADDRESS=FROM..TO", 'An input, as in "dryer.speed=5..20 rpm". Repeatable.'
        ),
    ] = None,
    subject_to: Annotated[
        Words, option("--subject-to", "CONSTRAINT", 'As in "dryer.area <= 200 m2". Repeatable.')
    ] = None,
    starts: Annotated[int, option("--starts", "N", "How many points to search from.")] = 3,
    points: Annotated[
        int | None, option("--curve-points", "N", "Points of a trade-off curve. Default: 7.")
    ] = None,
    changes: Changes = None,
    wanted: Wanted = None,
    weather: WeatherFile = None,
    out: Out = None,
    save: Annotated[
        Path | None, option("--save", "FILE.toml", "Write the case with the optimum's inputs.")
    ] = None,
    reports: Reports = None,
    system: Units = "metric",
    as_json: AsJson = False,
    plugins: Plugins = None,
) -> None:
    """Minimise or maximise a figure, or trade two against each other."""
    from flowsheet import studies
    from flowsheet.case.writer import write_case

    low, high = minimize or [], maximize or []
    count = len(low) + len(high)
    if count not in (1, 2):
        raise InputError("Give one --minimize or --maximize, or two for their trade-off curve.")
    if count == 1 and points is not None:
        raise InputError(
            "--curve-points needs a second objective.", fix="Add one, or leave it out."
        )
    if count == 2 and save:
        raise InputError("A trade-off has no single optimum to --save.", fix="Leave it out.")
    case = open_case(path, changes, plugins, weather)
    outputs = Outputs(case.inputs, {"table": out}, system, as_json, reports)
    if save:
        check_destination(save, case.inputs)
        if save.suffix.lower() != ".toml":
            raise InputError(f"{save}: a case is written as TOML.", fix="End its name in .toml.")
    shared: dict[str, Any] = {
        "vary": by_address("--vary", vary),
        "subject_to": subject_to or (),
        "get": wanted or (),
        "starts": starts,
    }
    if count == 2:
        shared |= {} if points is None else {"points": points}
        curve = studies.trade_off(case.plant, minimize=low, maximize=high, **shared)
        closing = f"Each point is a local optimum; {curve.solves:,} solves."
        outputs.deliver(curve, _curve, case.warnings, closing)
        return
    shared |= {"minimize": low[0]} if low else {"maximize": high[0]}
    optimum = studies.optimize(case.plant, **shared)
    if save:
        write_case(optimum.best, save)
    closing = (
        f"The search is local: this is the best of {len(optimum.starts['status'])} start(s) and "
        f"{optimum.solves:,} solves."
    )
    outputs.deliver(optimum, _optimum, case.warnings, closing)


def _optimum(result: "Optimum", system: System) -> Iterator[str]:
    yield from map(Heading, paragraph(result.plant.name))
    aim = f"{'Greatest' if result.maximized else 'Least'} {result.objective}"
    yield from ("", Heading(aim if result.converged else f"{aim} so far: NOT CONVERGED"))
    yield from listing([(n, format_value(*f, system)) for n, f in result.key_figures.items()])
    yield ""
    yield Heading("Active bounds and constraints") if result.active else "Nothing is at a limit."
    for text in result.active:
        yield from paragraph(text, INDENT)


def _curve(result: "TradeOff", system: System) -> Iterator[str]:
    yield from map(Heading, paragraph(result.plant.name))
    yield from ("", Heading(f"Trade-off between {' and '.join(result.objectives)}"))
    table = result.table
    notes = ["" if status == "converged" else f" ({status})" for status in table["status"]]
    points = [f"{count}{note}" for count, note in enumerate(notes, 1)]
    figures = {name: series for name, series in table.columns.items() if series.dimension}
    yield from table_lines({"point": Series(None, points), **figures}, system)
    if active := [(p, text) for p, text in zip(points, table["active"], strict=True) if text]:
        yield from ("", Heading("Active bounds and constraints"), *listing(active))


COMMAND = optimize
