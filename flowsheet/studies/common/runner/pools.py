"""Other processes to solve in, here or on a cluster, and stopping them in good order."""

import os
import pickle
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future
from contextlib import contextmanager, suppress
from functools import partial
from importlib import import_module
from typing import Any, NamedTuple

from flowsheet.studies.common.runner.versions import differences, versions
from properties.errors import InputError, SolveError
from properties.quantities.measures import make_quantity

_CONNECT_SECONDS = 10
_SAME_VERSION = (
    "Install the same version of sludge-flowsheet, and of any package of your own units, on every "
    "worker, and restart the workers."
)
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class Pool(NamedTuple):
    executor: Executor
    size: Callable[[], int]  # a cluster may grow or shrink


def cores() -> int:
    """How many cores this process may use. In a container they may be fewer than there are."""
    import loky

    return int(loky.cpu_count())


@contextmanager
def _on_interrupt(handler: Any) -> Iterator[None]:
    earlier = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(earlier):
        yield
        return
    signal.signal(signal.SIGINT, handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, earlier)


@contextmanager
def deferred_interrupt() -> Iterator[Callable[[], bool]]:
    """Gives a function that tells whether Ctrl-C was pressed. A second press stops at once."""
    presses = list[int]()

    def note(number: int, _: object) -> None:
        if presses:
            raise KeyboardInterrupt
        presses.append(number)

    with _on_interrupt(note):
        yield lambda: bool(presses)


def _start_worker(parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(OSError):
        os.dup2(2, 1)  # what a user's unit prints must not land in the JSON

    def leave_with_parent() -> None:
        while os.getppid() == parent:
            threading.Event().wait(1.0)
        os._exit(1)

    if os.name == "posix":
        threading.Thread(target=leave_with_parent, daemon=True).start()

    # Load what any solve needs now, while the parent is busy with its own first solve.
    import_module("flowsheet.solver.solve")
    make_quantity(1.0, "kg")


@contextmanager
def local_pool(workers: int) -> Iterator[Pool]:
    # Unlike multiprocessing, loky does not run the user's script again in each worker.
    import loky

    executor = loky.ProcessPoolExecutor(
        workers, initializer=_start_worker, initargs=(os.getpid(),), env=_ONE_THREAD
    )
    try:
        with _on_interrupt(signal.SIG_IGN):  # a terminal sends Ctrl-C to starting workers too
            executor.submit(int)
        yield Pool(executor, lambda: workers)
    except BrokenExecutor:
        raise SolveError(
            "A worker process ended without an answer, perhaps for want of memory.",
            fix="Run the study again with fewer workers.",
        ) from None
    finally:
        executor.shutdown(kill_workers=True)


class _SameVersionOnly(Executor):
    """Checks the worker with every task, since one may join while a study runs."""

    def __init__(self, cluster: Executor, modules: Sequence[str]) -> None:
        self._cluster, self._modules = cluster, modules

    def submit(self, function: Callable[..., Any], /, *arguments: Any, **named: Any) -> Future[Any]:
        task = pickle.dumps(partial(function, *arguments, **named))
        checked = _Call(_run_checked, versions(self._modules), self._modules, task)
        # Dask sees only bytes, so a worker that lacks our modules answers with an ImportError.
        return self._cluster.submit(pickle.loads, pickle.dumps(checked))


class _Call:
    """Unpickling it calls the function."""

    def __init__(self, function: Callable[..., Any], *arguments: Any) -> None:
        self._call = function, arguments

    def __reduce__(self) -> tuple[Any, ...]:
        return self._call


def _run_checked(expected: dict[str, str], modules: Sequence[str], task: bytes) -> Any:
    from distributed import get_worker

    if other := differences(expected, versions(modules)):
        cause = f"scheduler: the worker at {get_worker().address} has another version: {other}."
        raise InputError(cause, fix=_SAME_VERSION, code="other_version")
    return pickle.loads(task)()


@contextmanager
def cluster_pool(address: str, modules: Sequence[str] = ()) -> Iterator[Pool]:
    """Refuses workers with another version of the program, or of these modules."""
    try:
        import distributed
    except ImportError:
        raise InputError(
            "A scheduler needs dask.", fix="Install it: pip install distributed"
        ) from None
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(
            f"scheduler: none answers at {address!r} ({error}).",
            fix="Give the address that 'dask scheduler' prints, such as tcp://127.0.0.1:8786.",
        ) from None
    try:
        try:
            client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
        except TimeoutError:
            raise InputError(
                f"scheduler: {address} has no workers.",
                fix=f"Start some with 'dask worker {address}'.",
            ) from None
        checks = []
        for worker in client.nthreads():  # before any point is solved
            pinned = client.get_executor(pure=False, workers=[worker], allow_other_workers=True)
            checks.append(_SameVersionOnly(pinned, modules).submit(int))
        for check in checks:
            check.result()
        executor = _SameVersionOnly(client.get_executor(pure=False), modules)
        yield Pool(executor, lambda: sum(client.nthreads().values()))
    except ImportError as error:
        raise InputError(
            f"scheduler: a worker has another version, or lacks a module ({error}).",
            fix=_SAME_VERSION,
            code="other_version",
        ) from None
    except (distributed.KilledWorker, CancelledError, distributed.comm.CommClosedError) as error:
        raise SolveError(
            f"The cluster at {address} gave up ({error!r}).",
            fix="Run the study again when it is back.",
        ) from None
    finally:
        client.close()
