"""What a reported fault has left undone, so that it is not reported a second time."""

from collections import defaultdict
from collections.abc import Collection

from properties.errors import nearest
from units.framework.unit import Unit


class FollowOnFaults:
    def __init__(self) -> None:
        self.units: set[str] = set()  # named in the file, but not in the plant
        self.all_inlets = False
        self.all_parameters = False
        self._names: dict[str, set[str]] = defaultdict(set)

    def add(self, owner: str, *names: str) -> None:
        self._names[owner].update(names)

    def add_nearest(self, owner: str, name: str, known: Collection[str]) -> None:
        """Excuse the inlet or parameter that was meant; if that is unclear, all of them."""
        meant = nearest(name, known)
        self.add(owner, *([meant] if meant else known))

    def of(self, owner: str) -> set[str]:
        return self._names[owner]

    def parameters(self, unit: Unit) -> Collection[str]:
        return unit.settings if self.all_parameters else self._names[unit.name]

    def covers(self, address: str) -> bool:
        """Whether an address or port belongs to a unit that is already known to be absent."""
        return address.partition(".")[0].strip() in self.units
