"""The least recycle that clears the sticky range, and the schemes side by side."""

from collections.abc import Iterable, Mapping, Sequence
from math import isnan, nan
from typing import NamedTuple

from flowsheet.plant import Plant
from flowsheet.result import Result
from flowsheet.studies.back_mixing.line import Line, find_line
from flowsheet.studies.back_mixing.result import BackMixing
from flowsheet.studies.back_mixing.scheme_values import COLUMNS, ROUNDING, scheme_values
from flowsheet.studies.back_mixing.schemes import SCHEMES, Scheme, SchemeBuilder, SharedValues
from flowsheet.studies.back_mixing.warnings import about_the_schemes
from flowsheet.studies.common.addresses import Changes, value_or_nan
from flowsheet.studies.common.axes import AxisReader
from flowsheet.studies.common.failures import Failure, failure_of, solve_or_stop
from flowsheet.studies.common.point_table import outcome_columns
from flowsheet.studies.common.progress import progress_bar
from flowsheet.studies.common.runner.evaluator import Evaluator, Point
from flowsheet.studies.common.study import KeyFigure, WarningCount, frozen_table
from properties import dimensions as dim
from properties.dimensions import Dimension
from properties.errors import FaultList, InputError, UnreachableError, faults_at
from properties.quantities import Typed, format_value, read
from units.framework.formatting import percent_ds
from units.framework.notice import Notice
from units.framework.unit import Series

# Assumptions, for a line that does not say.
_COOLED_TO, _FINES, _GRANULES = 313.15, 0.10, 0.90
_AROUND_THE_CAKE = (-0.06, -0.04, -0.02, 0.0, 0.02, 0.04, 0.06)


_NOT_IN_THE_MAP = ("bypass_flow", "dried_to", "sticky_share", "sticky_length", "mix_temperature")
_NOT_IN_SCHEMES = ("cake_dryness", "cake_flow")


class _Row(NamedTuple):
    values: Mapping[str, float]
    codes: str = ""
    failure: Failure | None = None


def backmix(
    plant: Plant,
    *,
    margin: Typed = "5 %",
    cake_dryness: Iterable[Typed] | None = None,
    cooled_to: Typed | None = None,
    fines: Typed | None = None,
    overdry: Typed | None = None,
    cake: str | None = None,
    dryer: str | None = None,
    progress: bool = True,
) -> BackMixing:
    """Size a line for each back-mixing scheme, and map the least recycle by the cake's dryness.

    Args:
        plant: A line with a dryer, with or without a recycle. It is not changed.
        margin: By how many points of dryness the mix must be beyond the sticky range.
        cake_dryness: The rows of the map: a list, or a range such as "18..28 %:6". By default, the
            line's own cake and up to 6 points on either side.
        cooled_to: The temperature of a cooled recycle. By default the line's own, or 40 °C.
        fines: Their share of what the dryer delivers. By default the line's own, or 10 %.
        overdry: The dryness that the dryer delivers when cake bypasses it. By default 90 %DS, or
            from a product of 88 %DS up, halfway to 100 %DS.
        cake: The unit that sets the cake's dryness, if there are several.
        dryer: The dryer to study, if there are several that are not in series.
        progress: Whether to show a progress bar, if standard error is a terminal.

    Returns:
        A row and a plant for each scheme, and the map.

    Raises:
        InputError: No dryer or no cake is found, or a value is refused.
        SolveError: The line as it is given has no solution.
    """
    FaultList(Plant.check(plant, quick=True)).raise_any()
    line = find_line(plant, cake, dryer)
    given = solve_or_stop(plant, "The line as it is given")
    own_cake = given.si(f"{line.wet}.dryness")
    if not given.si(f"{line.wet}.flow") > 0:
        raise InputError(
            f"No cake flows from {line.wet}.", fix="Give it a flow.", address=str(line.wet)
        )
    terms, assumed = _terms(given, line, margin, cooled_to, fines, overdry)
    cakes = _cakes(given, plant, line, cake_dryness)
    builder, counter = SchemeBuilder(plant, line, given, terms), WarningCount()
    schemes = {name: builder.build(name, own_cake) for name in SCHEMES}
    # The map is of the kind of recycle that the line has.
    mapped = "cooled_recycle" if _own(given, line, "cools") else "hot_recycle"

    # A size that the usual columns do not show gets one of its own.
    shown = [f"{name}.{key}" for name in line.dryers for key in ("area", "length")]
    sizes = {s: plant.address(s).dimension for s in [builder.size] if s and s not in shown}

    def row(point: Point, scheme: Scheme, place: str) -> _Row:
        values = {} if point.result is None else scheme_values(point.result, line, scheme)
        values |= (
            {size: point.result.si(size) for size in sizes} if point.result is not None else {}
        )
        return _Row(values, counter.add(point.warnings, place), point.failure)

    def solved(name: str, scheme: Scheme, changes: Changes, place: str) -> _Row:
        dried = terms.overdry if name == "wet_bypass" else terms.product
        if scheme.splitter and dried <= terms.mix + ROUNDING:
            return _Row({}, failure=_out_of_reach(dried, terms.mix))
        return row(Evaluator(scheme.plant)(changes), scheme, place)

    own = Scheme(plant, line.mixer, None, line.product)
    rows = {"as_given": row(Point((), None, given.warnings, given), own, "in as_given")}
    map_rows = []
    with progress_bar("Back-mixing", len(schemes) + len(cakes), progress) as advance:
        for name, scheme in schemes.items():
            rows[name] = solved(name, scheme, {}, f"in {name}")
            advance()
        for dryness in cakes:
            place, changes = f"at {percent_ds(dryness)}", {line.cake: dryness}
            found = solved(mapped, builder.build(mapped, dryness), changes, place)
            map_rows.append(found._replace(values={"cake_dryness": dryness, **found.values}))
            advance()

    sticky = given.si("sludge.sticky_from"), given.si("sludge.sticky_to")
    verdicts = [_verdict(each, terms, *sticky) for each in rows.values()]
    words = {"scheme": Series(None, list(rows)), "clears": Series(None, verdicts)}
    least = rows[mapped].values
    return BackMixing(
        plant=plant.copy(),
        schemes=frozen_table(words | _columns(list(rows.values()), _NOT_IN_SCHEMES, sizes)),
        recycle_map=frozen_table(_columns(map_rows, _NOT_IN_THE_MAP, sizes)),
        plants={name: scheme.plant for name, scheme in schemes.items()},
        cake=line.cake,
        dryers=line.dryers,
        replaced=(*([line.mixer] if line.mixer else []), *line.recycle),
        terms={
            "least_recycle": KeyFigure(least.get("recycle_flow", nan), dim.MASS_FLOW),
            "least_recycle_ratio": KeyFigure(least.get("recycle_ratio", nan), dim.NUMBER),
            "cake_flow": KeyFigure(given.si(f"{line.wet}.flow"), dim.MASS_FLOW),
            "cake_dryness": KeyFigure(own_cake, dim.DRYNESS),
            "product_dryness": KeyFigure(terms.product, dim.DRYNESS),
            "sticky_from": KeyFigure(sticky[0], dim.DRYNESS),
            "sticky_to": KeyFigure(sticky[1], dim.DRYNESS),
            "mix_dryness": KeyFigure(terms.mix, dim.DRYNESS),
            "cooled_to": KeyFigure(terms.cooled_to, dim.TEMPERATURE),
            "fines": KeyFigure(terms.fines, dim.FRACTION),
            "overdry": KeyFigure(terms.overdry, dim.DRYNESS),
        },
        warnings=(
            *_failures(rows, map_rows),
            *about_the_schemes(given, line),
            *_notes(assumed, builder.fixed),
            *counter.warnings(),
        ),
    )


def _own(given: Result, line: Line, trait: str) -> str | None:
    """The unit of the line's own recycle that has this trait, if any."""
    units = given.plant.units
    return next((name for name in line.recycle if getattr(units[name].traits, trait)), None)


def _own_cooling(given: Result, line: Line) -> float:
    """The temperature of the line's own cooled recycle. If none flows, the cooler's setting."""
    cooler = _own(given, line, "cools")
    if cooler is None:
        return nan
    reached = given.si(f"{cooler}.out.temperature")
    return value_or_nan(given, f"{cooler}.outlet_temperature") if isnan(reached) else reached


def _read(name: str, typed: Typed, dimension: Dimension, low: float, high: float) -> float:
    with faults_at(name):
        value = read(typed, dimension).value
        if not low <= value <= high:
            limits = " to ".join(format_value(limit, dimension) for limit in (low, high))
            raise InputError(f"{typed!r} is out of range: it must be from {limits}.")
    return value


def _terms(
    given: Result,
    line: Line,
    margin: Typed,
    cooled_to: Typed | None,
    fines: Typed | None,
    overdry: Typed | None,
) -> tuple[SharedValues, list[str]]:
    """What the schemes share, and a phrase for each value that had to be assumed."""
    # The solver's last digits are no part of a target.
    product, assumed = round(given.si(f"{line.product}.dryness"), 9), []
    sticky_to = given.si("sludge.sticky_to")
    mix = round(sticky_to + _read("margin", margin, dim.FRACTION, 0.0, 1.0 - sticky_to), 12)

    if cooled_to is not None:
        cold = _read("cooled_to", cooled_to, dim.TEMPERATURE, 273.15, 423.15)
    elif not isnan(own := _own_cooling(given, line)):
        cold = round(own, 6)
    else:
        cold = _COOLED_TO
        assumed.append(f"a recycle cooled to {format_value(cold, dim.TEMPERATURE)}")

    if fines is not None:
        share = _read("fines", fines, dim.FRACTION, 0.0, 0.99)
    elif screen := _own(given, line, "fines"):
        share = given.si(f"{screen}.{given.plant.units[screen].traits.fines}")
    else:
        share = _FINES
        assumed.append(f"{format_value(share, dim.FRACTION)} of fines")

    if overdry is not None:
        driest = _read("overdry", overdry, dim.DRYNESS, product, 1.0)
    else:
        driest = _GRANULES if product < _GRANULES - 0.02 else round((product + 1.0) / 2.0, 9)
        assumed.append(f"over-drying to {percent_ds(driest)}")
    return SharedValues(product, mix, cold, share, driest), assumed


def _cakes(given: Result, plant: Plant, line: Line, typed: Iterable[Typed] | None) -> list[float]:
    if typed is None:
        unit = line.cake.partition(".")[0]
        _, outlet = plant.units[unit].traits.sets_dryness or ("", "")
        own = given.si(f"{unit}.{outlet}.dryness")
        return [round(own + step, 9) for step in _AROUND_THE_CAKE if 0.01 <= own + step < 1.0]
    with faults_at("cake_dryness"):
        axis = AxisReader(plant, ()).read(plant.address(line.cake), typed)
    return [round(float(value), 12) for value in axis.shown.values]


def _out_of_reach(dried: float, mix: float) -> Failure:
    cause = f"no recycle at {percent_ds(dried)} can bring the mix to {percent_ds(mix)}."
    fix = "Dry further, lower the margin, or check the sticky range."
    return failure_of(UnreachableError(cause, fix=fix))


def _verdict(row: _Row, terms: SharedValues, sticky_from: float, sticky_to: float) -> str:
    if row.failure:
        return ""
    mix, margin = row.values["mix_dryness"], terms.mix - sticky_to
    # Partial drying may also stay on the wet side of the range.
    clearance = max(mix - sticky_to, sticky_from - row.values["dried_to"]) + ROUNDING
    return "yes" if clearance >= margin else "no margin" if clearance >= 0 else "no"


def _columns(
    rows: Sequence[_Row], without: Sequence[str], sizes: Mapping[str, Dimension | None]
) -> dict[str, Series]:
    columns = {
        name: Series(dimension, [row.values.get(name, nan) for row in rows])
        for name, dimension in {**COLUMNS, **sizes}.items()
        if name not in without
    }
    return columns | outcome_columns([r.codes for r in rows], [r.failure for r in rows])


def _failures(rows: Mapping[str, _Row], map_rows: Sequence[_Row]) -> Iterable[Notice]:
    for name, row in rows.items():
        if row.failure:
            yield Notice("failed_scheme", f"{name} has no solution: {row.failure}", "plant")
    if failed := [row for row in map_rows if row.failure]:
        first = percent_ds(failed[0].values["cake_dryness"])
        message = f"the map has no solution, first at {first}: {failed[0].failure}"
        yield Notice("failed_points", message, "plant", len(failed))


def _notes(assumed: Sequence[str], fixed: Sequence[str]) -> Iterable[Notice]:
    if assumed:
        message = f"the study assumes {'; '.join(assumed)}. Give your own values if you have them."
        yield Notice("assumed", message, "plant")
    for name in fixed:
        yield Notice(
            "held",
            f"'{name}' stays at its value in the line as given, and its specification is dropped, "
            "so that every scheme takes the same cake and sizes the dryer.",
            name.partition(".")[0],
        )
