"""The gaps that a reported fault leaves in a plant, which are not reported as well."""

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
