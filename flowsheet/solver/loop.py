"""One block as a system of equations.

The unknowns are the numbers in the torn streams, followed by the varied parameters. The residuals
are what a pass changes in those streams, followed by each target's miss.
"""

from math import inf, isfinite
from operator import add, sub, truediv
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowsheet.analysis.closure import LEAST_SPECIFIC_ENTHALPY
from flowsheet.analysis.plant_figures import FIGURES
from flowsheet.model.addresses import FIGURE_OWNERS
from flowsheet.solver.plan import Block, Goal
from flowsheet.solver.workspace import Workspace
from properties.errors import ConvergenceError, InfeasibleError, InputError
from properties.streams import KINDS, Stream
from units.framework.declarations import Parameter

Vector = NDArray[np.float64]

TRACE = 1e-3  # a part smaller than this share of its stream is judged against that share
_TYPICAL_ENTHALPY = 1e5  # J/kg
_TYPICAL_LEVEL = {"pressure": 1e5, "temperature": 300.0}


class Variable:
    """A varied parameter with the target that it is paired with."""

    def __init__(self, goal: Goal, workspace: Workspace) -> None:
        self.goal = goal
        self.spec = workspace.description.specifications[goal.number]
        self.step = workspace.steps[goal.varied.owner]
        self.name = goal.varied.name
        assert isinstance(goal.varied.setting, Parameter)
        self.parameter = goal.varied.setting
        self.low, self.high = self.parameter.bounds
        self.target = self.spec.target.in_si(workspace.site.pressure, workspace.site.operating_time)
        self.given: float | None = self.step.values[self.name]
        self.typical = 1.0  # the size of the variable, once there is a first guess
        self.target_size = abs(self.target)

    def inside(self, value: float) -> float:
        """The value moved off a bound, where a recycle or a derivative is often singular."""
        span = min(self.high - self.low, self.typical)
        return min(max(value, self.low + 1e-4 * span), self.high - 1e-4 * span)


class Loop:
    def __init__(self, block: Block, workspace: Workspace, most_passes: int) -> None:
        plan = workspace.plan
        self.block, self.workspace, self.most_passes = block, workspace, most_passes
        self.steps = [workspace.steps[name] for name in block.units]
        self.variables = [Variable(goal, workspace) for goal in block.goals]
        self.roles: list[str] = []
        self.tears: list[tuple[int, int, type, int, int, tuple[Any, ...]]] = []
        for tear in block.tears:
            kind, first = plan.kinds[plan.places[tear]], len(self.roles)
            self.roles += KINDS[kind].roles
            fixed = tuple(workspace.empty[kind][len(self.roles) - first :])
            places = plan.guess_places[tear], plan.places[tear]
            self.tears.append((*places, kind, first, len(self.roles), fixed))
        self.torn = len(self.roles)
        self.size = self.torn + len(self.variables)
        self._flows = [n for n, role in enumerate(self.roles) if role in ("mass", "count")]
        self._positive = [n for n, role in enumerate(self.roles) if role != "energy"]
        self.residuals: list[Vector] = []
        self.last_fault: InfeasibleError | None = None
        self._least_sizes = self._residual_limits = [1.0] * self.size
        self.scale: Vector = np.array(self._least_sizes)  # of each unknown
        self.residual_scale = self.scale
        self.fresh_feed: Vector = self.scale[: self.torn]

    @property
    def is_mass(self) -> NDArray[np.bool_]:
        return np.array([role == "mass" for role in self.roles], dtype=bool)

    def vector(self, torn_streams: list[Stream], varied: list[float]) -> Vector:
        numbers: list[Any] = []
        for stream, (_, _, _, first, last, _) in zip(torn_streams, self.tears, strict=True):
            numbers += stream[: last - first]
        return np.array(numbers + varied, dtype=float)

    def load(self, x: Vector) -> None:
        streams, numbers = self.workspace.streams, x.tolist()
        for guess_place, _, kind, first, last, fixed in self.tears:
            streams[guess_place] = kind(*numbers[first:last], *fixed)
        for number, variable in enumerate(self.variables, self.torn):
            variable.step.values[variable.name] = numbers[number]

    def residual(self, x: Vector, measure: bool = True) -> Vector:
        """One pass. Raises `InfeasibleError` where a unit cannot carry on."""
        if len(self.residuals) >= self.most_passes:
            raise ConvergenceError(
                f"The loop through {self.path()} has not settled in {self.most_passes:,} passes.",
                fix="Raise solver.max_passes; a solver.method other than 'auto' may need many "
                "more.",
                code="too_many_passes",
            )
        self.load(x)
        streams = self.workspace.streams
        numbers: list[Any] = []
        try:
            for step in self.steps:
                step.run(streams)
            for _, place, _, first, last, _ in self.tears:
                numbers += streams[place][: last - first]
            if not isfinite(sum(numbers)):
                raise InfeasibleError(
                    f"A unit among {self.path()} gives a stream that is not a number."
                )
            for variable in self.variables:
                numbers.append(self.measured(variable) - variable.target if measure else 0.0)
        except InfeasibleError as fault:
            self.last_fault = fault
            self.residuals.append(np.full(self.size, np.nan))
            raise
        numbers[: self.torn] = map(sub, numbers[: self.torn], x.tolist())
        residual = np.array(numbers, dtype=float)
        self.residuals.append(residual)
        return residual

    def measured(self, variable: Variable) -> float:
        address = variable.goal.measured
        if address.owner in FIGURE_OWNERS:
            figure, state = FIGURES[str(address)], self.workspace.plant_state()
            value = figure.compute(state)
            if not isfinite(value) and (missing := figure.missing(state)):
                raise InputError(
                    f"{address}: this target needs {', '.join(missing)}.",
                    fix="Set it.",
                    code="missing_value",
                    address=str(address),
                )
        else:
            value = self.workspace.steps[address.owner].record().value(address.name, address.port)
        if not isfinite(value):
            raise InfeasibleError(
                f"'{variable.spec.address}' is undefined, as it is for an empty stream or for a "
                "value that the unit does not work out.",
                fix="Specify something else.",
                code="undefined_target",
                address=variable.spec.address,
            )
        return value

    def entering(self) -> list[Stream]:
        """The streams that come into the block, from a feed inside it, or from the surroundings.

        A fire's `Combustion` is among them, with what it uses up as negative components.
        """
        streams = self.workspace.streams
        entering = [streams[place] for place in self.block.entering]
        for step in self.steps:
            entering += step.outcome.get("drawn", ()) if step.outcome else ()
        return entering

    def rescale(self, x: Vector, residual: Vector) -> None:
        """Take the size of each unknown, and of the fresh feed, from the pass just made."""
        mass_of: dict[type, float] = {}
        energy = 0.0
        for stream in self.entering():
            mass_of[type(stream)] = mass_of.get(type(stream), 0.0) + sum(stream.components)
            energy += abs(stream.enthalpy_flow)
        mass = sum(mass_of.values()) or 1e-30
        energy += mass * LEAST_SPECIFIC_ENTHALPY
        sizes = np.maximum(abs(x), abs(x + residual)).tolist()
        scale, fresh = [], []
        for _, _, kind, first, last, _ in self.tears:
            parts = list(zip(self.roles[first:last], sizes[first:last], strict=True))
            flow = sum([size for role, size in parts if role == "mass"], 1e-6 * mass)
            own_kind = mass_of.get(kind) or mass
            for role, size in parts:
                if role == "mass":
                    scale.append(flow)
                    fresh.append(own_kind)
                elif role == "energy":
                    scale.append(max(size, flow * _TYPICAL_ENTHALPY))
                    fresh.append(energy)
                else:
                    scale.append(_TYPICAL_LEVEL.get(role) or size or 1.0)
                    fresh.append(inf)
        limits, targets, varied = list(map(min, scale, fresh)), [], []
        for number, variable in enumerate(self.variables, self.torn):
            variable.target_size = variable.target_size or abs(residual[number])
            targets.append(variable.target_size or 1.0)
            varied.append(max(abs(x[number]), 0.01 * variable.typical))
        self.scale, self.fresh_feed = np.array(scale + varied), np.array(fresh)
        self.residual_scale = np.array(scale + targets) if targets else self.scale
        self._residual_limits = limits + targets
        self._least_sizes = [TRACE * size for size in scale + varied]

    def error(self, x: Vector, residual: Vector, distance: Vector) -> float:
        """How far the state is from the answer, given a method's estimate of that distance.

        What a pass changes in a torn stream is missing from the plant's balance. It is held
        against the fresh feed, so a large recycle cannot hide it.
        """
        # For a handful of numbers, plain floats are several times faster than arrays.
        sizes = map(max, map(abs, x.tolist()), self._least_sizes)
        errors = [
            *map(truediv, distance.tolist(), sizes),
            *map(truediv, residual.tolist()[: len(distance)], self._residual_limits),
        ]
        return float(max(map(abs, errors))) if isfinite(sum(errors)) else inf

    def stepped(self, x: Vector, residual: Vector, step: Vector) -> Vector:
        """`x + step`, with no torn flow or pressure falling below a tenth of what it was."""
        before, moved = x.tolist(), x.tolist()
        moved[: len(step)] = map(add, before, step.tolist())
        for n in self._positive:
            if moved[n] < 0.1 * before[n] or moved[n] < 0.0:
                moved[n] = max(moved[n], 0.1 * (before[n] + min(residual[n], 0.0)), 0.0)
        return np.array(moved)

    def is_empty(self, x: Vector) -> bool:
        numbers = x.tolist()
        return not any(map(numbers.__getitem__, self._flows))

    def runs_away(self, x: Vector) -> bool:
        """Whether the recycle is so large that the feed is lost in its rounding."""
        return self.torn > 0 and (np.abs(x[: self.torn]) / self.fresh_feed).max() > 1e12

    def history(self) -> list[float]:
        scale = self.residual_scale.tolist()
        return [max(map(abs, map(truediv, r.tolist(), scale))) for r in self.residuals]

    def path(self) -> str:
        units = self.block.units
        return ", ".join(units if len(units) <= 8 else (*units[:6], "...", units[-1]))
