"""Meeting the specifications of a block one after another, each while the earlier ones stay met."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from flowsheet.solver.curve import Curve
from flowsheet.solver.methods import Stalled
from flowsheet.solver.scan import Finding, Kind, Scan
from flowsheet.solver.steady import Numbers, Point, Steady
from flowsheet.solver.variables import Axis
from properties.errors import InfeasibleError

_SCANS_FOR_EACH_TARGET = 8
_PASSES_FOR_OTHER_ORDERS = 1500  # after which no further order is begun


class Outcome(NamedTuple):
    """A state, and what was found of each target that Newton's method does not hold there."""

    point: Point
    held: Numbers
    findings: Mapping[int, Finding] = {}
    failed: Numbers = ()  # the targets that are neither met nor at rest

    @property
    def is_answer(self) -> bool:
        return not self.failed and self.point.fault is None


class Search:
    def __init__(self, steady: Steady, *, is_local: bool) -> None:
        self.steady, self.variables, self.is_local = steady, steady.variables, is_local
        self.axes = [Axis(variable) for variable in self.variables]

    def run(self, start: Point, held: Numbers = ()) -> Outcome:
        variables, trail = self.variables, self.steady.loop.trail
        # Those that must be met exactly come first, and those that may give way last.
        order = sorted(
            range(len(variables)), key=lambda n: (variables[n].may_rest, bool(variables[n].side))
        )
        best = first = self._in_order(start, held, order)
        allowed = len(trail.residuals) + _PASSES_FOR_OTHER_ORDERS
        for point, other in () if self.is_local else self._other_orders(first, start, order):
            if best.is_answer or len(trail.residuals) > allowed:
                break
            best = min(best, self._in_order(point, (), other), key=self._rank)
        return best

    def _other_orders(
        self, first: Outcome, start: Point, order: list[int]
    ) -> Iterator[tuple[Point, list[int]]]:
        """A target can be out of reach only because of where the others were met."""
        for number in first.failed if len(order) > 1 else ():
            others = [n for n in order if n != number]
            if number in first.findings:
                yield first.findings[number].point, [number, *others]
            if order[0] != number:
                yield start, [number, *others]

    def _rank(self, outcome: Outcome) -> tuple[bool, int]:
        return not outcome.is_answer, len(outcome.failed)

    def _in_order(self, point: Point, held: Numbers, order: Sequence[int]) -> Outcome:
        findings: dict[int, Finding] = {}
        failed: set[int] = set()
        seen: set[int] = set()
        for _ in range(_SCANS_FOR_EACH_TARGET * len(order)):
            number = next((n for n in order if n not in held and n not in findings), None)
            if number is None:
                break
            is_local = self.is_local or number in seen
            finding, rests = self._scanned(point, held, number, is_local)
            if (blocker := self._gives_way(finding, number)) is not None:
                point, held = finding.point, tuple(n for n in held if n != blocker)
                order = [number, *(n for n in order if n != number)]
                findings.clear()
                continue
            failed.discard(number)
            if not finding.is_answer and not rests:
                failed.add(number)
            else:
                seen.add(number)
                if finding.kind is Kind.MET or self._has_moved(point, finding.point):
                    findings.clear()
                point = finding.point
            if finding.kind is not Kind.MET:
                findings[number] = finding
                continue
            held = tuple(sorted((*held, number)))
            point, held = self._all_at_once(point, held)
        failed = {n for n in order if n not in held and (n in failed or n not in findings)}
        if not failed and point.tolerance > self.steady.tolerance:
            try:
                point = self.steady.meet(
                    point.tears, point.values, held, held, self.steady.tolerance
                )
            except (Stalled, InfeasibleError):
                failed = set(findings) or set(held)
        return Outcome(point, held, findings, tuple(sorted(failed)))

    def _scanned(
        self, point: Point, held: Numbers, number: int, is_local: bool
    ) -> tuple[Finding, bool]:
        """What a scan finds, and whether its parameter rests without meeting the target."""
        variable = self.variables[number]
        self.steady.loop.trail.effort.doing = lambda: (
            f"Searching for the '{variable.goal.varied}' that meets '{variable.spec.address}'"
        )
        curve = Curve(self.steady, self.axes, point, held, held, number)
        scan = Scan(curve, number, is_local=is_local)
        finding = scan.run()
        if finding.is_answer or not variable.may_rest:
            return finding, False
        if finding.kind is Kind.JUMPED:
            return finding, finding.point.fault is None
        is_open = finding.kind is Kind.ANYWHERE and bool(variable.side)
        if is_open or (resting := scan.resting_place()) is None:
            return finding, False
        return finding._replace(point=resting), True

    def _gives_way(self, finding: Finding, number: int) -> int | None:
        """A held target whose parameter has run out, and which need not be held beyond that."""
        if finding.kind not in (Kind.UNMET, Kind.EDGE):
            return None
        for other in finding.curve.held:
            variable, axis = self.variables[other], self.axes[other]
            end = axis.end_near(finding.point.values[other])
            began_there = axis.end_near(finding.curve.start.values[other]) == end
            is_slack = variable.side and end == variable.preferred
            if end and (is_slack or variable.may_rest):
                if not began_there or finding.point is not finding.curve.start or is_slack:
                    return other
        return None

    def _has_moved(self, before: Point, after: Point) -> bool:
        least = 100.0 * self.steady.tolerance
        pairs = zip(self.variables, before.values, after.values, strict=True)
        return any(
            abs(new - old) > least * max(abs(old), 1e-3 * v.typical) for v, old, new in pairs
        )

    def _all_at_once(self, point: Point, held: Numbers) -> tuple[Point, Numbers]:
        """With one more target met, Newton's method may manage the rest."""
        steady = self.steady
        exact = tuple(n for n, v in enumerate(self.variables) if n in held or not v.side)
        if len(exact) > len(held) + 1:
            steady.slopes.pop((exact, exact), None)
            with suppress(Stalled, InfeasibleError):
                found = steady.meet(
                    point.tears,
                    point.values,
                    exact,
                    exact,
                    steady.tolerance,
                    most_jacobians=2,
                    is_final=True,
                )
                if found.fault is None:
                    return found, exact
        return point, held
