"""What each column of the data means, and which specifications must give way to it."""

import re
from collections.abc import Callable, Collection, Iterator
from functools import partial
from math import isfinite
from typing import Literal, NamedTuple, cast

import numpy as np

from flowsheet.model.addresses import Address
from flowsheet.plant import Plant
from flowsheet.result import Result
from flowsheet.studies.calibration.trials import CONDITIONS, CURVES, TIME
from flowsheet.studies.common.addresses import dimension_of, is_input, rivals, targets_of
from flowsheet.studies.common.columns import column_address, faults_in, heading_parts
from properties.dimensions import Dimension
from properties.errors import Fault, FaultList, InputError, suggest
from properties.tables import DataTable
from units.framework.declarations import Parameter

Role = Literal["set", "measured", "uncertainty", "axis"]

RUN = "run"
_MARKED = re.compile(r"(set|measured|uncertainty)[\s_:]+(.+)", re.IGNORECASE)
_LIKE_AN_ADDRESS = re.compile(r"[^\W\d][\w-]*(\.[^\W\d]\w+){1,3}")


class Column(NamedTuple):
    heading: str
    address: Address
    role: Role
    curve: bool = False  # it belongs to a profile or a drying curve, which `address.port` names

    @property
    def dimension(self) -> Dimension:
        return dimension_of(self.address)

    @property
    def of_trial(self) -> bool:
        return self.address.port == CONDITIONS and self.address.setting is not None


class Headings:
    """Reads the data's headings. `design` solves the case, and is called only if one needs it."""

    def __init__(self, plant: Plant, design: Callable[[], Result]) -> None:
        self.plant, self.design = plant, design

    def resolve(self, text: str) -> tuple[Address, Literal["value", "curve", "axis"]]:
        """The address of a heading, and whether it is one value, a curve or a curve's axis."""
        parts = heading_parts(self.plant, text)
        unit = self.plant.units.get(parts[0]) if len(parts) == 3 else None
        is_curve = unit and parts[1] not in map(str.lower, (*unit.inlets, *unit.outlets))
        return (is_curve and self._of_curve(*parts)) or (column_address(self.plant, text), "value")

    def _of_curve(
        self, unit: str, curve: str, name: str
    ) -> tuple[Address, Literal["value", "curve", "axis"]] | None:
        if curve in (CONDITIONS, CURVES):
            trial = self.plant.units[unit].batch_trial
            if trial is None:
                raise InputError(
                    f"{unit} has no batch trial.",
                    fix="Name a unit that has one, such as a DrumDryer or a BeltDryer.",
                )
            if curve == CURVES and name in trial.columns:
                found = Address(unit, curve, name, trial.columns[name])
                return found, "axis" if name == TIME else "curve"
            if curve == CONDITIONS and name in trial.settings:
                setting = trial.settings[name]
                dimension = setting.dimension if isinstance(setting, Parameter) else None
                return Address(unit, curve, name, dimension, setting), "value"
            hint = suggest(name, trial.columns if curve == CURVES else trial.settings)
            raise InputError(f"{unit}.{curve} has no '{name}'.", fix=hint)
        profiles = self.design().profiles(unit)
        if curve not in profiles:
            if curve == "profile" and profiles:
                raise InputError(f"name the profile, as in '{unit}.{profiles[0]}.{name}'.")
            return None
        columns = self.design().profile(unit, curve).columns
        axis = next(iter(columns))
        if not (np.diff(columns[axis].values) > 0).all():
            raise InputError(
                f"'{unit}.{curve}' is no curve along one axis.", fix="Use another profile."
            )
        if name not in columns:
            raise InputError(f"{unit}.{curve} has no '{name}'.", fix=suggest(name, columns))
        found = Address(unit, curve, name, columns[name].dimension)
        return found, "axis" if name == axis else "curve"

    def read(self, table: DataTable, fitted: Collection[str]) -> list[Column]:
        """The columns with their roles. Those that are not read are named in the table's notes."""
        marked, unmarked, faults = list[Column](), list[Column](), FaultList()
        for name, heading in zip(table.columns, table.headings, strict=True):
            mark = None if heading_parts(self.plant, name) else _MARKED.fullmatch(name)
            text = mark[2] if mark else name
            if not (heading_parts(self.plant, text) or _LIKE_AN_ADDRESS.fullmatch(text)):
                if name.lower() != RUN:
                    table.notes.append(self._unread(name))
                continue
            with faults.at(), faults_in(table, heading):
                address, kind = self.resolve(text)
                # A units row may be all that tells two columns apart, so the name serves if it can.
                key = name if table.columns.count(name) == 1 else heading
                role = "axis" if kind == "axis" else mark[1].lower() if mark else ""
                column = Column(key, address, cast(Role, role or "measured"), kind != "value")
                (marked if role else unmarked).append(column)
        faults.raise_any()
        columns = [*marked, *self._decide(unmarked, marked, fitted, table.source)]
        with faults_in(table):
            FaultList(self._faults(columns, fitted)).raise_any()
        return columns

    def _unread(self, name: str) -> str:
        if not name:
            return "a column has no heading, and was not read."
        key = name.lower().replace(" ", "_")
        alike = [
            a for unit in self.plant.units for a in self.plant.addresses(unit) if a.name == key
        ]
        hint = f" To use it, name it in full, such as '{alike[0]}'." if alike else ""
        return f"column '{name}' is no address, and was not read.{hint}"

    def _given(self, address: Address) -> bool:
        return self.plant.owner(address.owner).typed(address.name) is not None

    def _decide(
        self, unmarked: list[Column], marked: list[Column], fitted: Collection[str], source: str
    ) -> list[Column]:
        """Give a role to each column whose heading says neither 'set' nor 'measured'."""
        targets = targets_of(self.plant)
        fixed = {*fitted, *(str(c.address) for c in marked if c.role == "set")}
        decided, doubtful = {}, []
        for column in unmarked:
            address, unit = column.address, self.plant.units.get(column.address.owner)
            if str(address) in targets or address.setting is None:
                continue
            if (
                column.of_trial
                or not (unit and unit.inlets and address.dimension)
                or self._given(address)
                or str(address) in targets.values()
                or not isfinite(self.design().si(str(address)))
            ):
                decided[column] = column._replace(role="set")
                fixed.add(str(address))
            else:
                doubtful.append(str(address))
        FaultList(
            Fault(
                f"the case does not give '{name}' but works it out, so it could be either.",
                f"Head it 'set {name}' or 'measured {name}'.",
                address=name,
                file=source,
            )
            for name in doubtful
            if not rivals(self.plant, name) & fixed
        ).raise_any()
        for column in unmarked:
            if (vary := targets.get(str(column.address))) is not None:
                varied = self.plant.address(vary)
                if not (varied.is_size or {vary, *rivals(self.plant, varied)} & fixed):
                    decided[column] = column._replace(role="set")
        return [decided.get(column, column) for column in unmarked]

    def _faults(self, columns: list[Column], fitted: Collection[str]) -> Iterator[Fault]:
        targets = targets_of(self.plant)
        named = [(str(c.address), c.role == "uncertainty") for c in columns]
        setting = {str(c.address) for c in columns if c.role == "set"}
        measured = {str(c.address) for c in columns if c.role == "measured"}
        axes = {c.address[:2] for c in columns if c.role == "axis"}
        for index, (_, address, role, curve) in enumerate(columns):
            name = str(address)
            fault = partial(Fault, address=name)
            if named[index] in named[:index]:
                yield fault(f"two columns name '{name}'.", "Keep one, and give repeats a row each.")
            elif name in fitted:
                yield fault(
                    f"'{name}' is fitted, so no column can give it.", "Remove one of the two."
                )
            elif role == "set" and not is_input(self.plant, address):
                yield fault(
                    f"'{name}' is a result and cannot be set.", "Remove 'set' from its heading."
                )
            elif role == "uncertainty" and name not in measured:
                yield fault(
                    f"'{name}' has an uncertainty, but is no measurement.", "Remove that column."
                )
            elif role != "measured":
                continue
            elif address.dimension is None:
                yield fault(
                    f"'{name}' is a word, and only numbers can be fitted to.", "Remove its column."
                )
            elif curve and address[:2] not in axes:
                owner, port = address.owner, str(address.port)
                axis = TIME if port == CURVES else next(iter(self.design().profile(owner, port)))
                yield fault(
                    f"'{name}' needs a column '{owner}.{port}.{axis}' to say where it was taken."
                )
            elif columns[index].of_trial or (
                address.setting
                and name not in (*targets, *targets.values())
                and self._given(address)
                and not rivals(self.plant, address) & {*setting, *fitted}
            ):
                fix = "Remove 'measured' from its heading, or name a result."
                yield fault(f"'{name}' is an input, so the model would only repeat it.", fix)
        if not measured:
            mark = min(setting & targets.keys(), default="")
            fix = "Name a result, such as 'dryer.product.dryness [%]'."
            fix += f" '{mark}' sets a target; head it 'measured {mark}' to fit to it." * bool(mark)
            yield Fault("no column is a measurement.", fix)
