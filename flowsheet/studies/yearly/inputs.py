"""All that changes from hour to hour, checked against the plant before the first hour is solved."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from flowsheet.plant import Plant
from flowsheet.studies.common.rating import Rating
from flowsheet.studies.yearly.calendar_rules import Calendar, stamp
from flowsheet.studies.yearly.schedule_tables import read_schedule_table
from flowsheet.studies.yearly.schedules import Schedule, is_operating, read_schedule, switch
from flowsheet.studies.yearly.standstill import SludgeLines
from properties.errors import FaultList, InputError
from properties.weather.hours import Weather

AMBIENT = {
    "plant.ambient_temperature": "weather.temperature",
    "plant.ambient_relative_humidity": "weather.relative_humidity",
}


def gather(
    plant: Plant,
    weather: Weather,
    typed: Iterable[tuple[str, Any]],
    tables: Iterable[Path],
    options: Mapping[str, str | None],
) -> list[Schedule]:
    """The user's schedules, and ambient air after the weather unless they say otherwise."""
    calendar = Calendar(weather.time)
    schedules, faults = list[Schedule](), FaultList()
    for address, given in typed:
        with faults.at(f"schedule for {address}"):
            if not (isinstance(address, str) and is_operating(address)):
                address = str(plant.address(address))
            schedules.append(read_schedule(address, given, weather, calendar))
    for path in tables:
        with faults.at():
            schedules += read_schedule_table(path, plant, calendar, options)
    faults.raise_any()
    taken = {schedule.address for schedule in schedules}
    return schedules + [
        read_schedule(address, column, weather, calendar)
        for address, column in AMBIENT.items()
        if address not in taken
    ]


class Inputs:
    def __init__(
        self, schedules: list[Schedule], rating: Rating[Any], lines: SludgeLines, weather: Weather
    ) -> None:
        self.schedules = [s for s in schedules if not is_operating(s.address)]
        self._switches: list[tuple[frozenset[str], list[bool]]] = []
        faults = FaultList()
        for number, schedule in enumerate(schedules):
            with faults.at(f"schedule for {schedule.address}"):
                _refuse_rivals(schedule, schedules[:number], rating.plant)
                if is_operating(schedule.address):
                    name = schedule.address.partition(".")[0]
                    rating.plant.owner(name)  # refuses a name that is unknown
                    self._switches.append((lines.gates(name), list(map(switch, schedule.values))))
                else:
                    _check_address(schedule.address, rating)
                    _check_values(schedule, rating.plant.copy(), weather)
        faults.raise_any()

    def values(self, hour: int) -> dict[str, Any]:
        return {schedule.address: schedule.values[hour] for schedule in self.schedules}

    def stopped(self, hour: int) -> frozenset[str]:
        return frozenset[str]().union(*(gates for gates, on in self._switches if not on[hour]))


def _refuse_rivals(schedule: Schedule, earlier: list[Schedule], plant: Plant) -> None:
    name, _, key = schedule.address.partition(".")
    owner = plant.sections.get(name) or plant.units.get(name)
    targets = {spec.address for spec in plant.specifications}
    rivals = {f"{name}.{other}" for other in (owner.alternatives_to(key) if owner else ())}
    if schedule.address in targets:
        rivals = set()
    for other in earlier:
        if other.address == schedule.address or other.address in rivals - targets:
            raise InputError(f"'{other.address}' already follows {other.source}.", fix="Keep one.")
    for spec in plant.specifications:
        if spec.vary in rivals | {schedule.address} and schedule.address not in targets:
            raise InputError(
                f"'{spec.vary}' is varied to meet {spec.address}.",
                fix=f"Schedule that target, or hold '{spec.vary}'.",
            )


def _check_address(address: str, rating: Rating[Any]) -> None:
    if address.startswith(("weather.", "solver.")) or address == "plant.operating_hours":
        raise InputError("this cannot change from hour to hour.", fix="Set it in the case.")
    for spec in rating.design.plant.specifications:
        is_input = rating.plant.address(address).setting is not None
        if spec.address == address and spec.vary in rating.held and not is_input:
            raise InputError(
                f"this target sizes '{spec.vary}', which is then held.",
                fix=f"Release '{spec.vary}', or meet the target with something that the operator "
                "can turn.",
            )


def _check_values(schedule: Schedule, trial: Plant, weather: Weather) -> None:
    site, seen = trial.site.in_effect(), set[str]()
    owner = trial.units.get(schedule.address.partition(".")[0])
    for hour, value in enumerate(schedule.values):
        if repr(value) in seen:
            continue
        seen.add(repr(value))
        try:
            if value is None:
                raise InputError("the value is missing.")
            trial.set(schedule.address, value)
            if owner is not None:
                owner.in_si(site["pressure"], site["operating_hours"])
        except InputError as error:
            fault = error.faults[0].changed(
                lead=f"at {stamp(weather.time[hour])}, from {schedule.source}: "
            )
            if schedule.source.startswith("weather.") and fault.code == "out_of_range":
                fault = fault.changed(fix="Limit it, as in 'weather.temperature, at least 5 °C'.")
            raise InputError(fault) from None
