"""What a report says. Every form takes its numbers from here."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TypeAlias

from flowsheet.equipment_list import entries_of, equipment_list
from flowsheet.key_figures import ShownFigure, key_figures, shown_figure, sized
from flowsheet.lists import ClientList, joined
from flowsheet.model.view import PlantView
from flowsheet.plant import Plant
from flowsheet.report import tables
from flowsheet.report.data_sheets import DataSheet, data_sheets
from flowsheet.report.provenance import File, folder_of, provenance
from flowsheet.result import Result
from flowsheet.studies.common.study import Study
from flowsheet.summary import Overview
from flowsheet.table import System, Table, checked_system
from flowsheet.version import program
from properties.errors import InputError
from units.framework.notice import Notice

Subject: TypeAlias = Plant | Result | Study

UNCONVERGED = "NOT CONVERGED: these numbers are not a solution."
UNSOLVED = "Not solved."
# What lists say better, or what is about the model. The report of a run has them.
_DETAILS = ("units", "data_sheets", "exergy", "traces", "plant", "energy_inputs", "economics")


@dataclass(frozen=True, kw_only=True)
class Content:
    """All that a report says. Read a table with `printed(system)`.

    A run's tables are `summary`, `streams`, `units`, `balances`, `inputs` and `data_sheets`, and
    for a solution `plant`, `energy_inputs`, `energy_breakdown`, `exergy` and perhaps `traces`
    and `economics`. A study's are `summary`, its own, `settings` and `inputs`. A plant has only
    `inputs`.
    """

    subject: Subject
    system: System
    kind: str = "Plant description"
    title: str
    version: str = program()
    drawn: Plant | Result  # what the diagram shows
    tables: Mapping[str, Table] = field(default_factory=dict)
    case_text: str
    case_kind: str = "case"  # or another kind of file that a study was run on
    diagrams: Mapping[str, Result] = field(default_factory=dict)  # in place of that of `drawn`
    files: tuple[File, ...]  # that were read
    other_cases: tuple[tuple[str, str], ...] = ()  # each one's name, and its text if it solved
    command: str = ""  # the command line, if there was one
    status: str = ""  # if not empty, every form shows it first
    sentences: tuple[str, ...] = ()
    overview: Overview | None = None
    figures: tuple[ShownFigure, ...] = ()
    sized: tuple[ShownFigure, ...] = ()
    warnings: tuple[Notice, ...] = ()
    solves_are: str = ""  # what a warning's `solves` counts
    sheets: tuple[DataSheet, ...] = ()
    addition: Study | None = None  # whose tables stand under a run's key figures
    lists: Mapping[str, ClientList] = field(default_factory=dict)  # each stands for its table
    leads_with_lists: bool = False  # as a tender does, which leaves out the model's details

    @property
    def train_note(self) -> str:
        """What a reader of the streams and the balances must know if there are trains."""
        trains = plant_of(self.subject).trains.values()
        if not (units := [unit for train in trains for unit in train.units]):
            return ""
        return f"The rows of {joined(units)} are those of one train."

    @property
    def profiles(self) -> dict[tuple[str, str], Table]:
        """A solved run's profiles, by unit and name. Some are slow, so only xlsx reads them."""
        result = self.subject
        if not (isinstance(result, Result) and result.converged) or self.leads_with_lists:
            return {}
        return {
            (unit, name): result.profile(unit, name)
            for unit in result.state.records
            for name in result.profiles(unit)
        }


def content_of(
    subject: Subject,
    system: System = "metric",
    *,
    warnings: Iterable[Notice] = (),
    files: Iterable[Path] = (),
    command: str = "",
) -> Content:
    """Gather what a report says. `warnings` and `files` add those of the command line."""
    system, plant = checked_system(system), plant_of(subject)
    text, read = provenance(
        plant, (*subject.inputs, *files) if isinstance(subject, Study) else files
    )
    warnings = (*warnings, *(() if isinstance(subject, Plant) else subject.warnings))
    content = Content(
        subject=subject,
        system=system,
        title=plant.name,
        drawn=subject.drawn if isinstance(subject, Study) else subject,
        case_text=text,
        files=read,
        command=command,
        warnings=tuple(warning.in_units(system) for warning in warnings),
    )
    if isinstance(subject, Study) and subject.extends is not None:
        return _of_run_and_study(content, subject.extends, subject)
    if isinstance(subject, Plant):
        inputs = tables.inputs_table(plant.inputs(), system)
        return replace(content, tables={"inputs": inputs}, status=UNSOLVED)
    return _of_study(content, subject) if isinstance(subject, Study) else _of_run(content, subject)


def plant_of(subject: Subject) -> PlantView:
    if not isinstance(subject, Subject):
        raise InputError(
            f"{subject!r:.60} has no report.", fix="Give a plant, a result or a study."
        )
    return subject.plant if isinstance(subject, Study | Result) else subject


def _of_run_and_study(content: Content, result: Result, study: Study) -> Content:
    system = content.system
    if lists := {each.name: each for each in study.lists(system)}:
        sentences = tuple(study.sentences(system))
        content = replace(content, lists=lists, leads_with_lists=True, sentences=sentences)
    run = _of_run(replace(content, subject=result), result)
    added = {"summary": run.tables["summary"], **study.printed_tables(system)}
    kind = study.kind if lists else run.kind
    return replace(run, kind=kind, addition=study, tables=added | dict(run.tables))


def _of_run(content: Content, result: Result) -> Content:
    solved, inputs, system = result.converged, result.inputs(), content.system
    # Figures from a state that is no solution would be quoted without their label.
    figures, sizes = (key_figures(result, system), sized(result, system)) if solved else ([], [])
    sheets, lists = content.sheets, content.lists
    if not content.leads_with_lists:
        sheets = tuple(data_sheets(result, inputs))
        entries = entries_of(result.state) if solved else []
        lists = {"equipment": equipment_list(entries, system)} if entries else {}
    every = {
        "summary": tables.summary_table([*figures, *sizes], system),
        "streams": result.stream_table(),
        "units": tables.units_table(result),
        "balances": tables.balances_table(result),
        "inputs": tables.inputs_table(inputs, system),
        "data_sheets": tables.sheets_table(sheets, system),
        **(tables.plant_tables(result, system) if solved else {}),
    }
    left_out = _DETAILS if content.leads_with_lists else ()
    return replace(
        content,
        kind="Mass and energy balance",
        status="" if solved else UNCONVERGED,
        figures=tuple(figures),
        sized=tuple(sizes),
        sheets=sheets,
        lists=lists,
        tables={name: table for name, table in every.items() if name not in left_out},
    )


def _of_study(content: Content, study: Study) -> Content:
    system = content.system
    figures = tuple(shown_figure(n, "", *figure, system) for n, figure in study.key_figures.items())
    others = {n: provenance(r.plant, ()) if r else ("", ()) for n, r in study.other_cases.items()}
    source = study.source(folder_of(study.plant))
    if source:
        content = replace(content, case_kind=source[0], case_text=source[1])
    return replace(
        content,
        kind=study.kind,
        title=study.title if study.other_cases or source else content.title,
        diagrams=study.diagrams,
        status=study.status,
        sentences=tuple(
            filter(None, (*study.sentences(system), *study.conclusion(system), study.footnote))
        ),
        overview=study.overview(system),
        figures=figures,
        solves_are=study.solves_are,
        lists={each.name: each for each in study.lists(system)},
        files=tuple(dict.fromkeys(sum((read for _, read in others.values()), content.files))),
        other_cases=tuple((name, text) for name, (text, _) in others.items()),
        tables={
            "summary": tables.summary_table(figures, system),
            **study.printed_tables(system),
            "settings": tables.settings_table(study.settings),
            "inputs": tables.inputs_table(study.drawn_inputs, system),
        },
    )
