"""Storing sludge between a supply and a line that run at different times."""

from collections.abc import Iterator
from math import exp, log1p
from typing import Any

from properties import dimensions as dim
from properties.errors import InputError
from properties.quantities import format_value
from properties.streams import Sludge
from units.framework.common_parameters import LARGEST_FLOW, assumed
from units.framework.declarations import Output, Parameter
from units.framework.formatting import kg_per_hour
from units.framework.notice import Notice
from units.framework.ports import Inlet, Outlet
from units.framework.unit import HOUR, State, Stock, Unit

_ROUNDING = 1e-9  # of the masses in play


def unmixed_share(opening: float, leaving: float, closing: float) -> float:
    """The share of a well-mixed store's opening stock that is still in it after a step.

    With steady flows in and out the mass M changes linearly, and the share is exp(-∫ out / M dt).
    """
    if not leaving:
        return 1.0
    if not (opening > 0.0 and closing > 1e-15 * opening):
        return 0.0
    growth = closing / opening - 1.0
    return exp(-leaving / opening * (log1p(growth) / growth if growth else 1.0))


class Silo(Unit, divides=True, discharge="discharge", overflow="overflow", symbol="silo"):
    """Well-mixed, insulated storage for sludge. In a steady solve it passes its inlet through."""

    inlet = Inlet(Sludge)
    out = Outlet(Sludge, "The discharge")
    overflow = Outlet(Sludge, "What a full silo cannot take; usually empty", usually_empty=True)

    capacity = Parameter(dim.TONNAGE, "Wet mass that it holds when full", above=0.0, at_most=1e12)
    initial_stock = assumed(
        dim.TONNAGE,
        "Wet mass in it as a year begins, of the same make-up as the steady inlet",
        default="0 t",
        at_least=0.0,
    )
    discharge = Parameter(
        dim.MASS_FLOW,
        "Wet flow drawn off during a year; by default as much as comes in",
        optional=True,
        at_least=0.0,
        at_most=LARGEST_FLOW,
    )

    stock = Output(dim.TONNAGE, "Wet mass in it as the hour ends")
    fill = Output(dim.FRACTION, "Stock over capacity")
    shortfall = Output(dim.MASS_FLOW, "Discharge that an empty silo cannot give")

    def check_parameters(self, state: State) -> None:
        if state.initial_stock > state.capacity * (1.0 + _ROUNDING):
            raise InputError(
                f"an 'initial_stock' of {format_value(state.initial_stock, dim.TONNAGE)} does not "
                f"fit a 'capacity' of {format_value(state.capacity, dim.TONNAGE)}.",
                fix="Change one.",
            )

    def run(self, state: State) -> dict[str, Any]:
        self.check_parameters(state)
        inlet: Sludge = state.inlet
        if state.opening_stock is not None:
            return _step(state)
        return {
            "out": inlet,
            "overflow": inlet * 0.0,
            "stock": state.initial_stock,
            "fill": state.initial_stock / state.capacity,
            "shortfall": 0.0,
        }

    def first_stock(self, state: State) -> Stock:
        inlet: Sludge = state.inlet
        if state.initial_stock and not inlet.flow:
            raise InputError(
                "its 'initial_stock' takes its make-up from the steady inlet, which is empty.",
                fix="Give the feed a flow, and let a schedule stop it.",
            )
        return Stock((inlet * (state.initial_stock / (inlet.flow or 1.0)),))

    def review(self, state: State) -> Iterator[Notice]:
        if state.opening_stock is None:
            flow = state.inlet.flow
            if state.discharge is not None and abs(state.discharge - flow) > 1e-3 * flow:
                yield Notice(
                    "pass_through",
                    f"a steady solve passes on the {kg_per_hour(flow)} that arrive, so what "
                    f"follows is not sized for the 'discharge' of {kg_per_hour(state.discharge)}.",
                )
            return
        if state.shortfall:
            yield Notice(
                "empty",
                f"it runs empty, and gives {kg_per_hour(state.out.flow)} of the "
                f"{kg_per_hour(state.discharge)} asked for.",
            )
        if state.overflow.flow:
            yield Notice(
                "overflow",
                f"it is full, and {kg_per_hour(state.overflow.flow)} leaves by 'overflow'.",
            )


def _step(state: State) -> dict[str, Any]:
    """One hour, in amounts."""
    fresh: Sludge = state.inlet * HOUR
    old: Sludge = state.opening_stock.contents[0]
    at_hand = old.flow + fresh.flow
    asked = fresh.flow if state.discharge is None else state.discharge * HOUR
    # A residue from rounding would keep a whole dryer line running.
    given = at_hand if asked > at_hand * (1.0 - _ROUNDING) else asked
    excess = at_hand - given - state.capacity
    spilt = excess if excess > _ROUNDING * state.capacity else 0.0
    leaving = given + spilt
    closing = max(at_hand - leaving, 0.0)

    of_old = unmixed_share(old.flow, leaving, closing)
    of_fresh = (closing - of_old * old.flow) / fresh.flow if fresh.flow else 0.0
    of_fresh = min(max(of_fresh, 0.0), 1.0) if leaving else 1.0
    kept = fresh * of_fresh + old * of_old
    gone = (fresh * (1.0 - of_fresh) + old * (1.0 - of_old)) * (1.0 / HOUR)
    return {
        "out": gone * (given / (leaving or 1.0)),
        "overflow": gone * (spilt / (leaving or 1.0)),
        "closing_stock": Stock((kept,)),
        "stock": kept.flow,
        "fill": kept.flow / state.capacity,
        "shortfall": (asked - given) / HOUR if asked - given > _ROUNDING * asked else 0.0,
    }
