"""The warnings of an audit."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from flowsheet.studies.auditing.fitting import RISK, Reconciliation
from flowsheet.studies.common.logs.means import LogMeans
from flowsheet.studies.common.logs.meters import Meter
from flowsheet.studies.common.logs.warnings import quoted
from units.framework.notice import Notice
from units.framework.unit import HOUR

_SHORT = 8 * HOUR
_WEAK = 0.1  # of a reading


def of_means(reduced: LogMeans) -> Iterator[Notice]:
    yield from reduced.warnings
    if reduced.used < _SHORT:
        message = (
            f"only {reduced.used / HOUR:.3g} h could be used. What the plant stores in so short a "
            "time shows as an imbalance; log several residence times."
        )
        yield Notice("short_period", message, "log")
    if any(omission.cause == "stop" for omission in reduced.omissions):
        message = (
            "the figures are those of running. Energy used in stops and starts is not in them."
        )
        yield Notice("stops", message, "log")


def of_weak_checks(meters: Iterable[Mapping[str, Any]]) -> Iterator[Notice]:
    """Warn of meters that agree, but whose check would miss a large error."""
    for row in meters:
        if row["status"] == "agrees" and row["detectable"] > _WEAK * abs(row["measured"]) > 0:
            message = (
                f"'{row['column']}' agrees, but could be off by "
                f"{100 * row['detectable'] / abs(row['measured']):.0f} % of its reading unnoticed. "
                "Calibrate it, or log more of what is assumed."
            )
            if not row["address"].endswith(("temperature", "dew_point", "wet_bulb")):
                yield Notice("weak_check", message, "audit")


def of_circular_checks(meters: Sequence[str]) -> Iterator[Notice]:
    if meters:
        message = (
            f"nothing checks {quoted(meters)}: the assumed values that would were solved from the "
            "readings, and fit whatever those are. Log one of the assumed values, or give it in "
            "the case."
        )
        yield Notice("circular_check", message, "audit")


def of_evidence(
    found: Reconciliation, assumed: set[str], outside: Sequence[Meter]
) -> Iterator[Notice]:
    from scipy.special import chdtrc

    first, final = found.first, found.final
    for group in found.suspects:
        message = f"{quoted(group)} disagrees with the rest and is left out of the reconciliation."
        if len(group) > 1:
            message = (
                f"one of {quoted(group)} is wrong, and these meters cannot tell which. The "
                "reconciled values leave out the first, and their uncertainties cover each choice."
            )
        yield Notice("suspect_meter", f"{message} A leak would look the same.", "audit")
    pairs = zip(first.observations, first.checked, strict=True)
    if not any(checked for each, checked in pairs if each.name not in assumed):
        message = (
            "no reading follows from the others, so no meter can be checked. The raw imbalances "
            "name the meters that would allow it."
        )
        yield Notice("no_redundancy", message, "audit")
    elif final.degrees and chdtrc(final.degrees, final.chi_square) < RISK:
        message = (
            "the readings that are kept disagree more than their uncertainties allow, though no "
            "single one stands out. The uncertainties may be too small."
        )
        yield Notice("inconsistent", message, "audit")
    if not final.settled:
        message = (
            "the readings are too far apart to be reconciled, or would need a negative flow or a "
            "dryness above 100 %. Check their units and addresses."
        )
        yield Notice("not_reconciled", message, "audit")
    if results := [meter.column for meter in outside if meter.address.setting is None]:
        message = (
            f"the balances do not hold {quoted(results)}, or the case has no flow there. They are "
            "only set beside the model."
        )
        yield Notice("not_in_balances", message, "audit")
