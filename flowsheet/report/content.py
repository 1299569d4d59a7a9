"""What a report says. Every form takes its numbers from here."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, cast

from flowsheet.model.view import PlantView
from flowsheet.plant import Plant
from flowsheet.report import tables
from flowsheet.report.data_sheets import DataSheet, data_sheets
from flowsheet.report.key_figures import ShownFigure, key_figures, sized
from flowsheet.report.provenance import File, provenance
from flowsheet.result import Result
from flowsheet.studies.common.study import Study
from flowsheet.table import System, Table, checked_system
from flowsheet.version import program
from properties.errors import InputError
from properties.quantities import format_value
from units.framework.notice import Notice

if TYPE_CHECKING:
    from flowsheet.studies import Comparison

Subject: TypeAlias = Plant | Result | Study

UNCONVERGED = "NOT CONVERGED: these numbers are not a solution."
UNSOLVED = "Not solved."
METRIC_WARNINGS = "Numbers in the texts of warnings and errors are in metric units."


@dataclass(frozen=True, kw_only=True)
class Content:
    """Read a table with `headers(system)` and `rows(system)`.

    A run's tables are `summary`, `streams`, `units`, `balances`, `inputs` and `data_sheets`, and
    for a solution `plant`, `energy_inputs`, `energy_breakdown`, `exergy` and perhaps `economics`.
    A study's are `summary`, its own, `settings` and `inputs`. A plant has only `inputs`.
    """

    subject: Subject
    system: System
    kind: str  # "plant", "run", or the command of a study
    title: str
    version: str  # with the program's name
    drawn: Plant | Result  # what the diagram shows
    tables: Mapping[str, Table]
    case_text: str
    files: tuple[File, ...]  # that were read
    other_cases: tuple[tuple[str, str], ...] = ()  # of a comparison; no text if it has no solution
    command: str = ""  # the command line, if there was one
    converged: bool = True
    status: str = ""  # if not empty, every form shows it first
    figures: tuple[ShownFigure, ...] = ()
    sized: tuple[ShownFigure, ...] = ()
    warnings: tuple[Notice, ...] = ()
    solves_are: str = ""  # what a warning's `solves` counts
    sheets: tuple[DataSheet, ...] = ()

    @property
    def profiles(self) -> dict[tuple[str, str], Table]:
        """Of a solved run, by unit and name. Some are costly, so only a workbook asks for them."""
        result = self.subject
        if not (isinstance(result, Result) and result.converged):
            return {}
        return {
            (unit, name): result.profile(unit, name)
            for unit in result.state.records
            for name in result.profiles(unit)
        }

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader must know about the units."""
        return (METRIC_WARNINGS,) if self.system != "metric" and self.warnings else ()


def content_of(
    subject: Subject,
    system: System = "metric",
    *,
    warnings: Iterable[Notice] = (),
    files: Iterable[Path] = (),
    command: str = "",
) -> Content:
    """`warnings` and `files` are those that only the command line knows of."""
    system, plant = checked_system(system), plant_of(subject)
    if isinstance(subject, Study):
        parts, files = _of_study(subject, system), (*subject.inputs, *files)
    elif isinstance(subject, Result):
        parts = _of_run(subject, system)
    else:
        inputs = tables.inputs_table(plant.inputs(), system)
        parts = {
            "kind": "plant",
            "drawn": subject,
            "tables": {"inputs": inputs},
            "status": UNSOLVED,
        }
    text, read = provenance(plant, files)
    others = []
    for name, result in _other_cases(subject):
        other, more = provenance(result.plant, ()) if result else ("", ())
        others.append((name, other))
        read += tuple(file for file in more if file not in read)
    content = Content(
        subject=subject,
        system=system,
        title=plant.name,
        version=program(),
        case_text=text,
        files=read,
        other_cases=tuple(others),
        command=command,
        **parts,
    )
    return replace(content, warnings=(*warnings, *content.warnings))


def plant_of(subject: Subject) -> PlantView:
    if not isinstance(subject, Subject):
        raise InputError(
            f"{subject!r:.60} has no report.", fix="Give a plant, a result or a study."
        )
    return subject.plant if isinstance(subject, Study | Result) else subject


def _other_cases(subject: Subject) -> list[tuple[str, Result | None]]:
    """Those of a comparison that the first case's text does not hold as scenarios."""
    if not (isinstance(subject, Study) and subject.study == "compare"):
        return []
    comparison = cast("Comparison", subject)
    scenarios = subject.plant.scenarios
    names = list(comparison.table["case"])[1:]
    return [(name, comparison.results.get(name)) for name in names if name not in scenarios]


def _of_run(result: Result, system: System) -> dict[str, Any]:
    solved, inputs = result.converged, result.inputs()
    # Figures from a state that is no solution would be quoted without their label.
    figures, sizes = (key_figures(result, system), sized(result, system)) if solved else ([], [])
    sheets = tuple(data_sheets(result, inputs))
    return {
        "kind": "run",
        "drawn": result,
        "converged": solved,
        "status": "" if solved else UNCONVERGED,
        "figures": tuple(figures),
        "sized": tuple(sizes),
        "warnings": result.warnings,
        "sheets": sheets,
        "tables": {
            "summary": tables.summary_table([*figures, *sizes], system),
            "streams": result.stream_table(),
            "units": tables.units_table(result),
            "balances": tables.balances_table(result),
            "inputs": tables.inputs_table(inputs, system),
            "data_sheets": tables.sheets_table(sheets, system),
            **(tables.plant_tables(result, system) if solved else {}),
        },
    }


def _of_study(study: Study, system: System) -> dict[str, Any]:
    figures = tuple(
        ShownFigure(name, "", float(value), dimension, format_value(value, dimension, system))
        for name, (value, dimension) in study.key_figures.items()
    )
    shown, converged = study._shown(), getattr(study, "converged", True)
    inputs = shown.inputs()
    typed = {given.address: given.typed for given in study.plant.inputs()}
    inputs = [
        given._replace(origin="solved", typed=typed.get(given.address))
        if study._finds_inputs and given.typed != typed.get(given.address)
        else given
        for given in inputs
    ]
    return {
        "kind": study.study,
        "drawn": shown,
        "converged": converged,
        "status": "" if converged else "NOT CONVERGED: the search stopped before it had settled.",
        "figures": figures,
        "warnings": study.warnings,
        "solves_are": study.solves_are,
        "tables": {
            "summary": tables.summary_table(figures, system),
            **study._tables_in(system),
            "settings": tables.settings_table(study._settings()),
            "inputs": tables.inputs_table(inputs, system),
        },
    }
