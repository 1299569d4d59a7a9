"""The order of the units from top to bottom, such that most of the flow runs straight down."""

from collections.abc import Sequence

from flowsheet.model.paths import graph_of
from flowsheet.report.sankey.flows import Flow

_PASSES = 4


def unit_order(flows: Sequence[Flow]) -> list[str]:
    largest = max(flow.value for flow in flows)
    links = [(f.source, f.target, 0.3 + f.value / largest) for f in flows if f.source and f.target]
    fed = [f.target for f in flows if f.target and not f.source and f.kind == "sludge"]
    order = _downstream(flows, fed)
    # Prefer an order in which the plant's real recycles are the bands that run upwards.
    recycles = {(a, b) for a, b, _ in links if order.index(b) <= order.index(a)}

    def cost(order: list[str]) -> float:
        row = {name: place for place, name in enumerate(order)}
        total = 0.05 * sum(row[name] for name in fed)
        for source, target, weight in links:
            span = row[target] - row[source]
            if span != 1:
                detour = 1.0 if span > 1 else 2.5 if (source, target) in recycles else 8.0
                total += weight * (detour + 0.15 * abs(span))
        return total

    for _ in range(_PASSES):
        start = order
        for name in start:
            others = [other for other in order if other != name]
            moves = ([*others[:place], name, *others[place:]] for place in range(len(order)))
            order = min([order, *moves], key=cost)
        if order == start:
            break
    return order


def _downstream(flows: Sequence[Flow], fed: list[str]) -> list[str]:
    """Depth first, with each unit followed by the one that it sends most to."""
    import networkx as nx

    rising = sorted(flows, key=lambda flow: flow.value)
    entries = [flow.target for flow in reversed(rising) if flow.target and not flow.source]
    starts = (*fed, *entries, *(end for flow in flows for end in flow[:2] if end))
    graph = graph_of(((f.source, f.target) for f in rising if f.source and f.target), starts)
    return list(nx.dfs_postorder_nodes(graph))[::-1]
