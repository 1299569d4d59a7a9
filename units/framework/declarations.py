"""Parameters and results, declared once. Readers, `describe`, docs and reports draw on these."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from math import inf
from os import PathLike, fspath
from typing import Any, NamedTuple

from properties.dimensions import NUMBER, Dimension
from properties.errors import InputError, suggest
from properties.quantities import Reading, format_value, read

ASSUMED = "assumed"  # the `source` of a default that rests on judgement and not on data


class Valid(NamedTuple):
    """The range, in SI, that a model is known to hold in. Leaving it gives a warning."""

    low: float
    high: float
    source: str


class OneOf:
    """Parameters that say the same thing in different ways, so at most one may be given."""

    def __init__(self, *names: str, required: bool = True) -> None:
        self.names = names
        self.required = required


@dataclass(eq=False)
class Setting:
    """Something that the user may set. Read from a unit, it gives the value as it was typed."""

    name: str = field(init=False, default="")

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, holder: Any, owner: type) -> Any:
        return self if holder is None else holder.typed(self.name)


@dataclass(eq=False)
class Parameter(Setting):
    """A number with a dimension. Bounds are in SI, and `default` is written as a user would.

    With no default it is required, unless it is `optional` or one of several alternatives.
    `guess` starts a specification that varies it.
    """

    dimension: Dimension
    meaning: str
    _: KW_ONLY
    default: str | float | None = None
    optional: bool = False
    above: float | None = None
    at_least: float | None = None
    below: float | None = None
    at_most: float | None = None
    whole: bool = False
    source: str = ""
    valid: Valid | None = None
    guess: float | None = None

    @cached_property
    def bounds(self) -> tuple[float, float]:
        low = next((b for b in (self.above, self.at_least) if b is not None), -inf)
        high = next((b for b in (self.below, self.at_most) if b is not None), inf)
        return low, high

    def allowed_range(self) -> str:
        limits = (
            ("above", self.above),
            ("at least", self.at_least),
            ("below", self.below),
            ("at most", self.at_most),
        )
        return " and ".join(
            f"{word} {format_value(limit, self.dimension)}"
            for word, limit in limits
            if limit is not None
        )

    def understand(self, typed: Any) -> Reading:
        reading = read(typed, self.dimension)
        if reading.basis != "gauge":  # a gauge pressure is checked once the site is known
            self.checked(reading.value, reading.typed, yearly=reading.basis == "yearly")
        return reading

    def checked(self, value: float, typed: object, *, yearly: bool = False) -> float:
        """The value, if it is within bounds. A yearly amount is only checked for its sign."""
        low, high = self.bounds
        if yearly:
            low, high = min(low, 0.0), inf
        slack = 1e-13 * abs(value)  # "0.01 °C" must not miss a bound of 273.16 K by rounding
        if not low - slack <= value <= high + slack or value in (self.above, self.below):
            raise InputError(
                f"{typed!r} is out of range: it must be {self.allowed_range()}.",
                code="out_of_range",
            )
        if self.whole:
            if value != int(value):
                raise InputError(f"{typed!r} must be a whole number.")
            return int(value)
        return min(max(value, low), high)


def count(meaning: str, *, default: int, at_least: int, at_most: int, **more: Any) -> Parameter:
    """A whole number, such as the cells of a grid."""
    more.update(default=default, at_least=at_least, at_most=at_most)
    return Parameter(NUMBER, meaning, whole=True, **more)


@dataclass(eq=False)
class Choice(Setting):
    """One word out of a few, or a switch if the options are False and True."""

    options: Sequence[str] | Sequence[bool]
    meaning: str
    _: KW_ONLY
    default: str | bool
    source: str = ""

    def understand(self, typed: Any) -> str | bool:
        options: dict[str, str | bool] = {str(option).lower(): option for option in self.options}
        word = str(typed).strip().lower()
        if word not in options:
            raise InputError(f"{typed!r} is not an option.", fix=suggest(word, options))
        return options[word]


@dataclass(eq=False)
class Text(Setting):
    """Free text, such as a column's name. It may be left out."""

    meaning: str
    _: KW_ONLY
    default: str | None = None
    source: str = ""

    def understand(self, typed: Any) -> str:
        text = fspath(typed) if isinstance(typed, PathLike) else typed
        if not isinstance(text, str) or not text.strip():
            raise InputError(f"{typed!r} is not text.", fix="Write it in quotes.")
        return text


class FilePath(Text):
    """A file that is read. In a case file, its path starts from that file's folder."""


AnySetting = Parameter | Choice | Text


def is_extent(setting: object) -> bool:
    """Whether it is a length, an area, a volume or a heat exchanger's UA."""
    return isinstance(setting, Parameter) and setting.dimension.si in ("m", "m**2", "m**3", "W/K")


@dataclass(eq=False)
class Output:
    """A named result. `run` returns it in SI, unless `compute` derives it when it is asked for."""

    dimension: Dimension
    meaning: str
    _: KW_ONLY
    valid: Valid | None = None
    compute: Callable[[Any, Any], float] | None = None


def derived(
    dimension: Dimension, meaning: str, *, valid: Valid | None = None
) -> Callable[[Callable[[Any, Any], float]], Output]:
    """Declare a method `(self, state)` as a result that no pass of the solver has to pay for."""
    return lambda method: Output(dimension, meaning, valid=valid, compute=method)
