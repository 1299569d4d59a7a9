"""A study that runs in a process of its own, so that it can be stopped at any moment."""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from flowsheet.plant import Plant
from flowsheet.studies.common.runner.chunks import pack
from properties.errors import Fault

if TYPE_CHECKING:
    from flowsheet.studies import Study


class Call(NamedTuple):
    """A function of `flowsheet.studies`, with its arguments."""

    study: str
    subject: Any  # a plant or a brief
    words: dict[str, Any]

    @property
    def plant(self) -> Plant:
        return self.subject if isinstance(self.subject, Plant) else self.subject.given


def end_with_children(pid: int) -> None:
    import psutil

    with suppress(psutil.Error):
        process = psutil.Process(pid)
        for each in (*process.children(recursive=True), process):
            with suppress(psutil.Error):
                each.kill()


class Job:
    def __init__(
        self, call: Call, tell: Callable[[], None], plugins: Iterable[ModuleType] = ()
    ) -> None:
        self.call, self._tell = call, tell
        self.stage: Literal["running", "done", "failed", "stopped"] = "running"
        self.counted: tuple[str, int, int] | None = None  # what, how many are done, of how many
        self.study: Study | None = None
        self.faults: tuple[Fault, ...] = ()
        packed = pack(call, plugins)
        # It runs this very code. With -P, no file of the user's folder can stand in for a module.
        paths = (str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH"))
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "flowsheet.editor.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, paths))},
            start_new_session=True,
        )
        threading.Thread(target=self._listen, args=(packed,), daemon=True).start()

    def _listen(self, packed: bytes) -> None:
        with self._process as process, suppress(OSError, EOFError, pickle.UnpicklingError):
            assert process.stdin and process.stdout
            process.stdin.write(packed)
            process.stdin.flush()
            while self.stage == "running":
                kind, news = pickle.load(process.stdout)
                if kind == "counted":
                    self.counted = news
                elif self.stage == "running":
                    self.study, self.faults = news
                    self.stage = "done" if self.study else "failed"
                self._tell()
        if self.stage == "running":
            cause = "The study ended without an answer, perhaps for want of memory."
            self.stage, self.faults = "failed", (Fault(cause, "Try a smaller one."),)
            self._tell()

    def stop(self) -> None:
        if self.stage == "running":
            self.stage = "stopped"
            end_with_children(self._process.pid)
            self._tell()
