"""Running a few long tasks, each on a plant of its own, in the pools that solve points."""

import pickle
import sys
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import as_completed
from contextlib import ExitStack
from typing import Protocol, TypeVar

from flowsheet.plant import Plant
from flowsheet.studies.common.progress import progress_bar
from flowsheet.studies.common.runner import pools
from flowsheet.studies.common.runner.chunks import pack, unit_modules
from flowsheet.studies.common.runner.points import RunOptions
from flowsheet.studies.common.runner.sent_files import Sender, Sent, use_copies

Answer = TypeVar("Answer", covariant=True)


class Task(Protocol[Answer]):
    """On a cluster, the files that `plant` names are replaced by the worker's copies."""

    @property
    def plant(self) -> Plant: ...

    def __call__(self) -> Answer: ...


def run_tasks(
    what: str, tasks: Sequence[Task[Answer]], options: RunOptions, code: Iterable[type] = ()
) -> list[Answer]:
    """The answers, in the order of the tasks. `code` are further classes that the tasks need."""
    own = {sys.modules[kind.__module__] for kind in code if kind.__module__ != "__main__"}
    workers = min(options.workers or pools.cores(), len(tasks))
    with ExitStack() as stack:
        step = stack.enter_context(progress_bar(what, len(tasks), options.progress))
        if options.scheduler is None and workers <= 1:
            answers = []
            for task in tasks:
                answers.append(task())
                step()
            return answers
        if options.scheduler is None:
            pool = stack.enter_context(pools.local_pool(workers))
        else:
            modules = own.union(*(unit_modules(task.plant) for task in tasks))
            names = sorted(module.__name__ for module in modules if module.__spec__)
            pool = stack.enter_context(pools.cluster_pool(options.scheduler, names))
        futures = [
            pool.executor.submit(
                _run_packed,
                pack(task, own),
                Sender(task.plant, ()).files_for(()) if options.scheduler else {},
            )
            for task in tasks
        ]
        for future in as_completed(futures):
            future.result()  # an error ends the study at once
            step()
        return [pickle.loads(future.result()) for future in futures]


def _run_packed(packed: bytes, files: Mapping[str, Sent]) -> bytes:
    import cloudpickle

    task = pickle.loads(packed)
    if files:
        use_copies(task.plant, files)
    return bytes(cloudpickle.dumps(task()))
