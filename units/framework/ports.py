"""Where streams enter and leave a unit."""

from typing import Any, NamedTuple

from properties.streams import KINDS


class PortDeclaration:
    """A port and the kinds of stream it takes.

    Ports that take several kinds carry the same one, fixed by the wiring, if they are in the same
    `group`. Each side of a heat exchanger is a group.
    """

    name = ""

    def __init__(
        self,
        kinds: type | tuple[type, ...],
        meaning: str = "",
        *,
        group: str = "",
        demands: bool = False,
        usually_empty: bool = False,
    ) -> None:
        self.kinds = kinds if isinstance(kinds, tuple) else (kinds,)
        if not self.kinds or any(kind not in KINDS for kind in self.kinds):
            raise TypeError(f"A port carries Sludge, Gas, Water or Heat, not {kinds!r}.")
        self.meaning = meaning
        self.group = group
        self.demands = demands
        self.usually_empty = usually_empty

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, unit: Any, owner: type) -> "Port":
        return self if unit is None else Port(unit, self.name)  # type: ignore[return-value]


class Inlet(PortDeclaration):
    """An open `optional` inlet brings an empty stream. One that takes `many` brings a tuple."""

    def __init__(
        self,
        kinds: type | tuple[type, ...],
        meaning: str = "",
        *,
        optional: bool = False,
        many: bool = False,
        group: str = "",
        demands: bool = False,
    ) -> None:
        super().__init__(kinds, meaning, group=group, demands=demands)
        self.optional = optional
        self.many = many


class Outlet(PortDeclaration):
    """An outlet that is not connected leaves the plant."""


class Port(NamedTuple):
    """One port of one unit, such as `dryer.feed`."""

    unit: Any
    name: str

    def __str__(self) -> str:
        return f"{self.unit.name}.{self.name}"


def kind_names(kinds: tuple[type, ...]) -> str:
    return " or ".join(KINDS[kind].name for kind in kinds)
