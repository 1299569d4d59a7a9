"""What the readings say before any of them is adjusted."""

from collections.abc import Iterator, Sequence
from math import isnan
from typing import Any

import numpy as np

from flowsheet.result import Result
from flowsheet.studies.auditing.fitting import (
    UNKNOWN,
    Estimate,
    Fit,
    Observation,
    Term,
    free_directions,
    is_determined,
    linearise,
)
from flowsheet.studies.auditing.network import BALANCES, MASSES, Network, is_demand, parts_of, total
from flowsheet.studies.auditing.terms import term_for
from flowsheet.studies.common.logs.meters import COVERAGE
from properties.streams import Gas, Sludge, Water

# Balances are left open as far as the meters allow, since closing one would adjust readings.
_LEAST_CLOSED = (BALANCES, ("solids", "water", "energy"), ("water", "energy"), ("energy",))

_NOTICEABLE = 3e-3  # of an imbalance's uncertainty; less is an error of differencing

_USUALLY_METERED = {
    Sludge: ("dryness", "flow"),
    Water: ("flow",),
    Gas: ("dry_flow", "humidity"),
}


class RawReadings:
    def __init__(
        self, network: Network, meters: Sequence[Observation], assumed: Sequence[Observation]
    ) -> None:
        self._network, self._meters, self._assumed = network, list(meters), list(assumed)
        self.fits: dict[tuple[Sequence[str], bool, bool], Fit] = {}

    def _estimate(self, term: Term, open_: Sequence[str], assume: bool, thermal: bool) -> Estimate:
        key, network = (open_, assume, thermal), self._network
        if key not in self.fits:
            observations = self._meters + self._assumed * assume
            self.fits[key] = Fit(network.start, network.balances(open_, thermal), observations)
        return self.fits[key].estimate(term)

    def figure(self, term: Term) -> Estimate:
        """From the meters and the mass balances, with nothing assumed."""
        tries = (self._estimate(term, open_, False, False) for open_ in _LEAST_CLOSED)
        return next((found for found in tries if not isnan(found.value)), UNKNOWN)

    def imbalances(self, base: Result) -> Iterator[dict[str, Any]]:
        """What enters less what leaves."""
        network, names = self._network, {meter.name for meter in self._meters}
        fed = [network.flows[end] for end, _ in network.state.feeds() if end in network.flows]
        for key in ("solids", "water", "energy"):
            thermal, term = key == "energy", network.missing[key]
            # Gas is seldom metered in and out, and its balance ties the two ends together.
            tries = (
                (self._estimate(term, open_, assume, thermal), (open_, assume, thermal))
                for assume in ((True,) if thermal else (False, True))
                for open_ in _LEAST_CLOSED[1:]
                if key in open_
            )
            found, how = next((t for t in tries if not isnan(t[0].value)), (UNKNOWN, None))
            if how is None:
                balances = network.balances(("energy",) if thermal else (key, "energy"), thermal)
                yield {"balance": key, "basis": self.lacking(term, base, balances, assume=True)}
                continue
            if names.isdisjoint(self.fits[how].estimate(term, _NOTICEABLE).sources):
                yield {"balance": key, "basis": "unchecked: it would close at any readings"}
                continue
            entering = (
                network.entering(network.dryer, key) if thermal else total(parts_of(fed, key))
            )
            yield {
                "balance": key,
                "basis": "meters" if names >= set(found.sources) else "meters and assumptions",
                "value": found.value,
                "uncertainty": COVERAGE * found.deviation,
                "share": found.value / (entering(self.fits[how].x) or np.nan),
            }

    def lacking(
        self, term: Term, base: Result, balances: list[Term] | None = None, assume: bool = False
    ) -> str:
        """Say which further meters would determine `term`, naming none that is not needed."""
        network = self._network
        balances = balances or network.balances(("energy",), thermal=False)
        known = [*balances, *(o.term for o in self._meters + self._assumed * assume)]
        free = free_directions(linearise(known, network.start)[1])
        offers = {
            name: found
            for name in _candidates(network)
            if (found := term_for(base.plant.address(name), network, base))
        }
        gradient, *slopes = linearise([term, *offers.values()], network.start)[1]
        rows = {
            name: slope @ free
            for name, slope in zip(offers, slopes, strict=True)
            if not is_determined(slope, free)
        }

        def enough(names: list[str]) -> bool:
            left = free @ free_directions(np.array([rows[n] for n in names])) if names else free
            return is_determined(gradient, left)

        needed = list(rows)
        if not enough(needed):
            return "no usual meter would settle it"
        for name in reversed(rows):
            if enough([n for n in needed if n != name]):
                needed.remove(name)
        return f"needs {', '.join(needed)}" if needed else "the readings are too far apart"


def _candidates(network: Network) -> Iterator[str]:
    """Addresses that plants often meter, the likeliest first."""
    state = network.state
    fed = [end for end, _ in state.feeds()]
    edges = [end for end in network.flows if end in fed or end not in state.targets]
    for kind, quantities in _USUALLY_METERED.items():
        ends = [end for end in edges if isinstance(network.flows[end].base, kind)]
        yield from (f"{end}.{quantity}" for quantity in quantities for end in ends)
        if kind is Sludge:
            drying = (n for n, r in state.records.items() if r.unit.traits.dries)
            yield from (f"{name}.product.dryness" for name in drying)
        if kind is Water:
            yield "plant.electricity"
            for name in ("steam_flow", "fuel_flow", "supplied_heat", "duty"):
                having = (n for n, r in state.records.items() if name in r.unit.outputs)
                yield from (f"{n}.{name}" for n in having if state.records[n].value(name) > 0)
            yield from (f"{end}.duty" for end in edges if is_demand(network.flows[end]))
    yield from (f"{end}.flow" for end, f in network.flows.items() if set(f.parts) & set(MASSES))
