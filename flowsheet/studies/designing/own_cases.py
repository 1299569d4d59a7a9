"""A user's own case, such as a vendor's offer, put on the brief's terms."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from math import isclose

from flowsheet.case.brief import HELD_IN_BANDS, Brief
from flowsheet.lines import RuledOut
from flowsheet.lines.common.draft import DRY, WET
from flowsheet.lines.common.rules import celsius, percent_ds
from flowsheet.lists import joined
from flowsheet.model.sludge_lines import SludgeLines
from flowsheet.public import Flowsheet
from flowsheet.result import Result
from flowsheet.studies.common.addresses import rivals, targets_of
from flowsheet.studies.designing import aims
from flowsheet.studies.designing.bands import Effects, effects_of
from flowsheet.studies.designing.limits import check_limits, unsolved
from flowsheet.studies.designing.option import Option
from properties.errors import InputError, SolveError, faults_at
from units.framework.declarations import Choice
from units.framework.notice import Notice

_FLOW_AND_DRYNESS = ("flow", "solids_flow", "dryness", "moisture")
_ITS_OWN = ("operating_hours", "capital", "other_annual_cost", "maintenance")


@dataclass
class CaseTask:
    """Judges one case. It is called once, perhaps in another process."""

    name: str
    plant: Flowsheet
    brief: Brief
    with_bands: bool
    notices: tuple[Notice, ...]

    def __call__(self) -> tuple[Option, Effects | None]:
        option = Option(
            name=self.name,
            title=self.plant.name,
            description="Your own case, on the brief's cake, site and prices.",
            tried=1,
            warnings=self.notices,
        )
        try:
            result = self._solved()
        except RuledOut as verdict:
            return replace(option, code=verdict.code, reason=verdict.reason), None
        is_given = "capital" in self.plant.economics.given()
        option = replace(
            option,
            plant=self.plant,
            result=result,
            trains=max((int(result.si(f"{n}.running")) for n in self.plant.trains), default=1),
            has_capital=aims.has_capital(result, is_given and not self._has_only_common_capital()),
        )
        return option, effects_of(self.plant, result) if self.with_bands else None

    def _has_only_common_capital(self) -> bool:
        ours, common = (p.economics.in_effect()["capital"] for p in (self.plant, self.brief.given))
        return bool(ours == common)

    def _solved(self) -> Result:
        plant = self.plant
        is_rated = plant.site.typed("size_for") == "worst"
        others = [plant.in_scenario(name) for name in plant.scenarios if not is_rated]
        try:
            results = [each.solve() for each in (plant, *others)]
        except (InputError, SolveError) as error:
            if error.reason not in ("impossible", "unreachable"):
                raise unsolved(error) from None
            reason = " ".join(fault.message for fault in error.faults)
            raise RuledOut("cannot_run", f"It cannot run on this cake. {reason}") from None
        for result in results:
            check_limits(self.brief, result, may_buy_heat=True)
            _check_waste_heat(self.brief, result)
        return results[0]


def _check_waste_heat(brief: Brief, result: Result) -> None:
    if not (waste := brief.waste_heat) or not result.si("plant.waste_heat") > 0.0:
        return
    for name, unit in result.plant.units.items():
        if isinstance(unit, type(brief.table("waste_heat"))):
            needed = result.si(f"{name}.supply_temperature")
            if needed > waste.supply_temperature + 1e-6:
                reason = f"It counts on waste heat at {celsius(needed)}, and the site's is at "
                raise RuledOut("heat_temperature", f"{reason}{celsius(waste.supply_temperature)}.")


def task_for(name: str, case: Flowsheet, brief: Brief, with_bands: bool) -> CaseTask:
    """It keeps its own hours, capital and upkeep. All else is the brief's, if that gives it."""
    plant = case.copy()
    with faults_at(f"The case '{name}'"):
        feed = _feed_of(plant)
        notices = list(_take_capital(plant, brief, name))
        replaced = [*_take_sections(plant, brief), *_take_fuel(plant, brief)]
        replaced += _take_cake(plant, brief, feed)
        replaced += _take_spreads(plant, brief, feed)
        notices += _size_for_the_wettest(plant, name)
    if replaced:
        message = f"the brief's values replace its own for {joined(replaced)}."
        notices.append(Notice("on_the_briefs_terms", message, name))
    return CaseTask(name, plant, brief, with_bands, tuple(notices))


def _take_capital(plant: Flowsheet, brief: Brief, name: str) -> Iterator[Notice]:
    """A case's sum holds what all lines share, as that of each case which a design writes does."""
    own, common = (each.economics.in_effect()["capital"] for each in (plant, brief.given))
    for kind, terms in brief.given.equipment.items():
        if kind not in plant.equipment and kind not in brief.given.units and own in (None, common):
            plant.set_equipment(kind, **terms)
    if name in brief.capital:
        plant.economics.set(capital=brief.capital_of(name))
    elif common and own not in (None, common):
        typed, shared = (each.economics.typed("capital") for each in (plant, brief.given))
        how = "is taken to hold"
        if own < common:
            how = "is added to"
            plant.economics.set(capital=brief.capital_of(name, own))
        message = (
            f"its capital of {typed} {how} the {shared} that all lines share. To be sure, give "
            f"its own sum under [lines.{name}]."
        )
        yield Notice("assumed", message, name)


def _take_sections(plant: Flowsheet, brief: Brief) -> Iterator[str]:
    for heading, section in brief.given.sections.items():
        own, given = plant.sections[heading], section.given()
        before = own.given()
        given = {k: v for k, v in given.items() if k not in _ITS_OWN or k not in before}
        if heading == "weather" and given:
            own.set(**dict.fromkeys(before))
        own.set(**given)
        yield from (
            f"{heading}.{key}" for key, old in before.items() if own.given().get(key) != old
        )
    if "operating_hours" not in plant.site.given():
        plant.site.set(operating_hours=f"{brief.operating_time / 3600.0:.10g} h")


def _take_fuel(plant: Flowsheet, brief: Brief) -> Iterator[str]:
    """The brief's price is that of the site's fuel, and so must the CO₂ be."""
    for name, unit in plant.units.items() if "fuel" in brief.table("site").given() else ():
        for key, setting in unit.settings.items():
            if not isinstance(setting, Choice) or brief.fuel not in setting.options:
                continue
            if (unit.typed(key) or setting.default) != brief.fuel:
                unit.set(**{key: brief.fuel})
                yield f"{name}.{key}"


def _take_spreads(plant: Flowsheet, brief: Brief, feed: str) -> Iterator[str]:
    """A value that is the brief's is as uncertain here as in every line."""
    own = dict(plant.spreads)
    for address in own:
        name, _, key = address.partition(".")
        given = brief.given.sections[name].given() if name in brief.given.sections else {}
        if name == feed or key in given or address in HELD_IN_BANDS:
            plant.set_spread(address, None)
    for address, ends in brief.given.spreads.items():
        name, _, key = address.partition(".")
        table = plant.units[feed] if name == "cake" else plant.sections.get(name)
        is_briefs = address == "cake.dryness" or key in brief.table(name).given()
        if table is not None and (is_briefs or key not in table.given()):
            plant.set_spread(f"{table.name}.{key}", ends)
    yield from (f"the spread of {a}" for a, ends in own.items() if plant.spreads.get(a) != ends)


def _feed_of(plant: Flowsheet) -> str:
    feeds = list(SludgeLines(plant, stores=()).feeds)
    if len(feeds) != 1:
        raise InputError(
            f"it has {len(feeds)} feeds of sludge, so the brief's cake has no one place.",
            fix="Give it one.",
            code="conflict",
        )
    return feeds[0]


def _take_cake(plant: Flowsheet, brief: Brief, name: str) -> Iterator[str]:
    feed, before = plant.units[name], plant.units[name].given()
    flow = f"{feed.name}.solids_flow"
    if varied := {flow, *rivals(plant, flow)} & {*targets_of(plant).values()}:
        cause = f"it varies {varied.pop()}, and each option must take all of the cake."
        raise InputError(cause, fix="Remove that specification.", code="conflict")
    was = _usual_cake(plant, feed.name)
    given = {k: v for k, v in brief.table("cake").given().items() if k not in _FLOW_AND_DRYNESS}
    feed.set(**given, solids_flow=brief.yearly_solids, dryness=percent_ds(brief.dryness, 10))
    is_same = all(
        isclose(old, new, rel_tol=1e-6)
        for old, new in zip(was, _usual_cake(plant, name), strict=True)
    )
    ends = {WET: brief.wettest, DRY: brief.driest}
    ends = {case: dryness for case, dryness in ends.items() if dryness != brief.dryness}
    # Scenarios for this very cake may say more than its dryness, such as the air that it needs.
    if not is_same or not _is_sized_for(plant, name, ends):
        for case in list(plant.scenarios):
            plant.remove_scenario(case)
            yield f"scenarios.{case}"
        for case, dryness in ends.items():
            plant.add_scenario(case, {f"{name}.dryness": percent_ds(dryness, 10)})
    if not is_same:
        yield f"the flow and dryness of {name}"
    yield from (f"{feed.name}.{key}" for key in given if before.get(key, given[key]) != given[key])


def _is_sized_for(plant: Flowsheet, feed: str, ends: Mapping[str, float]) -> bool:
    """Whether it has the brief's scenarios already, each with the brief's dryness."""
    own = {WET, DRY} & plant.scenarios.keys()
    return (
        plant.site.typed("size_for") == "worst"
        and own == ends.keys()
        and all(isclose(_usual_cake(plant.in_scenario(n), feed)[1], ends[n]) for n in own)
    )


def _usual_cake(plant: Flowsheet, feed: str) -> tuple[float, float]:
    """Its solids flow and its dryness."""
    given = plant.units[feed].in_si(101325.0, plant.site.in_effect()["operating_hours"])
    dryness = given["dryness"] or 1.0 - (given["moisture"] or 0.0)
    return given["solids_flow"] or (given["flow"] or 0.0) * dryness, dryness


def _size_for_the_wettest(plant: Flowsheet, name: str) -> Iterator[Notice]:
    """A size with no trim would overdry the usual cake, and so look dearer than it is."""
    untrimmed = [
        s.vary for s in plant.specifications if plant.address(s.vary).is_size and not s.trim
    ]
    if plant.scenarios and not untrimmed:
        plant.site.set(size_for="worst")
    elif plant.scenarios and plant.site.typed("size_for") != "worst":
        message = (
            f"{joined(untrimmed)} is found for the usual cake, and the lines are sized for the "
            "wettest. Give its specification a 'trim' to size it so too."
        )
        yield Notice("not_sized_for_wettest", message, name)
