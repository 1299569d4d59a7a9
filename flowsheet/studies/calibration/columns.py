"""What each column of the data means, and which specifications must give way to it."""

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
from flowsheet.studies.common.columns import (
    column_address,
    faults_in,
    heading_parts,
    is_misspelt,
    without_role,
)
from properties.dimensions import Dimension
from properties.errors import Fault, FaultList, InputError, nearest, suggest
from properties.tables import DataTable
from units.framework.declarations import Parameter

Role = Literal["set", "measured", "uncertainty", "axis", ""]  # empty until it is decided

RUN = "run"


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


def how_to_measure(address: str, are_meters: bool) -> str:
    how = 'give its meter role = "measured"' if are_meters else f"head it 'measured {address}'"
    return f"{how} to fit to it"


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

    def single_value(self, text: str) -> Address:
        address, kind = self.resolve(text)
        if kind != "value":
            raise InputError(f"'{address}' is a curve.", fix="Give it as a column of the data.")
        return address

    def read(
        self, table: DataTable, faults: FaultList
    ) -> tuple[list[Column], list[tuple[str, str]]]:
        """The columns that are addresses, and for each other heading why it is not read."""
        columns, unread = list[Column](), list[tuple[str, str]]()
        for name, heading in zip(table.columns, table.headings, strict=True):
            role, text = without_role(self.plant, name)
            try:
                with faults_in(table, heading):
                    address, kind = self.resolve(text)
            except InputError as error:
                if self._is_meant(text):
                    faults += error.faults
                unread.append((heading, self._unread(name)))
                continue
            # A units row may be all that tells two columns apart, so the name serves if it can.
            key = name if table.columns.count(name) == 1 else heading
            role = "axis" if kind == "axis" else role
            columns.append(Column(key, address, cast(Role, role), kind != "value"))
        return columns, unread

    def _is_meant(self, text: str) -> bool:
        """Whether a heading that is no address was meant as one, and is not somebody's tag."""
        parts = heading_parts(self.plant, text)
        if len(parts) == 3 and parts[0] in self.plant.units:
            if parts[1] in (CONDITIONS, CURVES, "profile"):
                return True
            if nearest(parts[1], [CONDITIONS, CURVES, *self.design().profiles(parts[0])]):
                return True
        owner, _, rest = text.partition(".")
        of_curve = rest.count(".") == 1 and not parts and nearest(owner, self.plant.units)
        return bool(of_curve) or is_misspelt(self.plant, text)

    def with_roles(
        self,
        columns: list[Column],
        fitted: Collection[str],
        table: DataTable,
        are_meters: bool = False,
    ) -> list[Column]:
        """Every column with a role. A meter of what the case works out is a measurement."""
        marked = [column for column in columns if column.role]
        unmarked = [column._replace(role="measured") for column in columns if not column.role]
        columns = [*marked, *self._decide(unmarked, marked, fitted, table.source, are_meters)]
        with faults_in(table):
            FaultList(self._faults(columns, fitted, are_meters)).raise_any()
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
        self,
        unmarked: list[Column],
        marked: list[Column],
        fitted: Collection[str],
        source: str,
        are_meters: bool,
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
            elif not are_meters:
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

    def _faults(
        self, columns: list[Column], fitted: Collection[str], are_meters: bool
    ) -> Iterator[Fault]:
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
                    f"'{name}' is a result and cannot be set.",
                    "Remove 'set' from its heading or role.",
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
                fix = "Remove 'measured' from its heading or role, or name a result."
                yield fault(f"'{name}' is an input, so the model would only repeat it.", fix)
        if not measured:
            mark = min(setting & targets.keys(), default="")
            fix = "Name a result, such as 'dryer.product.dryness [%]'."
            fix += f" '{mark}' sets a target; {how_to_measure(mark, are_meters)}." * bool(mark)
            yield Fault("no column is a measurement.", fix)
