"""`flowsheet backmix`: the least recycle for a line, and the schemes side by side."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from flowsheet.cli.cases import CasePath, Changes, WeatherFile, open_case
from flowsheet.cli.compare import side_by_side
from flowsheet.cli.plugins import Plugins
from flowsheet.cli.reports import Reports
from flowsheet.cli.study_options import AsJson, Outputs, Units, option
from flowsheet.cli.terminal import Heading
from flowsheet.report.text.columns import paragraph
from flowsheet.report.text.details import table_lines
from flowsheet.table import System
from properties.quantities import format_value

if TYPE_CHECKING:
    from flowsheet.studies import BackMixing

_IN_THE_MAP = {
    "cake_dryness": "cake",
    "cake_flow": "flow",
    "recycle_flow": "recycle",
    "recycle_ratio": "ratio",
    "recycled_share": "share",
    "area": "area",
    "heat": "heat",
    "electricity": "electricity",
}


def backmix(
    path: CasePath,
    changes: Changes = None,
    margin: Annotated[
        str, option("--margin", "POINTS", "How much drier than the sticky range the mix must be.")
    ] = "5 %",
    cake_dryness: Annotated[
        str | None,
        option("--cake-dryness", "FROM..TO:COUNT", 'The rows of the map, as in "18..28 %:6".'),
    ] = None,
    cooled_to: Annotated[
        str | None, option("--cooled-to", "TEMPERATURE", "Of the cooled recycle.")
    ] = None,
    fines: Annotated[
        str | None, option("--fines", "SHARE", "The fines in what the dryer delivers.")
    ] = None,
    overdry: Annotated[
        str | None, option("--overdry", "DRYNESS", "What the dryer reaches with a wet bypass.")
    ] = None,
    cake: Annotated[str | None, option("--cake", "UNIT", "The cake, if there are several.")] = None,
    dryer: Annotated[
        str | None, option("--dryer", "UNIT", "The dryer, if there are several.")
    ] = None,
    weather: WeatherFile = None,
    out: Annotated[Path | None, option("--out", "FILE.csv", "Write the table of schemes.")] = None,
    out_map: Annotated[Path | None, option("--out-map", "FILE.csv", "Write the map.")] = None,
    reports: Reports = None,
    system: Units = "metric",
    as_json: AsJson = False,
    plugins: Plugins = None,
) -> None:
    """Find the least recycle, and compare back-mixing schemes."""
    from flowsheet import studies

    case = open_case(path, changes, plugins, weather)
    outputs = Outputs(
        case.inputs, {"schemes": out, "recycle_map": out_map}, system, as_json, reports
    )
    result = studies.backmix(
        case.plant,
        margin=margin,
        cake_dryness=cake_dryness,
        cooled_to=cooled_to,
        fines=fines,
        overdry=overdry,
        cake=cake,
        dryer=dryer,
    )
    outputs.deliver(result, _summary, case.warnings)


def _summary(result: "BackMixing", system: System) -> Iterator[str]:
    terms = {name: format_value(*figure, system) for name, figure in result.key_figures.items()}
    yield from map(Heading, paragraph(result.plant.name))
    text = (
        "{cake_flow} of cake at {cake_dryness} is dried to {product_dryness}. It is sticky from "
        "{sticky_from} to {sticky_to}, so with the margin the mix must reach {mix_dryness}. "
    )
    if terms["least_recycle"] != "undefined":
        text += "The least recycle is {least_recycle}, or {least_recycle_ratio} times the cake."
    yield from paragraph(text.format(**terms))

    schemes = dict(result.schemes.columns)
    names, errors = schemes.pop("scheme").values, schemes.pop("error").values
    del schemes["warnings"]
    heads = [name + " (failed)" * bool(error) for name, error in zip(names, errors, strict=True)]
    yield from ("", Heading("Schemes, each sized for this cake and product"))
    yield from side_by_side(heads, schemes, system)

    columns = {short: result.recycle_map.columns[name] for name, short in _IN_THE_MAP.items()}
    yield from ("", Heading("Least recycle by cake dryness, with the dryer sized for each"))
    yield from table_lines(columns, system)


COMMAND = backmix
