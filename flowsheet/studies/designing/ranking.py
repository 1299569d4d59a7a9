"""Putting the options in order, and saying how sure that order is."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import inf, isfinite, isnan, nan
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from flowsheet.case.brief import Brief
from flowsheet.lines.common.rules import area_text
from flowsheet.lists import joined
from flowsheet.studies.common.arrays import Numbers
from flowsheet.studies.designing import aims
from flowsheet.studies.designing.bands import Effects, bands_of, drawn_together
from flowsheet.studies.designing.option import Option, solved
from units.framework.notice import Notice

SURE = 0.9  # one line is told from another if it is better in this share of plausible plants


class Ranking(NamedTuple):
    options: list[Option]  # the best first, and those that are ruled out last
    figure: str  # that they are ranked by
    cost: str  # the one kind of cost that all have
    warnings: list[Notice]


def ranked(found: Sequence[tuple[Option, Effects | None]], brief: Brief, aim: str) -> Ranking:
    working = [(option, effects) for option, effects in found if option.works]
    cost, warnings = _kind_of_cost([option for option, _ in working])
    figure, *_ = figures = list(aims.figures_for(aim, cost == aims.ANNUALISED))

    def standing(pair: tuple[Option, Effects | None]) -> list[float]:
        values = (aims.value_of(solved(pair[0]), name) for name in figures)
        return [inf if isnan(value) else value for value in values]

    working.sort(key=standing)
    options = _with_extra_capital([option for option, _ in working], brief, cost)
    effects = [each for _, each in working if each is not None]
    if effects:
        options = _with_chances(options, effects, figure, brief.land)
        warnings += _of_bands(options, effects, brief)
    warnings += _unranked(options, figure)
    warnings += _unmeasured(options, brief)
    return Ranking([*options, *(o for o, _ in found if not o.works)], figure, cost, warnings)


def _kind_of_cost(options: Sequence[Option]) -> tuple[str, list[Notice]]:
    """Annualised only if every option can give that. Else one with no capital would look cheap."""
    known = [option for option in options if option.has_capital]
    if not known:
        return aims.OPERATING, []
    address = aims.FIGURES[aims.ANNUALISED].address
    if unknown := [option.name for option in options if not option.has_capital]:
        why = (
            f"the capital of {joined(unknown)} is not known. Give each a sum under [lines.NAME], "
            "or its dryers a quote under [equipment.TYPE], or leave it out"
        )
    elif keys := dict.fromkeys(key for each in known for key in solved(each).missing(address)):
        why = f"the annualised cost needs {joined(keys)}"
    else:
        return aims.ANNUALISED, []
    return aims.OPERATING, [Notice("capital_unused", f"no capital is counted: {why}.", "study")]


def _with_extra_capital(options: Sequence[Option], brief: Brief, cost: str) -> list[Option]:
    if cost == aims.ANNUALISED:
        return list(options)
    costs = [*(aims.value_of(solved(option), aims.OPERATING) for option in options), nan]
    return [
        replace(option, extra_capital=(costs[n + 1] - costs[n]) / aims.yearly_share(brief))
        for n, option in enumerate(options)
    ]


def _with_chances(
    options: Sequence[Option], effects: Sequence[Effects], figure: str, land: float
) -> list[Option]:
    drawn = drawn_together(effects)
    count = max((len(values) for each in drawn for values in each.values()), default=1)

    def worlds(n: int, name: str) -> Numbers:
        """A line with no band stays at its own value."""
        return drawn[n].get(name, np.full(count, aims.value_of(solved(options[n]), name)))

    places = range(len(options))
    values = np.nan_to_num([worlds(n, figure) for n in places], nan=inf)
    fits = ~(np.array([worlds(n, aims.LAND) for n in places]) > land)
    # A line that turns out too large for the site is best in no world. Equals share theirs.
    eligible = np.where(fits, values, inf)
    firsts = (eligible == eligible.min(axis=0)) & np.isfinite(eligible)
    chances = (firsts / np.maximum(firsts.sum(axis=0), 1)).mean(axis=1)

    def is_tied(a: int, b: int) -> bool:
        shares = (values[a] < values[b]).mean(), (values[b] < values[a]).mean()
        return a != b and max(shares) < SURE and bool(np.isfinite(values[[a, b]]).all())

    return [
        replace(
            option,
            bands=MappingProxyType(bands_of(effects[n], drawn[n], solved(option))),
            chance_of_best=float(chances[n]) if np.isfinite(values[n]).all() else nan,
            chance_to_fit=float(fits[n].mean()) if isfinite(land) else nan,
            tied_with=tuple(options[other].name for other in places if is_tied(n, other)),
        )
        for n, option in enumerate(options)
    ]


def _of_bands(
    options: Sequence[Option], effects: Sequence[Effects], brief: Brief
) -> Iterator[Notice]:
    for option, each in zip(options, effects, strict=True):
        if not each.responses:
            message = "it has no solution on sizes that are just enough, and so no band."
            yield Notice("band_incomplete", message, option.name)
        elif each.gaps:
            message = f"it has no solution at an end of {joined(each.gaps)}; its band lacks that."
            yield Notice("band_incomplete", message, option.name)
        if option.chance_to_fit < SURE:
            message = (
                f"it fits the {area_text(brief.land)} of land in only "
                f"{100 * option.chance_to_fit:.0f} % of plausible plants. The P90 of its floor is "
                f"{area_text(option.bands[aims.LAND].high)}."
            )
            yield Notice("land_at_risk", message, option.name)


def _unranked(options: Sequence[Option], figure: str) -> Iterator[Notice]:
    label, address, *_ = aims.FIGURES[figure]
    for option in options:
        if isnan(aims.value_of(result := solved(option), figure)):
            keys = joined(result.missing(address) or ["a further input"])
            message = f"it stands last only because its {label} needs {keys}."
            yield Notice("not_ranked", message, option.name)


def _unmeasured(options: Sequence[Option], brief: Brief) -> Iterator[Notice]:
    for option in options:
        if isfinite(brief.land) and isnan(aims.value_of(result := solved(option), aims.LAND)):
            keys = joined(result.missing(aims.FIGURES[aims.LAND].address) or ["a further input"])
            message = f"it may not fit the {area_text(brief.land)} of land: its floor needs {keys}."
            yield Notice("land_at_risk", message, option.name)
