"""The arguments that every command on a case shares, and opening the case with them."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NamedTuple

import typer

from flowsheet.cli.options import Words, by_address, option, split_assignment
from flowsheet.cli.plugins import import_plugins
from flowsheet.model.addresses import Address
from flowsheet.plant import Plant
from flowsheet.public import Flowsheet
from flowsheet.result import Result
from flowsheet.solver.status_line import status_line
from properties.errors import FaultList, InputError, faults_at
from units.framework.notice import Notice

if TYPE_CHECKING:
    from flowsheet.case.brief import Brief

CasePath = Annotated[Path, typer.Argument(metavar="CASE", help="The case file, in TOML.")]
_CHANGE = 'Change a parameter or a target, as in --set "cake.flow=3 t/h". Repeatable.'
Changes = Annotated[Words, option("--set", "ADDRESS=VALUE", _CHANGE)]
WeatherFile = Annotated[
    Path | None, option("--weather", "FILE", "A weather file, in place of the case's [weather].")
]


class Case(NamedTuple):
    path: Path
    plant: Flowsheet
    warnings: tuple[Notice, ...]  # about the command line
    inputs: tuple[Path, ...]  # for `write_whole`: the files that no output may replace
    check_all: Callable[[], object]  # reads it again, and refuses what `flowsheet check` would

    def solve(self) -> Result:
        try:
            with status_line() as progress:
                return self.plant.solve(progress=progress)
        except InputError as error:
            self.check_all()  # it knows the lines of the faults that it finds
            raise error.in_file(self.path) from None


def open_case(
    path: Path,
    changes: Sequence[str] | None,
    plugins: Sequence[Path] | None,
    weather: Path | None = None,
    *,
    check_all: bool = False,
) -> Case:
    """Read a case and make the changes that the command line asks for.

    Args:
        path: The case file.
        changes: Each as ADDRESS=VALUE, from --set.
        plugins: The Python files from --plugin.
        weather: The file from --weather.
        check_all: Check the weather, the scenarios and the order of calculation too.
    """
    from flowsheet.case.reader import read_case

    warnings: list[Notice] = []

    def amend(plant: Flowsheet) -> None:
        section = plant.sections["weather"]
        _use_weather(plant, weather)
        warnings.extend(_apply(changes or (), plant))
        if weather is not None and section.typed("file") != str(weather):
            raise InputError(
                "--weather and --set both name the weather.",
                fix="Remove one of the two.",
                code="conflict",
                address="weather.file",
            )

    import_plugins(plugins)
    plant = read_case(path, Flowsheet, amend, "all" if check_all else "quick")
    inputs = (path, *(plugins or ()), *plant.files)
    return Case(
        path, plant, tuple(warnings), inputs, lambda: read_case(path, Flowsheet, amend, "all")
    )


def open_brief(path: Path, changes: Sequence[str] | None, weather: Path | None) -> "Brief":
    """Read a brief, and make the changes of --set and --weather."""
    from flowsheet.case.brief_reader import read_brief

    def amend(brief: "Brief") -> None:
        _use_weather(brief.given, weather)
        faults = FaultList()
        for address, value in by_address("--set", list(changes or ())).items():
            with faults.at("--set"):
                brief.set(address, value)
        faults.raise_any()

    return read_brief(path, amend)


def _use_weather(plant: Plant, file: Path | None) -> None:
    if file is not None:  # the options that suit the case's own file could misread this one
        section = plant.sections["weather"]
        section.set(**dict.fromkeys(section.given().keys() - {"time_zone"}))
        section.set(file=file)


def _apply(changes: Sequence[str], plant: Flowsheet) -> list[Notice]:
    faults, warnings = FaultList(), []
    varied_for = {spec.vary: spec.address for spec in plant.specifications}
    earlier: list[Address] = []
    for change in changes:
        with faults.at("--set"):
            address, value = split_assignment(change)
            found = plant.address(address)
            with faults_at("", found, "conflict"):
                _refuse_repeat(found, earlier, plant)
            plant.set(address, value)
            earlier.append(found)
    for found in earlier:
        if str(found) in varied_for and str(found) not in varied_for.values():
            message = (
                f"'{found.name}' is varied to meet {varied_for[str(found)]}, so --set only gives "
                "its first guess. Set that target instead, or remove the specification."
            )
            warnings.append(Notice("first_guess", message, found.owner))
    faults.raise_any()
    return warnings


def _refuse_repeat(new: Address, earlier: Sequence[Address], plant: Flowsheet) -> None:
    """Refuse a --set that would silently undo an earlier one."""
    keys = plant.owner(new.owner).alternatives_to(new.name) if new.setting else ()
    rivals = {f"{new.owner}.{key}" for key in keys}
    targets = {spec.address for spec in plant.specifications}
    for old in map(str, earlier):
        if old == str(new):
            raise InputError(f"'{new}' is set twice.", fix="Remove one of the two.")
        if old in rivals and not targets & {old, str(new)}:
            raise InputError(f"'{new}' would replace '{old}'.", fix="Give only one of the two.")
