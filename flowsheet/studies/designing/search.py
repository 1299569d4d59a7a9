"""Finding a line's best choices: one choice at a time, with the others held."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from math import ceil, inf, isnan
from traceback import walk_tb
from typing import NamedTuple

from flowsheet.case.brief import Brief
from flowsheet.lines import Draft, Line, RuledOut
from flowsheet.lines.common.cases import most
from flowsheet.lists import spaced
from flowsheet.plant import Plant
from flowsheet.public import Flowsheet
from flowsheet.result import Result
from flowsheet.studies.designing import aims
from flowsheet.studies.designing.bands import Effects, effects_of
from flowsheet.studies.designing.limits import NO_SOLUTION, check_limits, unsolved
from flowsheet.studies.designing.option import Option
from flowsheet.version import program
from properties.errors import Fault, FlowsheetError, InputError, SolveError
from units.framework.notice import Notice

_WORTH_IT = 0.002  # what a less plain choice must gain
_SAME = 1e-7
_MOST_ROUNDS, _MOST_TRIALS = 3, 200
_MOST_TRAINS = 100

Chosen = tuple[str, ...]


class Trial(NamedTuple):
    draft: Draft | None
    plant: Flowsheet | None = None
    result: Result | None = None
    verdict: RuledOut | None = None
    standing: tuple[float, ...] = ()  # the less the better, and the first that differs decides


def _beats(new: Trial, old: Trial, by: float) -> bool | None:
    """None if they are equal."""
    for ours, theirs in zip(new.standing, old.standing, strict=False):
        if ours != theirs and not abs(ours - theirs) <= _SAME * min(abs(ours), abs(theirs)):
            return ours < theirs - (by * abs(theirs) if theirs < inf else 0.0)
    return None


@dataclass
class LineTask:
    """Designs one line. It is called once, perhaps in another process."""

    kind: type[Line]
    brief: Brief
    aim: str
    with_bands: bool

    @property
    def plant(self) -> Plant:
        return self.brief.given

    def __call__(self) -> tuple[Option, Effects | None]:
        try:
            return self._designed()
        except FlowsheetError as error:
            raise error.at(f"The line '{self.kind.name}'") from None
        except Exception as error:
            # A worker's traceback does not reach the command, which would name the line.
            own = self.kind.__module__
            frames = [f for f in walk_tb(error.__traceback__) if f[0].f_globals["__name__"] == own]
            if own.startswith("flowsheet.lines."):
                raise
            file, line = (
                (frames[-1][0].f_code.co_filename, frames[-1][1]) if frames else (None, None)
            )
            cause = f"The line '{self.kind.name}' fails: {type(error).__name__}: {error}"
            raise InputError(Fault(cause, "", "bad_plugin", None, file, line)) from error

    def _designed(self) -> tuple[Option, Effects | None]:
        kind, line = self.kind, self.kind()
        option = Option(
            name=kind.name,
            title=kind.title or spaced(kind.name).capitalize(),
            description=kind.description(),
            caution=kind.caution,
        )
        try:
            search = _Search(line, option, self.brief, self.aim)
        except RuledOut as verdict:
            return replace(option, code=verdict.code, reason=verdict.reason), None
        chosen, best = search.best()
        option = replace(option, tried=search.count, warnings=tuple(search.notices(best)))
        if best.verdict:
            return replace(option, code=best.verdict.code, reason=best.verdict.reason), None
        assert best.draft and best.plant and best.result
        option = replace(
            option,
            choices=dict(zip(search.choices, chosen, strict=True)),
            trains=best.draft.trains,
            rules=best.draft.rules,
            plant=best.plant,
            result=best.result,
            has_capital=search.has_capital(best.result),
        )
        if not self.with_bands:
            return option, None
        resized = best.plant.copy()
        line.resize_in_bands(resized, best.result)
        return option, effects_of(resized, best.result)


class _Search:
    def __init__(self, line: Line, option: Option, brief: Brief, aim: str) -> None:
        self.line, self.option, self.brief, self.aim = line, option, brief, aim
        self.choices = {name: tuple(values) for name, values in line.choices(brief).items()}
        if empty := [name for name, values in self.choices.items() if not values]:
            raise InputError(
                f"The line '{line.name}' offers no value for '{empty[0]}'.",
                fix="Let its 'choices' raise RuledOut instead.",
                code="bad_plugin",
            )
        self.trials: dict[Chosen, Trial] = {}
        self.trains, self.count = 1, 0

    def best(self) -> tuple[Chosen, Trial]:
        chosen = self._descend(tuple(values[0] for values in self.choices.values()))
        if self._trial(chosen).verdict:  # a way out may take two changes at once
            for _, other in zip(range(_MOST_TRIALS), product(*self.choices.values()), strict=False):
                if _beats(self._trial(other), self._trial(chosen), 0.0):
                    chosen = other
                if not self._trial(chosen).verdict:
                    chosen = self._descend(chosen)
                    break
        best = self._trial(chosen)
        if best.draft and best.draft.largest and not best.verdict:
            more = self._judged(self._solved(chosen, best.draft.trains + 1))
            best = more if _beats(more, best, _WORTH_IT) else best
        return chosen, best

    def _descend(self, chosen: Chosen) -> Chosen:
        for _ in range(_MOST_ROUNDS):
            before = chosen
            for n, values in enumerate(self.choices.values()):
                for place, value in enumerate(values):
                    other = (*chosen[:n], value, *chosen[n + 1 :])
                    is_plainer = place < values.index(chosen[n])
                    gain = 0.0 if is_plainer else _WORTH_IT
                    beats = _beats(self._trial(other), self._trial(chosen), gain)
                    chosen = other if beats or (beats is None and is_plainer) else chosen
            if chosen == before:
                break
        return chosen

    def _trial(self, chosen: Chosen) -> Trial:
        if chosen not in self.trials:
            self.trials[chosen] = self._judged(self._on_fewest_trains(chosen))
        return self.trials[chosen]

    def _on_fewest_trains(self, chosen: Chosen) -> Trial:
        """It starts from the last trial's number, which is mostly right."""
        trial, tried = self._solved(chosen, self.trains), {self.trains}
        while trial.draft and trial.result:
            largest, trains = trial.draft.largest, trial.draft.trains
            load = max((most(trial.result, a) / limit for a, limit in largest.items()), default=0.0)
            self.trains = max(ceil(trains * load), 1)
            if load <= 1.0 and self.trains in tried:
                break
            if self.trains > _MOST_TRAINS:
                verdict = RuledOut("size", f"It would take {self.trains:,} trains.")
                self.trains = 1
                return Trial(None, verdict=verdict)
            tried.add(self.trains)
            trial = self._solved(chosen, self.trains)
        return trial

    def _solved(self, chosen: Chosen, trains: int) -> Trial:
        brief, line, words = self.brief, self.line, dict(zip(self.choices, chosen, strict=True))
        draft = Draft(brief, f"{brief.name}: {self.option.title}", trains, line.runs_all_year)
        try:
            line.draw(draft, **words)
        except RuledOut as verdict:
            return Trial(None, verdict=verdict)
        except SolveError as error:
            return Trial(None, verdict=unsolved(error))
        self.count += 1
        capital = brief.capital_of(line.name) if line.name in brief.capital else None
        plant = draft.plant(list(self._preface(words)), capital)
        try:
            return Trial(draft, plant, plant.solve())
        except (InputError, SolveError) as error:
            return Trial(None, verdict=unsolved(error))

    def _judged(self, trial: Trial) -> Trial:
        if (result := trial.result) is not None:
            try:
                self.line.review(self.brief, result)
                check_limits(self.brief, result)
            except RuledOut as verdict:
                trial = Trial(None, verdict=verdict)
        if trial.verdict or result is None:
            assert trial.verdict
            # A failed solve says least about the line, but more than a choice that cannot be.
            is_ours = trial.verdict.code == NO_SOLUTION
            return trial._replace(
                standing=(3.0, min(trial.verdict.shortfall, 1e9 if is_ours else inf))
            )
        # A choice within the models' ranges goes before any other.
        is_outside = any(warning.code == "out_of_range" for warning in result.warnings)
        with_capital = self.has_capital(result) and not isnan(
            aims.value_of(result, aims.ANNUALISED)
        )
        values = [aims.value_of(result, name) for name in aims.figures_for(self.aim, with_capital)]
        return trial._replace(standing=(1.0 + is_outside, *(v for v in values if not isnan(v))))

    def has_capital(self, result: Result) -> bool:
        return aims.has_capital(result, self.line.name in self.brief.capital)

    def _preface(self, words: dict[str, str]) -> Iterator[str]:
        yield f"{self.option.title}. {self.option.description}"
        chosen = "; ".join(f"{spaced(name)}: {value}" for name, value in words.items())
        yield (
            f'Drawn by {program()} for the brief "{self.brief.name}"'
            + f", with these choices: {chosen}" * bool(chosen)
            + "."
        )
        yield (
            "The values with a comment follow from design rules, for this load. They are "
            "assumptions: replace them with your vendor's. For another load, design again."
        )

    def notices(self, best: Trial) -> Iterator[Notice]:
        failed = [t.verdict for t in self.trials.values() if t.verdict]
        failed = [verdict for verdict in failed if verdict.code == NO_SOLUTION]
        if failed:
            what = "it may work after all" if best.verdict else "a better one may be among them"
            message = f"some of its choices could not be solved, so {what}. {failed[0]}"
            yield Notice("failed_choices", message, self.line.name, len(failed))
