"""The last solutions along a line of evenly spaced points, from which the next one is guessed."""

from collections.abc import Mapping
from math import isclose
from typing import Any, NamedTuple

from flowsheet.analysis.state import PlantState
from flowsheet.studies.common.typed_lists import unit_of
from properties.quantities.numbers import split_number

_LONGEST = 6  # more would only magnify the solver's noise


class Place(NamedTuple):
    """A point's changes, split into their numbers and all else."""

    numbers: tuple[float, ...]
    words: tuple[str, ...]  # addresses, units, and values that are no numbers


def place_of(changes: Mapping[str, Any]) -> Place:
    numbers, words = [], [*changes]
    for value in changes.values():
        number, word = 0.0, str(value)
        if isinstance(value, float):
            number, word = value, "SI"
        elif unit_of(word) is not None:
            number, word = split_number(word).value, split_number(word).rest
        numbers.append(number)
        words.append(word)
    return Place(tuple(numbers), tuple(words))


class RecentSolutions(NamedTuple):
    places: tuple[Place, ...] = ()
    states: tuple[PlantState, ...] = ()

    def leading_to(self, place: Place) -> "RecentSolutions":
        """These solutions if `place` continues them in even steps, and else only the last."""
        if len(self.places) > 1:
            before, last = self.places[-2:]
            if before.words == last.words == place.words and all(
                isclose(c - b, b - a, rel_tol=1e-6)
                for a, b, c in zip(before.numbers, last.numbers, place.numbers, strict=True)
            ):
                return self
        return RecentSolutions(self.places[-1:], self.states[-1:])

    def extended(self, place: Place, state: PlantState) -> "RecentSolutions":
        return RecentSolutions((*self.places, place)[-_LONGEST:], (*self.states, state)[-_LONGEST:])
