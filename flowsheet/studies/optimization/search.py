"""The search for an optimum: sample the inputs' ranges, then run SLSQP from the best points."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from flowsheet.model.addresses import Address
from flowsheet.plant import Plant
from flowsheet.studies.common.addresses import dimension_of
from flowsheet.studies.common.arrays import Numbers
from flowsheet.studies.common.failures import Failure
from flowsheet.studies.common.limits import Limit
from flowsheet.studies.common.runner.evaluator import Evaluator
from flowsheet.studies.optimization.problem import Objective, Variable
from properties.errors import InputError
from properties.quantities import from_display

# A position is a share of each input's range, and a value is in units of its spread over the box.
TOLERANCE = 1e-6  # by which a constraint may be broken
ACTIVE = 1e-5  # within which a bound or a constraint counts as reached
_STEP = 1e-4  # of a difference quotient: well above the solver's noise
_EDGE = 2e-3  # a failed point this near may be what stopped the search
_APART = 0.25  # between starts
_FAILED = 1e3  # stands for a failed point, so that the line search backs away
_STATIONARY = 1e-3
_MOST_STEPS = 60


class SolvedPoints:
    """The plant's values at each position. No position is solved twice."""

    def __init__(self, plant: Plant, variables: Sequence[Variable], get: Iterable[Address]) -> None:
        self.variables, self.get = variables, list(dict.fromkeys(get))
        self.evaluator = Evaluator(plant, map(str, self.get))
        self._known: dict[tuple[float, ...], Numbers] = {}
        self.failures: list[Failure] = []

    @property
    def solves(self) -> int:
        return len(self._known)

    def changes(self, position: Numbers) -> dict[str, float]:
        pairs = zip(self.variables, position, strict=True)
        return {str(v.address): v.at(float(x)) for v, x in pairs}

    def __call__(self, position: Numbers) -> Numbers:
        key = tuple(np.clip(position, 0.0, 1.0).tolist())
        if key not in self._known:
            point = self.evaluator(self.changes(position))
            self._known[key] = np.array(point.values)
            if point.failure:
                self.failures.append(point.failure)
        return self._known[key]

    def screened(self) -> list[Numbers]:
        """The case's own values, the middle of the box, and points spread evenly through it."""
        from scipy.stats import qmc

        size = len(self.variables)
        spread = qmc.Sobol(size, seed=0).random_base2(int(np.ceil(np.log2(8 * size))))
        return [*self._own(), np.full(size, 0.5), *spread]

    def _own(self) -> Iterator[Numbers]:
        shares = []
        for variable in self.variables:
            try:
                value = self.evaluator.plant.get(str(variable.address))
            except InputError:
                return
            if value is None:
                return
            own = from_display(float(value.magnitude), dimension_of(variable.address))
            shares.append((own - variable.low) / (variable.high - variable.low))
        yield np.clip(shares, 0.0, 1.0)


class Run(NamedTuple):
    """Where one search ended."""

    position: Numbers
    objective: float  # scaled, and the less the better
    violation: float
    converged: bool
    at_edge: bool  # a point close by has no solution

    @property
    def feasible(self) -> bool:
        return self.violation <= TOLERANCE

    @property
    def rank(self) -> tuple[float, float]:
        return (0.0 if self.feasible else self.violation, self.objective)


class Search:
    """The search for one objective under some constraints, in scaled numbers."""

    def __init__(
        self, points: SolvedPoints, objective: Objective, constraints: Sequence[Limit]
    ) -> None:
        self.points = points
        addresses = [objective.address, *(c.address for c in constraints)]
        self._columns = [points.get.index(address) for address in addresses]
        self._equal = np.array([c.relation == "=" for c in constraints], dtype=bool)
        signs = [objective.sign, *(-c.sign for c in constraints)]
        screened = points.screened()
        values = np.array([points(x)[self._columns] for x in screened])
        usable = np.isfinite(values).all(axis=1)
        self.candidates = [x for x, good in zip(screened, usable, strict=True) if good]
        defined = np.isfinite(values).any(axis=0)
        self.undefined = [str(a) for a, known in zip(addresses, defined, strict=True) if not known]
        if not self.candidates:
            return
        values = values[usable]
        middle = np.median(values, axis=0)
        self._origin = np.array([middle[0], *(c.value for c in constraints)])
        size = np.maximum(np.abs(middle), np.abs(self._origin))
        spread = np.median(np.abs(values - middle), axis=0)
        spread = np.where(spread > 1e-7 * size, spread, np.ptp(values, axis=0))
        spread = np.where(spread > 1e-7 * size, spread, size)  # or noise would be magnified
        self._scale = np.array(signs) * np.where(spread > 0.0, spread, 1.0)

    def scaled(self, position: Numbers) -> Numbers:
        """The objective, then each constraint's slack. All are NaN if one of them is."""
        values = (self.points(position)[self._columns] - self._origin) / self._scale
        return values if np.isfinite(values).all() else np.full(len(values), np.nan)

    def slopes(self, position: Numbers) -> Numbers:
        """The gradient of each entry of `scaled`; one-sided at a bound or a failed point."""
        position = np.clip(position, 0.0, 1.0)
        slopes = np.zeros((len(self._columns), len(position)))
        for axis in range(len(position)):
            near = [_moved(position, axis, step) for step in (-_STEP, 0.0, _STEP)]
            near = [x for x in near if not np.isnan(self.scaled(x)[0])]
            if near and (width := near[-1][axis] - near[0][axis]) > 0.0:
                slopes[:, axis] = (self.scaled(near[-1]) - self.scaled(near[0])) / width
        return slopes

    def idle(self, position: Numbers) -> Iterator[Address]:
        """The inputs that change neither the objective nor a constraint, over all their range."""
        here, slopes = self.scaled(position), self.slopes(position)
        for axis, variable in enumerate(self.points.variables):
            ends = (self.scaled(_moved(position, axis, step)) for step in (-1.0, 1.0))
            flat = np.abs(slopes[:, axis]).max() < _STATIONARY
            if flat and all(np.abs(end - here).max() < TOLERANCE for end in ends):
                yield variable.address

    def runs(
        self, starts: int, also: Sequence[Numbers] = (), advance: Callable[[], None] = lambda: None
    ) -> list[Run]:
        """Where the search ends from each start, the best first."""
        chosen = list(also)
        for x in sorted(self.candidates, key=lambda x: self._run_at(x).rank):
            if len(chosen) < starts and all(np.abs(x - c).max() >= _APART for c in chosen):
                chosen.append(x)
        runs = []
        for start in chosen:
            run = self._descend(start)
            runs.append(run if run.converged else self._descend(self._probe(run).position))
            advance()
        best = min(runs, key=lambda run: run.rank)
        # Of runs that end equally well, prefer one that is known to have converged.
        return sorted(runs, key=lambda r: (not (r.converged and as_good(r, best)), r.rank))

    def _run_at(self, position: Numbers) -> Run:
        objective, *slack = self.scaled(position)
        if np.isnan(objective):
            return Run(position, np.inf, np.inf, False, False)
        broken = np.where(self._equal, np.abs(slack), np.negative(slack))
        return Run(position, float(objective), float(broken.max(initial=0.0)), False, False)

    def _probe(self, run: Run) -> Run:
        """Improve a point by steps along each axis, where a jump or a failure spoils slopes."""
        step = _APART
        for _ in range(_MOST_STEPS):
            axes = range(len(run.position))
            near = (_moved(run.position, axis, move) for axis in axes for move in (-step, step))
            better = next((r for r in map(self._run_at, near) if r.rank < run.rank), None)
            run, step = (run, step / 2.0) if better is None else (better, step)
            if step < _EDGE / 4.0:
                break
        return run

    def _descend(self, start: Numbers) -> Run:
        from scipy.optimize import minimize

        visited = [start]

        def objective(x: Numbers) -> float:
            visited.append(np.clip(x, 0.0, 1.0))
            value = float(self.scaled(x)[0])
            return abs(float(self.scaled(start)[0])) + _FAILED if np.isnan(value) else value

        def constraint(kind: str, rows: Any) -> dict[str, Any]:
            return {
                "type": kind,
                "fun": lambda x: np.nan_to_num(self.scaled(x)[1:][rows], nan=-_FAILED),
                "jac": lambda x: self.slopes(x)[1:][rows],
            }

        kinds = (("eq", self._equal), ("ineq", ~self._equal))
        solve: Any = minimize
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Values in x were outside bounds")
            found = solve(
                objective,
                start,
                jac=lambda x: self.slopes(x)[0],
                method="SLSQP",
                bounds=[(0.0, 1.0)] * len(start),
                constraints=[constraint(kind, rows) for kind, rows in kinds if rows.any()],
                options={"ftol": 1e-9, "maxiter": _MOST_STEPS},
            )
        end = np.where(found.x < 1e-9, 0.0, np.where(found.x > 1.0 - 1e-9, 1.0, found.x))
        run, best = self._run_at(end), min(map(self._run_at, visited), key=lambda r: r.rank)
        settled = bool(found.success) and as_good(run, best)
        run = run if as_good(run, best) else best
        if not run.feasible:
            return run
        if self._stationary(run.position):
            return run._replace(converged=True)
        around = (_moved(run.position, a, s) for a in range(len(end)) for s in (-_EDGE, _EDGE))
        at_edge = any(np.isnan(self.scaled(x)[0]) for x in around)
        return run._replace(converged=settled and not at_edge, at_edge=at_edge)

    def _stationary(self, position: Numbers) -> bool:
        """The Karush-Kuhn-Tucker test: active bounds and constraints balance the slope."""
        from scipy.optimize import nnls

        slopes, axes = self.slopes(position), np.eye(len(position))
        normals = [
            np.zeros(len(position)),
            *slopes[1:][self.scaled(position)[1:] <= ACTIVE],
            *-slopes[1:][self._equal],
            *axes[position <= ACTIVE],
            *-axes[position >= 1.0 - ACTIVE],
        ]
        return bool(nnls(np.transpose(normals), slopes[0])[1] <= _STATIONARY)


def as_good(run: Run, best: Run) -> bool:
    slack = 1e-4 * (1.0 + abs(best.objective))
    return run.feasible and (not best.feasible or run.objective <= best.objective + slack)


def _moved(position: Numbers, axis: int, step: float) -> Numbers:
    moved = position.copy()
    moved[axis] = min(max(moved[axis] + step, 0.0), 1.0)
    return moved
