"""From the meters of a log to what each run sets and measures."""

from collections.abc import Collection, Mapping, Sequence
from math import nan
from typing import NamedTuple, cast

import numpy as np

from flowsheet.plant import Plant
from flowsheet.studies.calibration.columns import Column, Headings, Role
from flowsheet.studies.calibration.data import Condition, Data
from flowsheet.studies.calibration.periods import Run
from flowsheet.studies.common.addresses import rivals, targets_of
from flowsheet.studies.common.columns import table_error
from flowsheet.studies.common.logs.conditions import inputs_read_by
from flowsheet.studies.common.logs.meters import Mean, Meter
from properties.quantities import to_text
from properties.tables import DataTable


class _Value(NamedTuple):
    value: float
    deviation: float


def with_metered_feeds(plant: Plant, means: Sequence[Mean], fitted: Collection[str]) -> Plant:
    """A copy in which a feed meets a meter that reads its flow in another way, as by volume."""
    twin = plant.copy()
    taken = {*fitted, *(name for m in means for name in inputs_read_by(plant, m.meter.address))}
    for meter, value, _ in means:
        address, unit = meter.address, plant.units.get(meter.address.owner)
        if unit is None or unit.inlets or not meter.is_amount or meter.role == "measured":
            continue
        flows = [f"{address.owner}.{key}" for key in unit.given() if key.endswith("flow")]
        others = {name for flow in flows for name in (flow, *rivals(plant, flow))}
        if flows and others.isdisjoint({*taken, *targets_of(twin).values()}):
            twin.specify(str(address), to_text(value, meter.dimension), vary=flows[0])
    return twin


def columns_of_meters(
    meters: Sequence[Meter], headings: Headings, fitted: Collection[str], table: DataTable
) -> dict[Meter, Column]:
    """A meter that says the same as an input sets it. Meters of one quantity share a column."""
    plant, by_address, named, setting = headings.plant, dict[str, Column](), {}, set[str]()
    for meter in meters:
        address, role = meter.address, meter.role
        if role != "measured":
            names = inputs_read_by(plant, address)
            free = [
                n for n in names if n not in fitted and not _rivals(plant, n) & {*fitted, *setting}
            ]
            address = plant.address(free[0]) if free else address
            setting.update(free[:1])
            role = role or "measured" * bool(names and not free)
        column = Column(meter.column, address, cast(Role, role))
        named[meter] = str(address)
        if str(address) not in by_address or meter.role:
            by_address[str(address)] = column
    decided = headings.with_roles(list(by_address.values()), fitted, table, are_meters=True)
    by_address = {str(column.address): column for column in decided}
    return {meter: by_address[name] for meter, name in named.items()}


def _rivals(plant: Plant, name: str) -> set[str]:
    return set() if name in targets_of(plant) else rivals(plant, name)


def data_of_runs(table: DataTable, runs: Sequence[Run], columns: Mapping[Meter, Column]) -> Data:
    every = list(dict.fromkeys(columns.values()))
    kinds, inputs = ([c for c in every if c.role == role] for role in ("measured", "set"))
    conditions, left_out, entries = list[Condition](), list[str](), []
    common: dict[Column, list[float]] = {column: [] for column in every}
    for run in runs:
        nearby = [mean for mean in run.nearby if columns[mean.meter].role == "set"]
        values = _combined([*run.means, *nearby], columns)
        if lacking := [column.heading for column in inputs if column not in values]:
            left_out.append(f"{run.name} has no '{lacking[0]}'")
            continue
        if not (measured := [kind for kind in kinds if kind in values]):
            continue
        for kind in measured:
            entries.append(
                (run.row, kinds.index(kind), len(conditions), values[kind].value, nan, nan)
            )
            for column, own in common.items():
                own.append(values[column].deviation if column in (kind, *inputs) else 0.0)
        changes = tuple((str(column.address), values[column].value) for column in inputs)
        conditions.append(Condition(run.name, "", changes, ()))
    if not entries:
        why = f" The first: {left_out[0]}." if left_out else ""
        cause = f"no run has a measurement and all its inputs.{why}"
        raise table_error(
            table, cause, "A sample counts only for the steady period that it is from."
        )
    return Data(
        table,
        tuple(kinds),
        {},
        tuple(conditions),
        tuple(left_out),
        {column: np.array(own) for column, own in common.items()},
        {run.row: run.name for run in runs},
        *map(np.array, zip(*entries, strict=True)),
    )


def _combined(means: Sequence[Mean], columns: Mapping[Meter, Column]) -> dict[Column, _Value]:
    """Meters of one quantity count by their uncertainty."""
    found = {}
    for column in {columns[mean.meter] for mean in means}:
        values, deviations = np.array([m[1:] for m in means if columns[m.meter] == column]).T
        weights = deviations.clip(1e-100) ** -2.0
        deviation = float(weights.sum() ** -0.5) if deviations.all() else 0.0
        found[column] = _Value(float(np.average(values, weights=weights)), deviation)
    return found
