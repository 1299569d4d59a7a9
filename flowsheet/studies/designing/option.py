"""One line, or one of the user's own cases, as it came out for a brief."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import nan
from pathlib import Path

from flowsheet.lines import Rule
from flowsheet.public import Flowsheet
from flowsheet.result import Result
from flowsheet.studies.common.response import Band
from units.framework.notice import Notice


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Option:
    """One entry of a design's ranking. What does not apply to it is None, empty or NaN.

    Attributes:
        name: That of its line, or of the case that was given.
        title: What a report calls it.
        description: What it is, in a sentence or two.
        caution: What a client should know before choosing it.
        code: Why it is ruled out, as a stable word such as "land".
        reason: The same in a sentence.
        choices: The value that was best of each choice that the line offers.
        tried: How many sets of choices were tried.
        trains: How many trains run.
        rules: Each value that follows from a design rule, by its address.
        plant: Its case, which solves to `result`.
        result: Its solution on the brief's usual cake, with the sizes for the wettest.
        case: The file that it was written to.
        has_capital: Whether its investment is known.
        bands: The `Band` of each of "annualised_cost", "operating_cost", "co2", "energy" and
            "land" that it has. All but land are for a year.
        chance_of_best: The share of plausible plants in which it comes first.
        chance_to_fit: The share of them in which it fits the land.
        tied_with: The options that it cannot be told apart from.
        extra_capital: How much more it may cost to build than the next option, and be no dearer.
        warnings: Its own, and those of its result.
    """

    name: str
    title: str
    description: str = ""
    caution: str = ""
    code: str | None = None
    reason: str | None = None
    choices: Mapping[str, str] = field(default_factory=dict)
    tried: int = 0
    trains: int = 1
    rules: Mapping[str, Rule] = field(default_factory=dict)
    plant: Flowsheet | None = None
    result: Result | None = None
    case: Path | None = None
    has_capital: bool = False
    bands: Mapping[str, Band] = field(default_factory=dict)
    chance_of_best: float = nan
    chance_to_fit: float = nan
    tied_with: tuple[str, ...] = ()
    extra_capital: float = nan
    warnings: tuple[Notice, ...] = ()

    @property
    def works(self) -> bool:
        """Whether it meets the brief."""
        return self.code is None

    def __repr__(self) -> str:
        return f"<Option {self.name!r}: {'works' if self.works else f'ruled out ({self.code})'}>"


def solved(option: Option) -> Result:
    """Of an option that works."""
    assert option.result is not None
    return option.result
