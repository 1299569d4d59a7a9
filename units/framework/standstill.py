"""The default outlets and results of a unit that stands still."""

from typing import Any

from properties.streams import Heat, Sludge, Stream, empty_stream


class NeededError(Exception):
    """A unit that was taken to stand still is needed after all."""


def idle_outcome(unit: Any, state: Any) -> dict[str, Any]:
    """Gas and water that a running unit sends pass through unchanged. Surplus heat is lost."""
    outcome: dict[str, Any] = {"heat_loss": 0.0}
    counted = ("duty", "power", "evaporation", "supplied_heat", "recovered_heat")
    outcome |= {key: 0.0 for key in counted if key in unit.outputs}
    outcome |= {key: 0.0 for key in ("duty", "power", "evaporation") if key in unit.settings}
    way_out: dict[tuple[str, type], str] = {}
    for port, outlet in unit.outlets.items():
        kind = state.kinds[outlet.group] if len(outlet.kinds) > 1 else outlet.kinds[0]
        outcome[port] = empty_stream(kind, state.site.pressure, state.sludge)
        way_out.setdefault((outlet.group, kind), port)
    for port, inlet in unit.inlets.items():
        arriving: tuple[Stream, ...] = getattr(state, port)
        for stream in arriving if inlet.many else (getattr(state, port),):
            if isinstance(stream, Heat):
                if stream.enthalpy_flow < 0.0:
                    raise NeededError(
                        f"{unit.name} stands still, but a running unit needs its heat."
                    )
                outcome["heat_loss"] += stream.enthalpy_flow
            elif stream.flow > 0.0:
                if isinstance(stream, Sludge) or (inlet.group, type(stream)) not in way_out:
                    raise NeededError(
                        f"{unit.name} stands still, but a stream reaches its '{port}'."
                    )
                outcome[way_out[inlet.group, type(stream)]] += stream
    return outcome
