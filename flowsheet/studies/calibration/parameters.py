"""The fitted parameters, and the coordinates in which they are searched."""

from collections.abc import Callable, Mapping
from math import exp, inf, isfinite, log
from typing import Any, NamedTuple

from flowsheet.model.description import pressure_and_hours
from flowsheet.plant import Plant
from flowsheet.result import Result
from flowsheet.studies.common.addresses import continuous_dimension, targets_of
from flowsheet.studies.common.arguments import Texts, as_list
from flowsheet.studies.common.limits import two_bounds, value_in_si
from properties.dimensions import Dimension
from properties.errors import FaultList, InputError
from properties.quantities import format_value, from_display, to_display
from units.framework.declarations import Parameter

Bounds = tuple[Any, Any] | str | None

_TEMPERATURE_STEP = 20.0  # K


class Unknown(NamedTuple):
    """A fitted parameter, in SI.

    The search moves a coordinate that is 0 at `start` and counts in steps of `scale`. With a
    `scale` of 0, it is the logarithm of the value over `start`.
    """

    address: str
    dimension: Dimension
    start: float
    low: float
    high: float
    scale: float

    def coordinate(self, value: float) -> float:
        if self.scale:
            return (value - self.start) / self.scale
        return log(value / self.start) if value > 0.0 else -inf

    def unbounded(self, coordinate: float) -> float:
        if self.scale:
            return self.start + coordinate * self.scale
        return inf if coordinate > 700.0 else self.start * exp(coordinate)

    def value(self, coordinate: float) -> float:
        return min(max(self.unbounded(float(coordinate)), self.low), self.high)

    def tidy(self, coordinate: float) -> float:
        """The value, rounded to the digits that a case file can use."""
        shown = float(f"{to_display(self.value(coordinate), self.dimension):.8g}")
        return min(max(from_display(shown, self.dimension), self.low), self.high)


def unknowns(
    plant: Plant, fit: Mapping[str, Bounds] | Texts, design: Callable[[], Result]
) -> list[Unknown]:
    names = as_list(fit)
    found, faults = list[Unknown](), FaultList()
    for name in names:
        with faults.at("fit", name):
            bounds = fit[name] if isinstance(fit, Mapping) else None
            found.append(_unknown(plant, name, bounds, design))
    if not names:
        faults.append("fit: name at least one parameter, such as 'dryer.contact_coefficient'.")
    faults.raise_any()
    return found


def _unknown(plant: Plant, name: str, bounds: Bounds, design: Callable[[], Result]) -> Unknown:
    address = plant.address(name)
    setting, name = address.setting, str(address)
    if name in targets_of(plant):
        raise InputError(
            f"'{name}' is a specification's target.", fix="Name a parameter of the model."
        )
    if setting is None:
        raise InputError(
            f"'{name}' is a result.", fix="Make it a column of the data, and fit a parameter."
        )
    dimension = continuous_dimension(address, "Fit once for each choice, and compare.")
    assert isinstance(setting, Parameter)
    owner = plant.owner(address.owner)
    start = owner.in_si(*pressure_and_hours(plant.site))[address.name]
    if start is None or owner.basis(address.name) in ("normal_volume", "actual_volume"):
        start = design().si(name)
    if not isfinite(start):
        raise InputError(
            f"'{name}' has no value to start from.", fix="Give it one in the case, or set it."
        )

    low, high = setting.bounds
    margin = 1e-9 * (abs(start) or 1.0)  # off a limit that is itself refused
    low, high = low + margin * (low == setting.above), high - margin * (high == setting.below)
    if bounds is not None:
        fix = "Write FROM..TO, or in Python a pair. A starting value goes in the case or in --set."
        lowest, highest = (
            None if end is None or str(end) == "" else value_in_si(end, address, plant, [])
            for end in two_bounds(bounds, address, fix)
        )
        low = low if lowest is None else max(low, lowest)
        high = high if highest is None else min(high, highest)
        if not low < high:
            allowed = setting.allowed_range()
            raise InputError(
                f"{name}: nothing lies from {format_value(low, dimension)} up to "
                f"{format_value(high, dimension)}.",
                fix="Give the lower bound first"
                + (f", and keep it {allowed}." if allowed else "."),
            )
    start = min(max(start, low), high)

    if dimension.reads == "temperature":
        scale = _TEMPERATURE_STEP
    elif setting.bounds[0] > 0.0 or setting.above == 0.0:
        scale = 0.0
    else:
        scale = abs(start) or setting.guess or from_display(1.0, dimension)
    return Unknown(name, dimension, start, low, high, min(scale, high - low))
