"""Assumptions that the case solved from the readings, and which so cannot check them."""

from collections.abc import Mapping, Sequence
from itertools import compress
from typing import NamedTuple

from flowsheet.result import Result
from flowsheet.studies.auditing.assumptions import Assumption, candidates
from flowsheet.studies.auditing.fitting import Fit, Observation, Term
from flowsheet.studies.auditing.network import Network

_OVERSTATED = 2.0  # times a meter's true redundancy


class Nudge(NamedTuple):
    """The case, solved again with the input that one meter sets a little changed."""

    change: float
    result: Result


def tied_to_readings(
    network: Network,
    meters: Sequence[Observation],
    assumed: Sequence[Assumption],
    nudges: Mapping[str, Nudge],
) -> tuple[list[Observation], list[str]]:
    """The assumptions to reconcile with, and the meters that only seemed to be checked.

    An air flow that was solved from the logged feed agrees with any feed. What the case really
    claims is the air flow that goes with the true feed, so the assumption must move with that
    unknown. Where this weakens no check much, the plain assumptions stand.
    """
    plain = [a.observation._replace(name=f"assumed {a.observation.name}") for a in assumed]
    slopes: list[list[tuple[float, Term]]] = [[] for _ in assumed]
    for meter in meters:
        if meter.name in nudges:
            change, result = nudges[meter.name]
            nudged = candidates(Network(result.state, network.metered))
            values = {each.observation.name: each.observation.value for each in nudged}
            for ((name, _, value, _), *_), own in zip(assumed, slopes, strict=True):
                if moved := values.get(name, value) - value:
                    own.append((moved / change, meter.term))
    if not any(slopes):
        return plain, []
    tied = [_tied(each, own, network) for each, own in zip(plain, slopes, strict=True)]
    seeming, true = (Fit(network.start, network.balances(), [*meters, *a]) for a in (plain, tied))
    overstated = seeming.checked & (seeming.redundancy > _OVERSTATED * true.redundancy)
    lost = seeming.checked & ~true.checked
    fewer = true.degrees_among(len(meters)) < seeming.degrees_among(len(meters))
    if not (fewer or (overstated | lost)[: len(meters)].any()):
        return plain, []
    return tied, [meter.name for meter in compress(meters, lost)]


def _tied(assumed: Observation, slopes: list[tuple[float, Term]], network: Network) -> Observation:
    own, anchored = assumed.term, [(s, term, term(network.start)) for s, term in slopes]
    return assumed._replace(
        term=lambda x: own(x) - sum([slope * (term(x) - at) for slope, term, at in anchored])
    )
