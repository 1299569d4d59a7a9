"""Which units can be reached from which. Every walk through a plant goes through here."""

from collections.abc import Collection, Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import networkx as nx


def graph_of(links: Iterable[tuple[str, str]], units: Iterable[str] = ()) -> "nx.DiGraph[str]":
    import networkx as nx

    graph: nx.DiGraph[str] = nx.DiGraph()
    graph.add_nodes_from(units)
    graph.add_edges_from(links)
    return graph


def reached(
    graph: "nx.Graph[str]", starts: Iterable[str], barred: Collection[str] = ()
) -> list[str]:
    """The starts and all that they lead to without entering a barred unit, the nearest first."""
    import networkx as nx

    first = dict.fromkeys(starts)
    inside = [unit for unit in first if unit in graph]
    if barred:
        graph = nx.subgraph_view(
            graph, filter_node=lambda unit: unit in first or unit not in barred
        )
    return list(
        first | dict.fromkeys(unit for layer in nx.bfs_layers(graph, inside) for unit in layer)
    )


def in_loops(graph: "nx.DiGraph[str]") -> set[str]:
    """The units that lead back to themselves."""
    import networkx as nx

    groups = (group for group in nx.strongly_connected_components(graph) if len(group) > 1)
    return set(nx.nodes_with_selfloops(graph)).union(*groups)
