"""The work that is handed out: a fixed run of points, each warm-started from the one before.

Every chunk starts from the same state, so no answer depends on who solves it, or when.
"""

import pickle
import sys
from collections.abc import Callable, Iterable, Sequence
from math import nan
from time import monotonic
from types import ModuleType
from typing import NamedTuple, Protocol

from flowsheet.plant import Plant
from flowsheet.studies.common.addresses import Changes
from flowsheet.studies.common.failures import Failure, failure_of
from flowsheet.studies.common.runner.evaluator import Evaluator
from units.framework.notice import Notice

_SECONDS_BETWEEN_REPORTS = 1.0


class Row(NamedTuple):
    number: int  # from 0
    values: tuple[float, ...]
    failure: Failure | None
    warnings: tuple[Notice, ...]


class HasPlant(Protocol):
    @property
    def plant(self) -> Plant: ...


def chunk_size(points: int) -> int:
    """Points in a chunk: enough to gain from warm starts, and few enough to share the work."""
    return min(max(points // 16, 4), 128)


def advance(
    evaluator: Evaluator,
    work: Sequence[tuple[int, Changes]],
    stopped: Callable[[], bool] = lambda: False,
) -> list[Row]:
    """Solve the first of these points, for about a second. `evaluator` can then carry on."""
    rows, end = [], monotonic() + _SECONDS_BETWEEN_REPORTS
    for number, changes in work:
        try:
            rows.append(Row(number, *evaluator(changes)[:3]))
        except Exception as error:  # a slip in a user's unit must not cost the other points
            failure = failure_of(error)
            rows.append(Row(number, (nan,) * len(evaluator.outputs), failure, failure.warnings))
        if stopped() or monotonic() > end:
            break
    return rows


def advance_packed(packed: bytes, work: Sequence[tuple[int, Changes]]) -> tuple[list[Row], bytes]:
    """`advance` in another process. If points are left, the evaluator comes back too."""
    evaluator = pickle.loads(packed)
    rows = advance(evaluator, work)
    return rows, pack(evaluator) if len(rows) < len(work) else b""


def pack(evaluator: HasPlant, more: Iterable[ModuleType] = ()) -> bytes:
    """Pickle an evaluator, with the code of units that no worker could import, as a plug-in's."""
    import cloudpickle

    for module in (*unit_modules(evaluator.plant), *more):
        if module.__spec__ is None:
            cloudpickle.register_pickle_by_value(module)
    return bytes(cloudpickle.dumps(evaluator))


def unit_modules(plant: Plant) -> list[ModuleType]:
    """The modules of its units' classes and of their bases, but for the running script."""
    names = {kind.__module__ for unit in plant.units.values() for kind in type(unit).__mro__}
    return [sys.modules[name] for name in names - {"__main__"} if name in sys.modules]
