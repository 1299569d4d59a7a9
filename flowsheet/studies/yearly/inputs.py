"""All that changes from hour to hour, checked against the plant before the first hour is solved."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from flowsheet.model.description import pressure_and_hours
from flowsheet.plant import Plant
from flowsheet.studies.common.addresses import is_input, refuse_conflict, targets_of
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
    """The user's schedules, and the weather's for the ambient air unless one of them sets it."""
    calendar = Calendar(weather.time)
    schedules, faults = list[Schedule](), FaultList()
    for address, given in typed:
        with faults.at(f"schedule for {address}", address):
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
    """The values of the scheduled inputs in each hour, and what is stopped in it."""

    def __init__(
        self, schedules: list[Schedule], rating: Rating, lines: SludgeLines, weather: Weather
    ) -> None:
        self.schedules = [s for s in schedules if not is_operating(s.address)]
        self._switches: list[tuple[frozenset[str], list[bool]]] = []
        faults = FaultList()
        for number, schedule in enumerate(schedules):
            with faults.at(f"schedule for {schedule.address}", schedule.address):
                earlier = {other.address: other.source for other in schedules[:number]}
                fix = "Schedule that target, or hold '{}'."
                refuse_conflict(rating.plant, schedule.address, earlier, fix)
                if is_operating(schedule.address):
                    name = schedule.address.partition(".")[0]
                    stops = lines.to_stop(name)
                    self._switches.append((stops, list(map(switch, schedule.values))))
                else:
                    _check_address(schedule.address, rating)
                    _check_values(schedule, rating.plant.copy(), weather)
        faults.raise_any()

    def values(self, hour: int) -> dict[str, Any]:
        return {schedule.address: schedule.values[hour] for schedule in self.schedules}

    def stopped(self, hour: int) -> frozenset[str]:
        return frozenset[str]().union(*(stops for stops, on in self._switches if not on[hour]))


def _check_address(address: str, rating: Rating) -> None:
    if address.startswith(("weather.", "solver.")) or address == "plant.operating_hours":
        raise InputError("this cannot change from hour to hour.", fix="Set it in the case.")
    size = targets_of(rating.design.plant).get(address)
    if size in rating.held and not is_input(rating.plant, rating.plant.address(address)):
        raise InputError(
            f"this target sizes '{size}', which is then held.",
            fix=f"Release '{size}', or meet the target with something that the operator can turn.",
        )


def _check_values(schedule: Schedule, trial: Plant, weather: Weather) -> None:
    site, seen = pressure_and_hours(trial.site), set[str]()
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
                owner.in_si(*site)
        except InputError as error:
            fault = error.faults[0].changed(
                lead=f"at {stamp(weather.time[hour])}, from {schedule.source}: "
            )
            if schedule.source.startswith("weather.") and fault.code == "out_of_range":
                fault = fault.changed(fix="Limit it, as in 'weather.temperature, at least 5 °C'.")
            raise InputError(fault) from None
