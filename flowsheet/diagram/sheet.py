"""A plant as a drawing: its separate lines one below another, and the legend."""

from collections.abc import Iterator, Mapping

from flowsheet.diagram.drawing import Drawing, Group, enclosing
from flowsheet.diagram.layout import lay_out
from flowsheet.diagram.lettering import legend
from flowsheet.diagram.network import Link, intake_of, links_of
from flowsheet.model.paths import graph_of
from flowsheet.model.view import PlantView
from flowsheet.plant import Plant
from flowsheet.result import Result
from flowsheet.table import System, checked_system
from flowsheet.typography import printable
from properties.errors import InputError

MOST_UNITS, MOST_STREAMS = 100, 300
_MARGIN, _GAP = 14.0, 24.0
_MOST_NAMED = 3
_OF_TRAINS = "Trains: running + standby. A stream's values are those that one unit sends."


def compose(subject: Plant | Result, system: System) -> Drawing:
    if not isinstance(subject, Plant | Result):
        raise InputError(
            f"{subject!r} cannot be drawn.", fix="Pass a plant, or what solve() returned."
        )
    checked_system(system)
    plant = subject.plant if isinstance(subject, Result) else subject
    _check_size(subject.name, len(plant.units), MOST_UNITS, "units")
    records = subject.state.records if isinstance(subject, Result) else {}
    intakes = {n: intake_of(unit, records.get(n), system) for n, unit in plant.units.items()}
    is_unconverged = isinstance(subject, Result) and not subject.converged
    note = "NOT CONVERGED: these values are not a solution." * is_unconverged
    return drawing_of(plant, list(links_of(plant, records, system)), intakes, note)


def drawing_of(
    plant: PlantView, links: list[Link], captions: Mapping[str, tuple[str, ...]], note: str = ""
) -> Drawing:
    """With these labels on its streams, and these further captions under its units."""
    _check_size(plant.name, len(plant.units), MOST_UNITS, "units")
    _check_size(plant.name, len(links), MOST_STREAMS, "streams")
    intakes = dict(captions)
    for train in plant.trains.values():
        numbers = train.in_effect()
        mark = f"{numbers['running']} + {numbers['standby']}"
        intakes |= {name: (mark, *intakes[name]) for name in train.units}
    parts = [
        lay_out(
            {name: unit for name, unit in plant.units.items() if name in names},
            [link for link in links if link.ends[0].unit in names],
            intakes,
        )
        for names in _connected(list(plant.units), links)
    ]
    note = note if plant.units else "This plant has no units."
    labelled = {link.name for link in links if link.title or link.values}
    bare = [
        group.name
        for part in parts
        for group in part
        if not group.texts and (group.role == "unit" or group.name in labelled)
    ]
    if bare:
        more = f" and {len(bare) - _MOST_NAMED} more" if len(bare) > _MOST_NAMED else ""
        note = f"{note} No room to label {printable(', '.join(bare[:_MOST_NAMED]))}{more}.".strip()
    key = legend({link.kind for link in links}, note, _OF_TRAINS * bool(plant.trains))
    groups: list[Group] = []
    top, width = _MARGIN, 0.0
    for part in (*parts, [key]) if key.texts else parts:
        box = enclosing(group.box for group in part)
        groups += (group.moved(round(_MARGIN - box.left), round(top - box.top)) for group in part)
        top += box.bottom - box.top + _GAP
        width = max(width, box.right - box.left)
    return Drawing(
        plant.name, round(width + 2 * _MARGIN), round(top - _GAP + _MARGIN), tuple(groups)
    )


def compose_if_it_fits(subject: Plant | Result, system: System) -> tuple[Drawing | None, str]:
    """The drawing for a report, which must not be lost with it; or None, and why."""
    try:
        return compose(subject, system), ""
    except InputError as refusal:
        if not refusal.has("too_large"):
            raise
        return None, f"The diagrams are left out. {refusal.faults[0].cause}"


def _check_size(plant: str, count: int, most: int, things: str) -> None:
    if count > most:
        raise InputError(
            f"{plant} has {count:,} {things}, and a diagram shows at most {most}.",
            fix="Draw a part of it as a plant of its own.",
            code="too_large",
        )


def _connected(names: list[str], links: list[Link]) -> Iterator[set[str]]:
    import networkx as nx

    graph = graph_of(((link.ends[0].unit, link.ends[-1].unit) for link in links), names)
    return nx.weakly_connected_components(graph)
