"""The faults of one case file, gathered so that they are reported together."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from flowsheet.case.outline import Outline, Place
from properties.errors import Fault, InputError

MOST_FAULTS = 50


class StopReading(Exception):
    """Reading stops here. It is no `InputError`, so that nothing on the way gathers it."""


class FileFaults:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.text = ""  # the valid TOML that places refer to
        self.amended: dict[Place, str] = {}  # the option that has replaced the file's value
        self.specifications: dict[str, Place] = {}  # where each stands, by the address it sets
        self.tears: dict[str, Place] = {}  # by the torn outlet
        self._found: list[tuple[Place | int, Fault]] = []

    def __len__(self) -> int:
        return len(self._found)

    def add(
        self, where: Place | int, code: str, cause: str, fix: str = "", address: str | None = None
    ) -> None:
        """Note a fault.

        Args:
            where: A place in the file, or a line. Line 0 is the file as a whole.
            code: The kind of fault.
            cause: What is wrong.
            fix: What to do about it.
            address: What it concerns. By default, the part of the file, such as "connections".
        """
        self.put(where, Fault(cause, fix, code, address))

    def put(self, where: Place | int, fault: Fault) -> None:
        """Note a fault that was found elsewhere.

        Args:
            where: A place in the file, or a line. Line 0 is the file as a whole.
            fault: The fault.
        """
        if fault.file and not fault.line:  # such as a missing weather file: show where it is named
            fault = fault.changed(file=None)
        if not fault.address and isinstance(where, tuple):  # such as "format" or "connections"
            fault = fault.changed(address=str(where[0]))
        if isinstance(where, tuple) and (option := self.amended.get(where)):
            where, fault = 0, fault.changed(lead=f"{option}: {fault.lead}")
        self._found.append((where, fault))
        if len(self) >= MOST_FAULTS:
            raise StopReading

    def only(self, where: Place | int, code: str, cause: str, fix: str = "") -> StopReading:
        """Note a fault in place of all others, and give the exception that stops the reading.

        Args:
            where: A place in the file, or a line. Line 0 is the file as a whole.
            code: The kind of fault.
            cause: What is wrong.
            fix: What to do about it.
        """
        self._found = []
        self.add(where, code, cause, fix)
        return StopReading()

    @contextmanager
    def at(
        self, place: Place, label: str = "", address: str | None = None, code: str = ""
    ) -> Iterator[None]:
        """Gather what the block refuses, and carry on after it.

        Args:
            place: Where its faults stand in the file.
            label: A word to put before each.
            address: The address of each that has none.
            code: The code of each that has only the general one.
        """
        try:
            yield
        except InputError as error:
            for fault in error.at(label, address, code).faults:
                self.put(place, fault)

    def error(self) -> InputError:
        """All faults, in the order of the file."""
        lines = Outline(self.text)
        placed = [
            (where if isinstance(where, int) else lines.line(where) or 0, fault)
            for where, fault in self._found
        ]
        messages = [
            fault if fault.file else fault.changed(file=str(self.path), line=line or None)
            for line, fault in sorted(dict.fromkeys(placed), key=lambda fault: fault[0])
        ]
        if len(self) >= MOST_FAULTS:
            cause = f"reading stopped after {MOST_FAULTS} faults."
            messages.append(Fault(cause, code="too_many_faults", file=str(self.path)))
        return InputError(*messages)
