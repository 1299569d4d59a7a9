"""The design study, from its arguments to its result."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from os import PathLike

from flowsheet.case.brief import USUAL_HOURS, Brief
from flowsheet.lines import Line, library, load_brief
from flowsheet.lists import joined
from flowsheet.output import as_path
from flowsheet.public import Flowsheet
from flowsheet.studies.common.runner.points import RunOptions
from flowsheet.studies.common.runner.sent_files import own_files
from flowsheet.studies.common.runner.tasks import run_tasks
from flowsheet.studies.designing import aims, case_files
from flowsheet.studies.designing.limits import NO_SOLUTION
from flowsheet.studies.designing.option import Option
from flowsheet.studies.designing.own_cases import CaseTask, task_for
from flowsheet.studies.designing.ranking import ranked
from flowsheet.studies.designing.result import Design
from flowsheet.studies.designing.search import LineTask
from properties.errors import Fault, FaultList, InputError, UnreachableError, suggest
from units.framework.notice import Notice

_FILE_NAME = re.compile(r"\w[\w\- ]{0,80}")
_PER_DAY = re.compile(r"(/|per )\s*(d|day)\b|tpd", re.IGNORECASE)


def design(
    brief: Brief | str | PathLike[str],
    *,
    out: str | PathLike[str] | None = None,
    aim: str | None = None,
    lines: Iterable[str | type[Line]] | str | None = None,
    cases: Mapping[str, Flowsheet] | None = None,
    bands: bool = True,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: bool = True,
) -> Design:
    """Draw, tune and size each line for a brief, and rank those that meet it.

    Args:
        brief: A `flowsheet.lines.Brief`, or the path of its file. It is not changed.
        out: A folder to write NAME.toml into, for each option that works. It is made if need be.
        aim: "cost", "co2", "energy" or "land". By default the cost, or without prices the energy.
        lines: The lines to try, by name or as classes. By default `flowsheet.lines.library()`.
        cases: Plants of your own to rank beside them, such as vendors' offers, by name.
        bands: Whether to find the error bands and the chances, which takes most of the time.
        workers: How many processes design the lines. By default, one for each core.
        scheduler: The address of a dask.distributed scheduler, in place of `workers`.
        progress: Whether to show a progress bar, if standard error is a terminal.

    Returns:
        The options, the best first. If none works, its `failure` says so.

    Raises:
        InputError: The brief or an argument is refused.
    """
    options = RunOptions(workers=workers, scheduler=scheduler, progress=progress)
    brief = brief.copy() if isinstance(brief, Brief) else load_brief(brief)
    FaultList(brief.check()).raise_any()
    kinds, cases = chosen_lines(lines), _checked_cases(cases)
    _check_names([*(kind.name for kind in kinds), *cases], brief)
    goal, folder = aims.checked_aim(aim, brief), None if out is None else as_path(out)
    tasks: list[LineTask | CaseTask] = [LineTask(kind, brief, goal, bands) for kind in kinds]
    tasks += (task_for(name, case, brief, bands) for name, case in cases.items())
    if folder is not None:
        case_files.make_folder(folder)

    # The halls take longest, so they start first.
    order = sorted(range(len(tasks)), key=lambda n: not (n < len(kinds) and kinds[n].runs_all_year))
    answers = dict(
        zip(order, run_tasks("Lines", [tasks[n] for n in order], options, kinds), strict=True)
    )
    found = [(_at_home(answers[n][0], task), answers[n][1]) for n, task in enumerate(tasks)]

    ranking = ranked(found, brief, goal)
    every, own = ranking.options, [*_assumed(brief, aim), *ranking.warnings]
    inputs = tuple(dict.fromkeys(f for task in tasks for f in task.plant.files))
    inputs = (*filter(None, [brief.path]), *inputs)
    if folder is not None:
        done = list(case_files.written(every, folder, inputs))
        every, own = [option for option, _ in done], [*own, *(n for _, ns in done for n in ns)]
    every = [_with_warnings(option, own) for option in every]
    return Design(
        plant=every[0].plant or brief.given,
        warnings=(*(each for each in own if each.unit == "study"), *_gathered(every)),
        inputs=inputs,
        failure=None if every[0].works else _none_works(every),
        brief=brief,
        options=tuple(every),
        aim=goal,
        ranked_by=ranking.figure,
        cost=ranking.cost,
    )


def chosen_lines(
    lines: Iterable[str | type[Line]] | str | None, more: Sequence[type[Line]] = ()
) -> list[type[Line]]:
    """Their classes. `more` may be named too, and are among those that None stands for."""
    offered = [*library(), *more]
    if lines is None:
        return offered
    known, found = {kind.name: kind for kind in offered}, []
    for line in [lines] if isinstance(lines, str | type) else lines:
        if isinstance(line, str) and line not in known:
            raise InputError(f"lines: there is no line '{line}'.", fix=suggest(line, known))
        if not isinstance(line, str) and not (isinstance(line, type) and issubclass(line, Line)):
            raise InputError(f"lines: {line!r:.60} is no line.", fix="Give a name, or a class.")
        found.append(known[line] if isinstance(line, str) else line)
    return list(dict.fromkeys(found))


def _checked_cases(cases: Mapping[str, Flowsheet] | None) -> Mapping[str, Flowsheet]:
    plants = cases.values() if isinstance(cases, Mapping) else [cases] * (cases is not None)
    if not all(isinstance(plant, Flowsheet) for plant in plants) or isinstance(cases, Flowsheet):
        fix = "Give them by name: {'offer': flowsheet.load('offer.toml')}."
        raise InputError("cases: these are no plants with names.", fix=fix)
    return cases or {}


def _check_names(names: Sequence[str], brief: Brief) -> None:
    """Each names a file, on any system."""
    faults = FaultList()
    if not names:
        faults.append(Fault("There is nothing to rank.", "Name a line or a case."))
    for name in names:
        if not isinstance(name, str) or not _FILE_NAME.fullmatch(name):
            fix = "Use letters, digits, spaces, hyphens and underscores."
            faults.append(Fault(f"{name!r} cannot name an option and its file.", fix, "bad_name"))
    for name, number in Counter(str(name).casefold() for name in names).items():
        if number > 1:
            faults.append(Fault(f"Two options are named '{name}'.", "Rename yours.", "bad_name"))
    known = [*names, *(kind.name for kind in library())]
    for name in brief.capital.keys() - known:
        cause, file = (
            f"lines.{name}: there is no such line.",
            str(brief.path) if brief.path else None,
        )
        faults.append(Fault(cause, suggest(name, known), "unknown_key", f"lines.{name}", file))
    faults.raise_any()


def _at_home(option: Option, task: LineTask | CaseTask) -> Option:
    """A cluster's worker has read its own copies of the files."""
    files = own_files(task.plant)
    if option.plant is None or files.items() <= own_files(option.plant).items():
        return option
    for address, path in files.items():
        option.plant.set(address, path)
    return replace(option, result=option.plant.solve())


def _assumed(brief: Brief, aim: str | None) -> Iterator[Notice]:
    if aim is None and (lacking := aims.lacking_for(aims.COST, brief)):
        message = f"the lines are ranked by energy, since their cost needs {joined(lacking)}."
        yield Notice("missing_price", message, "study")
    if "operating_hours" not in brief.given.site.given():
        message = (
            f"a thermal line is taken to run {USUAL_HOURS} a year. Give plant.operating_hours."
        )
        yield Notice("assumed", message, "study")
    if "fuel" not in brief.table("site").given():
        message = 'natural gas is taken to be at hand. If it is not, write fuel = "none" in [site].'
        yield Notice("assumed", message, "study")
    cake, days = brief.table("cake"), brief.operating_time / 86400.0
    flow = str(cake.typed("flow") or cake.typed("solids_flow"))
    if _PER_DAY.search(flow) and days < 364.0:
        message = (
            f"the cake's {flow} counts only for the {days:.0f} days on which a line runs. If it "
            "arrives on every day, give it as a yearly amount."
        )
        yield Notice("reading", message, "study")


def _with_warnings(option: Option, of_study: Sequence[Notice]) -> Option:
    own = [warning for warning in of_study if warning.unit == option.name]
    solved = option.result.warnings if option.result else ()
    return replace(option, warnings=(*option.warnings, *own, *solved))


def _gathered(options: Sequence[Option]) -> Iterator[Notice]:
    """Each warning once, with the options that give it."""
    givers: dict[tuple[str, str], list[str]] = {}
    for option in options:
        for each in option.warnings:
            message = f"{each.unit}: " * (each.unit != option.name) + each.message
            givers.setdefault((each.code, message), []).append(option.name)
    working = [option.name for option in options if option.works]
    for (code, message), names in givers.items():
        is_of_all = names == working and len(names) > 1
        yield Notice(code, message, "all lines" if is_of_all else ", ".join(names))


def _none_works(options: Sequence[Option]) -> UnreachableError:
    error = UnreachableError(
        "No line meets the brief.", fix="Ease the limit that rules out the nearest.", code="no_line"
    )
    if any(option.code == NO_SOLUTION for option in options):
        error.reason = "not_converged"
    return error
