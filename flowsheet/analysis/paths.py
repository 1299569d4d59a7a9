"""Following one kind of stream through a solved plant."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from flowsheet.analysis.state import PlantState
from flowsheet.model.paths import graph_of, reached
from flowsheet.model.wiring import End

if TYPE_CHECKING:
    import networkx as nx


def links_from(plant: PlantState, unit: str, kind: type) -> Iterator[tuple[End, str]]:
    """Each connected outlet that carries a flow of this kind, with the unit that it leads to."""
    record = plant.records[unit]
    for port in record.unit.outlets:
        stream = record.values[port]
        if isinstance(stream, kind) and any(stream.components):  # type: ignore[attr-defined]
            end = End(unit, port)
            if end in plant.targets:
                yield end, plant.targets[end].unit


def flow_graph(plant: PlantState, kind: type) -> "nx.DiGraph[str]":
    return graph_of(
        ((a, b) for a in plant.records for _, b in links_from(plant, a, kind)), plant.records
    )


def in_loop(plant: PlantState, unit: str, kind: type) -> bool:
    """Whether some of what leaves this unit comes back to it."""
    graph = flow_graph(plant, kind)
    return unit in reached(graph, graph.successors(unit))
