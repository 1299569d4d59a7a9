"""What the mean readings show of each meter, figure and guarantee."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import compress
from math import isnan, nan
from typing import Any

from flowsheet.model.addresses import Address
from flowsheet.result import Result
from flowsheet.studies.auditing.assumptions import assumptions
from flowsheet.studies.auditing.circularity import Nudge, tied_to_readings
from flowsheet.studies.auditing.fitting import RISK, UNKNOWN, Estimate, Observation, reconcile
from flowsheet.studies.auditing.network import Network
from flowsheet.studies.auditing.raw_readings import RawReadings
from flowsheet.studies.auditing.result import GlobalTest
from flowsheet.studies.auditing.terms import term_for
from flowsheet.studies.common.limits import Limit
from flowsheet.studies.common.logs.meters import COVERAGE, Mean
from units.framework.notice import Notice


class Evidence:
    """The mean readings, set against the balances of a solved case."""

    def __init__(self, base: Result, means: Sequence[Mean], nudges: Mapping[str, Nudge]) -> None:
        self.base, self._means = base, means
        self.network = network = Network(base.state, {str(m.meter.address) for m in means})
        self._meters = {
            meter.column: Observation(meter.column, term, value, deviation)
            for meter, value, deviation in means
            if (term := term_for(meter.address, network, base))
        }
        self.outside = [mean.meter for mean in means if mean.meter.column not in self._meters]
        meters = list(self._meters.values())
        self.assumed = assumptions(network, meters)
        loose, self.circular = tied_to_readings(network, meters, self.assumed, nudges)
        self.assumed_names = {observation.name for observation in loose}
        self.found = reconcile(network.start, network.balances(), meters + loose, network.masses())
        self.raw = RawReadings(network, meters, loose)
        self._suspected = {name for group in self.found.suspects for name in group}

    def defects(self) -> list[Notice]:
        fits = (*self.found.tried, *self.raw.fits.values())
        return list(dict.fromkeys(warning for fit in fits for warning in fit.defects))

    def test(self) -> GlobalTest:
        from scipy.special import chdtrc

        first = self.found.first
        if not first.checked[: len(self._meters)].any():
            return GlobalTest(0.0, 0, None, None)
        degrees = first.degrees_among(len(self._meters))
        chance = float(chdtrc(degrees, first.chi_square))
        return GlobalTest(first.chi_square, degrees, chance, chance >= RISK)

    def _read(self, address: Address) -> Estimate:
        """The reading of the address's own meter, for what is in no balance."""
        own = [mean for mean in self._means if str(mean.meter.address) == str(address)]
        if not own:
            return UNKNOWN
        meter, value, deviation = min(own, key=lambda mean: mean.deviation)
        return Estimate(value, deviation, (meter.column,))

    def measured(self, address: Address) -> Estimate:
        term = term_for(address, self.network, self.base)
        return self._read(address) if term is None else self.raw.figure(term)

    def reconciled(self, address: Address) -> Estimate:
        term = term_for(address, self.network, self.base)
        if term is None:
            return self._read(address)
        found = self.found.estimate(term)
        # What no meter reaches would be the case's own figure, passed off as the plant's.
        assumed = self.assumed_names.intersection(found.sources)
        return UNKNOWN if assumed and isnan(self.raw.figure(term).value) else found

    def of_meter(self, mean: Mean) -> Estimate:
        if mean.meter.column in self._meters:
            return self.found.estimate(self._meters[mean.meter.column].term)
        return Estimate(mean.value, mean.deviation)

    def best_value(self, mean: Mean) -> float:
        value = self.of_meter(mean).value
        return mean.value if isnan(value) else value

    def _lacking(self, address: Address) -> str:
        term = term_for(address, self.network, self.base)
        return "needs a meter of its own" if term is None else self.raw.lacking(term, self.base)

    def measured_row(self, address: Address) -> dict[str, Any]:
        value, deviation, sources = self.measured(address)
        basis = ", ".join(name + " (suspect)" * (name in self._suspected) for name in sources)
        return {
            "figure": str(address),
            "basis": self._lacking(address) if isnan(value) else basis,
            "value": value,
            "uncertainty": COVERAGE * deviation,
        }

    def meter_row(self, mean: Mean) -> dict[str, Any]:
        column, first = mean.meter.column, self.found.first
        status, detectable = "not in a balance", nan
        if column in self._meters:
            index = list(self._meters).index(column)
            detectable = first.detectable(index)
            final = self.found.final  # what checked it at first may have been the suspect
            checked = column in compress((o.name for o in final.observations), final.checked)
            status = (
                "suspect" if column in self._suspected else "agrees" if checked else "unchecked"
            )
        return {
            "address": str(mean.meter.address),
            "column": column,
            "status": status,
            "measured": mean.value,
            "uncertainty": COVERAGE * mean.deviation,
            "detectable": detectable,
        }

    def assumed_rows(self) -> Iterator[dict[str, Any]]:
        for (name, term, value, deviation), *_ in self.assumed:
            yield {
                "assumption": name,
                "value": value,
                "uncertainty": COVERAGE * deviation,
                "reconciled": self.found.estimate(term).value,
            }

    def judge(self, guarantee: Limit) -> dict[str, Any]:
        """A guarantee's row, from the raw readings unless a meter is lacking or suspect."""
        found, basis = self.measured(guarantee.address), "measured"
        doubted = self._suspected.intersection(found.sources)
        if isnan(found.value) or doubted:
            found = self.reconciled(guarantee.address)
            basis = "reconciled, as a meter is suspect" if doubted else "reconciled"
            basis += ", with assumptions" * bool(self.assumed_names.intersection(found.sources))
        if isnan(found.value):
            basis = "it rests on a suspect meter" if doubted else self._lacking(guarantee.address)
        uncertainty = COVERAGE * found.deviation
        return {
            "guarantee": guarantee.typed,
            "verdict": _verdict(guarantee, found.value, uncertainty),
            "basis": basis,
            "value": found.value,
            "uncertainty": uncertainty,
            "limit": guarantee.value,
        }


def _verdict(guarantee: Limit, value: float, uncertainty: float) -> str:
    if isnan(value):
        return "cannot be judged"
    margin = guarantee.sign * (guarantee.value - value)
    if abs(margin) < uncertainty:
        return "within the measuring uncertainty"
    return "met" if margin >= 0 else "missed"
