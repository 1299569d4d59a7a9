"""The base of every line, and the verdict that one does not suit a brief."""

from collections.abc import Mapping, Sequence
from inspect import cleandoc
from math import inf
from types import ModuleType
from typing import TYPE_CHECKING, Any, ClassVar

from flowsheet.case.brief import Brief
from flowsheet.lines.common.draft import Draft
from flowsheet.plant import Plant
from flowsheet.result import Result

if TYPE_CHECKING:
    from collections.abc import Callable

Choices = Mapping[str, Sequence[str]]


class RuledOut(Exception):
    """A line raises this if it cannot meet the brief, or cannot with these choices.

    Args:
        code: A stable word for the kind of reason, such as "land" or "fuel".
        reason: A sentence for the client.
        shortfall: What it needs over what there is, if that can be told. Of several sets of
            choices that fail, the one that comes nearest gives the reason.
    """

    def __init__(self, code: str, reason: str, shortfall: float = inf) -> None:
        super().__init__(code, reason, shortfall)
        self.code, self.reason, self.shortfall = code, reason, shortfall

    def __str__(self) -> str:
        return self.reason


class Line:
    """A kind of drying line. A subclass gives `name` and `draw`, and its docstring says what it is.

    Attributes:
        name: Its name in the ranking, and that of its case file.
        title: What a report calls it.
        caution: What a client should know before choosing it, if anything.
        runs_all_year: Whether it runs for 8,760 h, whatever the brief's operating hours.
    """

    name: ClassVar[str] = ""
    title: ClassVar[str] = ""
    caution: ClassVar[str] = ""
    runs_all_year: ClassVar[bool] = False

    if TYPE_CHECKING:  # each line has keywords of its own
        draw: Callable[..., None]
    else:

        def draw(self, draft: Draft, **choices: Any) -> None:
            """Add the line's units, links and specifications. The cake is at "cake.out".

            Args:
                draft: The case to draw on. It holds the brief.
                **choices: One value of each of `choices`.

            Raises:
                RuledOut: These choices cannot meet the brief.
            """
            raise NotImplementedError(f"{type(self).__name__} needs a method 'draw'.")

    def choices(self, brief: Brief) -> Choices:
        """The values to try for each keyword of `draw`, the plainest or most usual first.

        Args:
            brief: What the client has and wants.

        Raises:
            RuledOut: The line cannot meet the brief.
        """
        return {}

    def review(self, brief: Brief, result: Result) -> None:
        """Check what the brief's own limits do not, such as a season's product.

        Args:
            brief: What the client has and wants.
            result: The plant, on its sizes.

        Raises:
            RuledOut: It does not meet the brief.
        """

    def resize_in_bands(self, plant: Plant, result: Result) -> None:
        """Let each size that the line has typed follow the inputs, for the error band.

        Args:
            plant: A copy of the plant, to change.
            result: The plant as it was drawn, solved.
        """

    @classmethod
    def description(cls) -> str:
        """Its docstring, on one line."""
        return " ".join(cleandoc(vars(cls).get("__doc__") or "").split())


def lines_in(module: ModuleType) -> list[type[Line]]:
    """The lines that a module itself defines. One with no name is only a base for others."""
    return [
        kind
        for kind in vars(module).values()
        if isinstance(kind, type) and issubclass(kind, Line)
        if kind.__module__ == module.__name__ and vars(kind).get("name")
    ]
