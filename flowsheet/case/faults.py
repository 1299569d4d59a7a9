"""The faults of one case file, gathered so that they are reported together."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from flowsheet.case.line_numbers import LineNumbers, Place
from properties.errors import Fault, InputError

MOST_FAULTS = 50


class StopReading(Exception):
    """Reading stops here. It is no `InputError`, so that nothing on the way gathers it."""


class FileFaults:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.text = ""  # the valid TOML that places refer to
        self.amended: set[Place] = set()  # whose values are no longer those of the file
        self._found: list[tuple[Place | int, str]] = []

    def __len__(self) -> int:
        return len(self._found)

    def add(self, where: Place | int, message: str) -> None:
        """Note a fault at a place or on a line."""
        if where in self.amended:
            where, message = 0, InputError(message).at("--set").faults[0]
        self._found.append((where, message))
        if len(self) >= MOST_FAULTS:
            raise StopReading

    def only(self, where: Place | int, message: str) -> StopReading:
        """A fault beside which the others mean nothing."""
        self._found = [(where, message)]
        return StopReading()

    @contextmanager
    def at(self, place: Place, label: str = "") -> Iterator[None]:
        """Gather what the block refuses, and carry on after it."""
        try:
            yield
        except InputError as error:
            for fault in (error.at(label) if label else error).faults:
                self.add(place, fault)

    def error(self) -> InputError:
        """All faults, in the order of the file."""
        lines = LineNumbers(self.text)
        placed = [
            (where if isinstance(where, int) else lines.of(where) or 0, message)
            for where, message in self._found
        ]
        messages = [
            InputError(message).faults[0].changed(file=str(self.path), line=line or None)
            for line, message in sorted(dict.fromkeys(placed), key=lambda fault: fault[0])
        ]
        if len(self) >= MOST_FAULTS:
            cause = f"reading stopped after {MOST_FAULTS} faults."
            messages.append(Fault(cause, code="too_many_faults", file=str(self.path)))
        return InputError(*messages)
