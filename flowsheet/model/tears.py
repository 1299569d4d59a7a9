"""A tear that the user names, and its first guess."""

from collections.abc import Mapping
from typing import Any

from flowsheet.model.wiring import End, Wiring
from properties.errors import FaultList, InputError, faults_at
from properties.streams import Gas, Sludge, Water
from units import AirFeed, SludgeFeed, Unit, WaterFeed

# A first guess takes the parameters of the feed for its kind of stream.
GUESS_FEEDS: Mapping[type, type[Unit]] = {Water: WaterFeed, Gas: AirFeed, Sludge: SludgeFeed}


def read_tear(wiring: Wiring, end: End, first_guess: Mapping[str, Any]) -> Unit | None:
    """Refuse an outlet that cannot be torn. Give a feed that holds the guess, if there is one."""
    with faults_at("", end, "bad_tear"):
        if end not in wiring.targets:
            raise InputError(f"{end} cannot be torn.", fix="Name an outlet that is connected.")
        feed = GUESS_FEEDS.get(wiring.kinds(*wiring.port(end))[0])
        if feed is None:
            raise InputError(f"{end} is a heat link.", fix="Tear a stream of sludge, gas or water.")
    if not first_guess:
        return None
    try:
        guess = feed("guess", **first_guess)
        FaultList(guess.missing()).raise_any()
    except InputError as error:
        faults = (fault.changed(address=str(end)) for fault in error.faults)
        raise InputError(*faults).at(end) from None
    return guess
