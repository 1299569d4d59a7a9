"""Solving a list of points: handing out chunks, and keeping what comes back."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import ExitStack, suppress
from copy import copy
from functools import partial
from itertools import chain
from pathlib import Path
from time import monotonic

from flowsheet.plant import Plant
from flowsheet.studies.common.addresses import Changes, input_addresses, with_changes
from flowsheet.studies.common.progress import progress_bar
from flowsheet.studies.common.runner import pools
from flowsheet.studies.common.runner.chunks import (
    Row,
    advance,
    advance_packed,
    chunk_size,
    pack,
    unit_modules,
)
from flowsheet.studies.common.runner.collector import Collector
from flowsheet.studies.common.runner.evaluator import Evaluator
from flowsheet.studies.common.runner.journal import Journal, digest, open_journal
from flowsheet.studies.common.runner.points import Interrupted, Points, RunOptions, check_count
from flowsheet.studies.common.runner.sent_files import Sender, advance_with_files
from properties.errors import FaultList, InputError
from units.framework.notice import Notice

Work = list[tuple[int, Changes]]

_TRIAL_SECONDS = 0.3  # of solving here, to see how long the rest will take
_WORTH_A_POOL = 6.0  # seconds; a worker takes about two to start
_SURELY_WORTH_A_POOL = 3000  # points
_MOST_SECONDS_UNWATCHED = 0.5


def run_points(
    plant: Plant, changes: Sequence[Changes], get: Iterable[str], options: RunOptions | None = None
) -> Points:
    """Solve the plant with each set of changes. Ctrl-C raises `Interrupted`.

    `changes` may make its items as they are asked for: only a few are held at a time.
    """
    options = options or RunOptions()
    check_count(len(changes))
    evaluator = Evaluator(plant, get)
    inputs = _checked_inputs(plant, changes)
    collector, journal = Collector(len(changes), evaluator.outputs), None
    with ExitStack() as stack:
        if options.journal is not None:
            study = digest(evaluator, changes, inputs)
            journal = stack.enter_context(open_journal(Path(options.journal), study))
            _resume(journal, collector)
        left = int((~collector.done).sum())
        if not left:
            return collector.points()

        pool, workers = None, options.workers or pools.cores()
        workers = min(workers, -(-left // chunk_size(len(changes))))
        if options.scheduler is not None:
            modules = [module.__name__ for module in unit_modules(plant) if module.__spec__]
            pool = stack.enter_context(pools.cluster_pool(options.scheduler, modules))
        elif workers > 1 and (options.workers or left >= _SURELY_WORTH_A_POOL):
            pool = stack.enter_context(pools.local_pool(workers))  # starts during the solve below
        # Every chunk starts from this solve. It also puts compiled models on disk for the workers.
        if evaluator({}).failure:
            evaluator(changes[0])
        stopped = stack.enter_context(pools.deferred_interrupt())
        step = stack.enter_context(progress_bar("Points", left, options.progress))

        def keep(rows: list[Row]) -> None:
            if journal:
                journal.add(rows)
            collector.add(rows)
            for _ in rows:
                step()

        run = _Run(evaluator, _chunks(changes, collector), keep, stopped)
        with suppress(KeyboardInterrupt):
            if pool is None:
                left = run.here(left, to_the_end=workers == 1)
                if left and not stopped():
                    pool = stack.enter_context(pools.local_pool(workers))
            if pool is not None:
                run.spread(pool, None if options.scheduler is None else Sender(plant, inputs))
    if not collector.done.all():
        raise Interrupted(collector.points(), options.journal)
    return collector.points()


def _checked_inputs(plant: Plant, changes: Sequence[Changes]) -> list[str]:
    """Refuse at once what would fail at every point."""
    groups = dict.fromkeys(map(tuple, changes))
    for names in groups:
        input_addresses(plant, names)
    if len(groups) == 1:
        faults = []
        with suppress(InputError):  # only this point's fault, which its row will give
            faults = Plant.check(with_changes(plant, changes[0]), quick=True)
        FaultList(faults).raise_any()
    return list(dict.fromkeys(chain(*groups)))


def _resume(journal: Journal, collector: Collector) -> None:
    collector.add(journal.earlier_rows())
    if journal.was_stale:
        message = (
            f"the case or the study has changed, so the points in {journal.path} were dropped."
        )
        collector.notes.append(Notice("restarted", message, "study"))
    elif kept := int(collector.done.sum()):
        message = f"points of an earlier run were taken from {journal.path}."
        collector.notes.append(Notice("resumed", message, "study", kept))


def _chunks(changes: Sequence[Changes], collector: Collector) -> Iterator[Work]:
    size = chunk_size(len(changes))
    for first in range(0, len(changes), size):
        numbers = range(first, min(first + size, len(changes)))
        work: Work = [(n, dict(changes[n])) for n in numbers if not collector.done[n]]
        if work:
            yield work


class _Run:
    def __init__(
        self,
        evaluator: Evaluator,
        chunks: Iterator[Work],
        keep: Callable[[list[Row]], None],
        stopped: Callable[[], bool],
    ) -> None:
        self.first, self.chunks, self.keep, self.stopped = evaluator, chunks, keep, stopped
        self.begun: list[tuple[bytes, Work]] = []  # chunks to carry on with

    def here(self, left: int, to_the_end: bool) -> int:
        """Solve in this process until the rest is worth a pool, and give how many are left."""
        start, solved = monotonic(), 0
        for work in self.chunks:
            evaluator = copy(self.first)
            while work:
                rows = advance(evaluator, work, self.stopped)
                self.keep(rows)
                work, solved, spent = work[len(rows) :], solved + len(rows), monotonic() - start
                is_long = spent > _TRIAL_SECONDS and spent * (left / solved - 1) > _WORTH_A_POOL
                if self.stopped():
                    return left - solved
                if is_long and not to_the_end:
                    self.begun += [(pack(evaluator), work)] if work else []
                    return left - solved
        return 0

    def spread(self, pool: pools.Pool, sender: Sender | None) -> None:
        """Solve the rest in the pool. After Ctrl-C, only wait for the chunks that are out."""
        first, size = pack(self.first), pool.size()
        running: dict[Future[tuple[list[Row], bytes]], Work] = {}
        asked = monotonic()
        while True:
            if monotonic() > asked + _MOST_SECONDS_UNWATCHED:
                size, asked = max(pool.size(), 1), monotonic()
            while len(running) < 2 * size and not self.stopped():  # one in hand for each worker
                state, work = self.begun.pop() if self.begun else (first, next(self.chunks, []))
                if not work:
                    break
                files = sender.files_for(work) if sender else {}
                task = partial(advance_with_files, files=files) if files else advance_packed
                running[pool.executor.submit(task, state, work)] = work
            if not running:
                return
            for future in wait(running, _MOST_SECONDS_UNWATCHED, FIRST_COMPLETED).done:
                work, (rows, state) = running.pop(future), future.result()
                self.keep(rows)
                self.begun += [(state, work[len(rows) :])] if state else []
