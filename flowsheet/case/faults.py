"""The faults of one case file, gathered so that they are reported together."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

from flowsheet.case.outline import Outline, Place
from properties.errors import Fault, InputError, nearest
from units.framework.unit import Unit

MOST_FAULTS = 50


class StopReading(Exception):
    """Reading stops here. It is no `InputError`, so that nothing on the way gathers it."""


class FollowOnFaults:
    """The gaps that a reported fault leaves in a plant, which are not reported as well."""

    def __init__(self) -> None:
        self.units: set[str] = set()  # named in the file, but not in the plant
        self.all_inlets = False
        self.all_parameters = False
        self._names: dict[str, set[str]] = defaultdict(set)

    def add(self, owner: str, *names: str) -> None:
        """Do not report these as missing.

        Args:
            owner: The name of a unit or section.
            *names: Its ports or parameters.
        """
        self._names[owner].update(names)

    def add_nearest(self, owner: str, name: str, known: Collection[str]) -> None:
        """As `add`, for what a misspelt name most likely means; if that is unclear, for all.

        Args:
            owner: The name of a unit.
            name: As it was written.
            known: The unit's inlets or parameters.
        """
        meant = nearest(name, known)
        self.add(owner, *([meant] if meant else known))

    def of(self, owner: str) -> set[str]:
        """The ports and parameters that are not to be reported as missing.

        Args:
            owner: The name of a unit or section.
        """
        return self._names[owner]

    def parameters(self, unit: Unit) -> Collection[str]:
        """The parameters that are not to be reported as missing.

        Args:
            unit: Their unit.
        """
        return unit.settings if self.all_parameters else self._names[unit.name]

    def covers(self, address: str) -> bool:
        """Whether an address or port belongs to a unit that is already known to be absent.

        Args:
            address: As it was written.
        """
        return address.partition(".")[0].strip() in self.units


class FileFaults:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.text = ""  # the valid TOML that places refer to
        self.amended: dict[Place, str] = {}  # the option that has replaced the file's value
        self.specifications: dict[str, Place] = {}  # where each stands, by the address it sets
        self.tears: dict[str, Place] = {}  # by the torn outlet
        self.follow_on = FollowOnFaults()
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
