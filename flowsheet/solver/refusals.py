"""Saying why a target is not met: as an error, or as a warning where its parameter may rest."""

from collections.abc import Iterator
from contextlib import suppress
from math import isnan

from flowsheet.analysis.closure import check_unit
from flowsheet.model.description import RELATIONS
from flowsheet.solver.findings import Finding, Kind
from flowsheet.solver.loop import undefined_target
from flowsheet.solver.search import Outcome
from flowsheet.solver.steady import Steady
from flowsheet.solver.variables import DOWN, Axis, Variable
from properties.errors import (
    ConvergenceError,
    Fault,
    InfeasibleError,
    SolveError,
    UnreachableError,
)
from properties.quantities import format_value
from units.framework.notice import Notice

_MET = 1e-8  # a relative miss that counts as none
_CHANGE = "Change the target, or what limits it. To go on with the nearest, set if_unmet to 'warn'."
_GUESS = "If you know of a solution, give it as first guesses."


def why_unmet(steady: Steady, outcome: Outcome) -> SolveError:
    """Leaves the state that came nearest in the workspace."""
    findings = {n: outcome.findings[n] for n in outcome.failed if n in outcome.findings}
    with suppress(InfeasibleError):
        steady.show(next(iter(findings.values())).point if findings else outcome.point)
        for step in steady.loop.steps:
            check_unit(step.record())
    seen = [point for finding in findings.values() for point in finding.curve.points]
    for finding in list(findings.values())[:1]:  # the likeliest trouble
        if finding.kind is Kind.REFUSED and finding.point.fault:
            return finding.point.fault
        if all(point.fault for point in seen) and (refusal := finding.curve.start.fault):
            if not finding.curve.held:
                return refusal  # the targets are not the trouble
            # It may be where the other targets were met that a unit refuses.
            doubts = {n: found._replace(is_proven=False) for n, found in findings.items()}
            unmet = [_fault(steady.variables[n], n, found) for n, found in doubts.items()]
            return InfeasibleError(*refusal.faults, *unmet)
    for number, finding in findings.items():
        if all(isnan(point.misses[number]) for point in finding.curve.points):
            return undefined_target(steady.variables[number])
    faults = [_fault(steady.variables[n], n, finding) for n, finding in findings.items()]
    faults.sort(key=lambda fault: fault.code == "not_found")
    if faults and faults[0].code == "target_out_of_reach":
        rivals = (_fault(steady.variables[n], n, found) for n, found in outcome.rivals.items())
        faults += [fault for fault in rivals if fault.code == faults[0].code]
    if not faults:
        targets = _listed([f"'{steady.variables[n].spec.address}'" for n in outcome.failed])
        address = steady.variables[outcome.failed[0]].spec.address
        faults = [Fault(f"No state was found that meets {targets}.", _GUESS, "not_found", address)]
    return (ConvergenceError if faults[0].code == "not_found" else UnreachableError)(*faults)


def _fault(variable: Variable, number: int, finding: Finding) -> Fault:
    curve, point, address = finding.curve, finding.point, variable.spec.address
    variables, varied = curve.steady.variables, f"'{variable.goal.varied}'"
    others = _listed([f"'{variables[n].spec.address}'" for n in curve.held])
    meanwhile = f" while {others} {'is' if len(curve.held) == 1 else 'are'} met" * bool(others)
    target, reached = _target(variable), _reached(variable, point.misses[number])

    if finding.kind is Kind.REFUSED and point.fault:
        cause = f"'{address}' is {target} only with {_where(finding)}. There, {point.fault}"
        return Fault(cause, "", "not_found", address)
    if finding.kind is Kind.ANYWHERE and variable.side:
        cause = (
            f"'{address}' is {target} as far as {varied} can be followed, to "
            f"{_value(variable, point.values[number])}, so no value is the {variable.spec.prefer}."
        )
        fix = f"{'Narrow' if variable.has_range else 'Give'} 'between', or change 'prefer'."
        return Fault(cause, fix, "not_unique", address)
    if finding.kind is Kind.ANYWHERE and others:
        cause = (
            f"Too many specifications: '{address}' is met by a range of values of {varied}"
            f"{meanwhile}, so it follows from the others or no longer responds."
        )
        return Fault(cause, "Remove or change one.", "not_unique", address)
    if finding.is_proven and finding.is_flat(number):
        cause = f"{varied} cannot move '{address}': it stays at {reached} over the whole range"
        fix = "Vary a parameter that acts on it."
        if others:
            fix += " Or these targets contradict each other: too many specifications."
        return Fault(f"{cause}{meanwhile}.", fix, "no_effect", address)
    if finding.kind is Kind.ANYWHERE:
        cause = f"'{address}' = {target} does not fix {varied}: a range of values meets it."
        return Fault(cause, "Choose a target that still responds to it.", "not_unique", address)
    if finding.other is not None:
        sides = sorted((point, finding.other), key=lambda side: side.values[number])
        first, second = (_reached(variable, side.misses[number]) for side in sides)
        cause = (
            f"'{address}' cannot reach {target}: it jumps from {first} to {second} at {varied} = "
            f"{_value(variable, point.values[number], 6)}."
        )
        return Fault(cause, "Use 'at_least' or 'at_most' in place of 'to'.", "jump", address)

    nearest = f"the nearest is {reached}, with {_where(finding)}.{_obstacle(finding)}"
    if not finding.is_proven:
        cause = f"No {varied} was found that brings '{address}' to {target}{meanwhile}; {nearest}"
        return Fault(
            cause, f"The search could not rule a solution out. {_GUESS}", "not_found", address
        )
    cause = f"'{address}' cannot reach {target}{meanwhile}; {nearest}"
    return Fault(cause, _CHANGE, "target_out_of_reach", address)


def _listed(names: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


def _where(finding: Finding) -> str:
    """The lead variable, and those of the others that have run out or were not varied."""
    curve, values = finding.curve, finding.point.values
    variables = curve.steady.variables
    others = [n for n in range(len(variables)) if n != curve.lead]
    out = [n for n in others if n not in curve.held or curve.axes[n].end_near(values[n])]
    return _listed([_place(variables[n], curve.axes[n], values[n]) for n in (curve.lead, *out)])


def _beyond(fault: InfeasibleError | None) -> str:
    if fault is None or fault.has("undefined_target"):
        return ""
    return f" Beyond that, {fault.faults[0].lead}{fault.faults[0].cause}"


def _obstacle(finding: Finding) -> str:
    """The refusal that ends the curve at the finding's point, if one does."""
    curve = finding.curve
    ends = (stop for side, stop in curve.stops.items() if finding.point is curve.tip(side))
    return next(filter(None, (_beyond(stop.fault) for stop in ends)), "")


def _just_beyond(finding: Finding) -> str:
    """The same, or the refusal of the next state in the preferred direction."""
    curve = finding.curve
    way = curve.points[:: curve.steady.variables[curve.lead].preferred]
    further = way[way.index(finding.point) + 1 :]
    return _beyond(further[0].fault) if further else _obstacle(finding)


def _place(variable: Variable, axis: Axis, value: float) -> str:
    name, end = f"'{variable.goal.varied}'", axis.end_near(value)
    if not end:
        return f"{name} at {_value(variable, value)}"
    bound = variable.low if end == DOWN else variable.high
    if not axis.is_bound[end]:
        return f"{name} at the search's limit of {_value(variable, axis.ends[end])}"
    at = "at" if axis.end_near(value, 1e-4) else f"at {_value(variable, value)}, near"
    return (
        f"{name} {at} its {'lower' if end == DOWN else 'upper'} limit of {_value(variable, bound)}"
    )


def _value(variable: Variable, value: float, digits: int = 4) -> str:
    return format_value(value, variable.parameter.dimension, digits=digits)


def _reached(variable: Variable, miss: float, digits: int = 4) -> str:
    """With as many digits as it takes to tell it from the target."""
    dimension = variable.goal.measured.dimension
    assert dimension is not None
    while True:
        value, target = (
            format_value(v, dimension, digits=digits)
            for v in (variable.target + miss, variable.target)
        )
        if value != target or abs(miss) <= _MET * abs(variable.target) or digits >= 9:
            return value
        digits += 1


def _target(variable: Variable) -> str:
    dimension = variable.goal.measured.dimension
    assert dimension is not None
    return RELATIONS[variable.spec.relation] + format_value(variable.target, dimension, digits=8)


def _is_missed(variable: Variable, miss: float) -> bool:
    shortfall = -variable.side * miss if variable.side else abs(miss)
    return shortfall > _MET * (variable.target_size or 1.0)


def missed_at_a_standstill(variable: Variable, value: float | None) -> Iterator[Notice]:
    """The warning or the refusal, if a target on a running unit is missed while a line stands.

    `value` is that at which the parameter stopped the line; None if its own unit stands still.
    """
    if not _is_missed(variable, miss := variable.miss()):
        return
    address, varied = variable.spec.address, variable.goal.varied
    reached, target = _reached(variable, miss), _target(variable)
    if value is None:
        cause = (
            f"'{address}' is {reached} and misses its target of {target}. '{varied}' cannot move "
            f"it, as no sludge reaches {varied.owner}."
        )
        if not variable.may_rest:
            fix = "Feed that unit, or set if_unmet to 'warn'."
            raise UnreachableError(Fault(cause, fix, "no_effect", address))
        yield Notice("missed_target", cause, address.partition(".")[0])
        return
    variable.begin_at(value)
    if not variable.may_rest:
        where = _place(variable, Axis(variable), value)
        cause = f"'{address}' cannot reach {target}; the nearest is {reached}, with {where}."
        raise UnreachableError(Fault(cause, _CHANGE, "target_out_of_reach", address))
    yield from missed_target(variable, value)


def missed_target(variable: Variable, value: float) -> Iterator[Notice]:
    """The warning, if the state in the workspace misses a target whose parameter is at rest."""
    if _is_missed(variable, miss := variable.miss()):
        axis = Axis(variable)
        message = (
            f"{variable.spec.address} is {_reached(variable, miss)} and misses its target of "
            f"{_target(variable)}. It comes nearest with {_place(variable, axis, value)}."
        )
        if not axis.end_near(value) and not variable.has_range and value > 3.0 * variable.typical:
            message += " Give 'between' if the plant cannot go so far."
        yield Notice("missed_target", message, variable.spec.address.partition(".")[0])


def about_the_answer(steady: Steady, outcome: Outcome) -> Iterator[Notice]:
    for number, finding in outcome.findings.items():
        variable, value = steady.variables[number], outcome.point.values[number]
        yield from missed_target(variable, value)
        if variable.side and finding.kind is Kind.EDGE and (obstacle := _just_beyond(finding)):
            message = (
                f"{_place(variable, Axis(variable), value)} is the {variable.spec.prefer} that the "
                f"plant allows, and is not set by its limit on {variable.spec.address}.{obstacle}"
            )
            yield Notice("stopped_by_unit", message, variable.goal.varied.owner)
        if finding.kind in (Kind.PLATEAU, Kind.ANYWHERE) and not variable.side:
            message = (
                f"{variable.spec.address} is {_target(variable)} over a range of values of "
                f"'{variable.goal.varied}'. The answer is {_value(variable, value)}"
                + (", where that range ends." if finding.kind is Kind.PLATEAU else ".")
            )
            yield Notice("range_meets_target", message, variable.spec.address.partition(".")[0])
