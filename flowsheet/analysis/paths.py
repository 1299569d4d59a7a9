"""Following one kind of stream through a solved plant."""

from collections.abc import Iterator

from flowsheet.analysis.state import PlantState
from flowsheet.model.wiring import End


def links_from(plant: PlantState, unit: str, kind: type) -> Iterator[tuple[End, str]]:
    """Each connected outlet that carries a flow of this kind, with the unit that it leads to."""
    record = plant.records[unit]
    for port in record.unit.outlets:
        stream = record.values[port]
        if isinstance(stream, kind) and any(stream.components):  # type: ignore[attr-defined]
            end = End(unit, port)
            if end in plant.targets:
                yield end, plant.targets[end].unit


def in_loop(plant: PlantState, unit: str, kind: type) -> bool:
    """Whether some of what leaves this unit comes back to it."""
    waiting, seen = [unit], set[str]()
    while waiting:
        for _, reached in links_from(plant, waiting.pop(), kind):
            if reached == unit:
                return True
            if reached not in seen:
                seen.add(reached)
                waiting.append(reached)
    return False
