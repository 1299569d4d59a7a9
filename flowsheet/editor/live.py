"""Solving a plant again after each edit, in a thread of its own."""

import threading
from collections.abc import Callable
from typing import Literal, NamedTuple

from flowsheet.diagram.drawing import Drawing
from flowsheet.diagram.steady import SteadySheet
from flowsheet.plant import Plant
from flowsheet.result import Result
from flowsheet.solver.effort import Progress
from flowsheet.studies.common.failures import failure_of
from properties.errors import Fault, InputError

Stage = Literal["solving", "solved", "unfinished", "failed"]
_QUIET_SECONDS = 0.8


class Outcome(NamedTuple):
    """Of one plant. It has a result only if that is this plant's."""

    plant: Plant
    stage: Stage = "solving"
    frame: Drawing | None = None  # None until it is laid out, or if it is too large
    result: Result | None = None
    faults: tuple[Fault, ...] = ()
    doing: str = ""
    not_drawn: str = ""


class Live:
    outcome: Outcome

    def __init__(self, tell: Callable[[], None]) -> None:
        self._tell, self._sheet = tell, SteadySheet()
        self._cancel = threading.Event()
        self._changing, self._working = threading.Lock(), threading.Lock()
        self._warm: Result | None = None

    def follow(self, plant: Plant) -> None:
        """Give up the solve that is running, and start on this plant."""
        with self._changing:
            self._cancel.set()
            self._cancel, self.outcome = threading.Event(), Outcome(plant)
        threading.Thread(target=self._work, args=(plant, self._cancel), daemon=True).start()

    def stop(self) -> None:
        self._cancel.set()

    def _work(self, plant: Plant, cancel: threading.Event) -> None:
        def publish(**news: object) -> None:
            with self._changing:
                if cancel.is_set():
                    return
                self.outcome = self.outcome._replace(**news)  # type: ignore[arg-type]
            self._tell()

        def progress(report: Progress) -> None:
            if report.seconds >= _QUIET_SECONDS:
                publish(doing=str(report))

        with self._working:
            if cancel.is_set():
                return
            try:
                publish(**self._drawn(plant, None))
                if faults := plant.check():
                    publish(stage="unfinished", faults=tuple(faults))
                    return
                result = self._warm = plant.solve(
                    start=self._warm, cancel=cancel, progress=progress
                )
                publish(stage="solved", result=result, **self._drawn(plant, result))
            except Exception as error:  # a slip in a user's unit must show, as any failure does
                publish(stage="failed", faults=failure_of(error).faults)

    def _drawn(self, plant: Plant, result: Result | None) -> dict[str, object]:
        try:
            return {"frame": self._sheet.frame(plant, result)}
        except InputError as refusal:
            return {"frame": None, "not_drawn": refusal.faults[0].cause}
