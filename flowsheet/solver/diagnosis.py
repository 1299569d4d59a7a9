"""Saying, in the plant's own words, why a loop has no answer."""

from contextlib import suppress
from operator import attrgetter

import numpy as np

from flowsheet.analysis.closure import check_unit
from flowsheet.solver.loop import Loop, Vector
from properties.errors import ConvergenceError, InfeasibleError, SolveError
from properties.streams import Stream
from properties.streams.components import total_components
from units.framework.formatting import kg_per_hour, kilowatts

_MATTER = {
    "solids": attrgetter("solids"),
    "water": attrgetter("water"),
    "dry gas": attrgetter("dry_gas"),
}


def _amount(streams: list[Stream], matter: str) -> float:
    return sum([float(_MATTER[matter](stream.components)) for stream in streams])


def _totals(streams: list[Stream]) -> dict[str, float]:
    flows = total_components(streams)
    return {matter: part(flows) for matter, part in _MATTER.items()}


def _fed(loop: Loop) -> dict[str, float]:
    """What enters or is made. What a fire uses up has found a way out, and is not taken off."""
    solids = water = gas = 0.0
    for stream in loop.entering():
        flows = stream.components
        solids += max(flows.solids, 0.0)
        water += max(flows.water, 0.0)
        gas += max(flows.dry_gas, 0.0)
    return dict(zip(_MATTER, (solids, water, gas), strict=True))


def _torn_streams(loop: Loop) -> list[Stream]:
    return [loop.workspace.streams[tear[1]] for tear in loop.tears]


def holds_unfed_water(loop: Loop) -> bool:
    """Such water may be made in the loop, or be left over from the first guess."""
    return bool(_amount(_torn_streams(loop), "water")) and not _amount(loop.entering(), "water")


def check_fed(loop: Loop) -> None:
    """Refuse states that pass the tolerance, but whose content the plant does not fix."""
    if not loop.tears:
        return
    held, fed = _totals(_torn_streams(loop)), _fed(loop)
    for matter in _MATTER:
        # Matter that circulates with nothing feeding it is only an echo of the first guess.
        if matter != "water" and not fed[matter] and held[matter] > 1e-9 * sum(held.values()):
            raise ConvergenceError(
                f"The loop through {loop.path()} circulates {matter} that nothing feeds, so the "
                "amount is not fixed by the plant.",
                fix="Add a feed and a purge.",
                code="not_fed",
            )
        # A trace can pile up for ever without showing in the balance of the whole.
        if 0.0 < fed[matter] < 1e-6 * sum(fed.values()):
            kept = _gains(loop)[matter]
            if abs(kept / fed[matter] - 1.0) < 1e-2:
                raise ConvergenceError(
                    _no_way_out(loop, matter, fed[matter], kept), code="no_way_out"
                )


def _no_way_out(loop: Loop, matter: str, fed: float, kept: float) -> str:
    return (
        f"The loop through {loop.path()} has no way out for {matter}: {kg_per_hour(fed)} "
        f"enters, and {kg_per_hour(min(kept, fed))} of that stays however much "
        "the loop holds. Add a purge or an outlet, or lower the share that is recycled."
    )


def why_unsettled(loop: Loop, starts: list[Vector], method: str) -> SolveError:
    """Follow the plant's start-up, and see what goes wrong with it."""
    refusals = []
    for x in starts:
        try:
            residual = loop.residual(x)
            break
        except InfeasibleError as fault:
            refusals.append(fault)
    else:
        return refusals[0]
    try:
        for _ in range(200 if loop.torn else 0):
            if loop.runs_away(x):
                break
            x = loop.stepped(x, residual, residual)
            residual = loop.residual(x)
        for step in loop.steps:
            check_unit(step.record())
        building_up = _building_up(loop, x, residual)
        if building_up:
            return ConvergenceError(building_up, code="no_way_out")
        loop.residual(x)
    except SolveError as fault:
        return fault
    loop.rescale(x, residual)
    worst = int(np.abs(residual / loop.residual_scale).argmax())
    tear = next(t for t, s in zip(loop.block.tears, loop.tears, strict=True) if worst < s[4])
    advice = "Give that stream a first guess" if method == "auto" else "Use solver.method 'auto'"
    obstacle = f" On the way: {loop.trail.last_fault}" if loop.trail.last_fault else ""
    return ConvergenceError(
        f"The recycle through {loop.path()} does not settle; the {loop.roles[worst]} in {tear} "
        "keeps changing.",
        fix=f"{advice}, and check that the loop has a steady state.{obstacle}",
    )


def _gains(loop: Loop) -> dict[str, float]:
    """What the loop keeps back in one pass."""
    before = [loop.workspace.streams[tear[0]] for tear in loop.tears]
    after = _torn_streams(loop)
    gains = {matter: _amount(after, matter) - _amount(before, matter) for matter in _MATTER}
    gains["heat"] = sum(s.enthalpy_flow for s in after) - sum(s.enthalpy_flow for s in before)
    return gains


def _building_up(loop: Loop, x: Vector, residual: Vector) -> str:
    """Name what still piles up once the loop holds a million passes' worth of it."""
    if not loop.torn:
        return ""
    entering, early = _fed(loop), _gains(loop)
    late = early
    with suppress(InfeasibleError):
        growth = np.where([role in ("mass", "energy") for role in loop.roles], residual, 0.0)
        full = loop.stepped(x, residual, 1e6 * growth)
        change = loop.residual(full)
        for _ in range(30):
            full = loop.stepped(full, change, change)
            change = loop.residual(full)
        late = _gains(loop)
    loop.residual(x)  # leave a state of ordinary size to look at
    for matter in _MATTER:
        fed = entering[matter]
        if fed and min(early[matter], late[matter]) > 1e-4 * fed:
            return _no_way_out(loop, matter, fed, early[matter])
    if min(early["heat"], late["heat"]) > 1e-4 * abs(loop.fresh_feed[~loop.is_mass]).min():
        return (
            f"The loop through {loop.path()} has no way out for heat: it gains "
            f"{kilowatts(early['heat'])} however hot it gets. Add a cooler or a purge."
        )
    return ""
