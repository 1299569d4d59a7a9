"""A plant as a drawing."""

from flowsheet.core.plant import Plant
from flowsheet.core.result import Result
from flowsheet.core.table import System
from flowsheet.diagram.drawing import PAPER, Drawing, Group, Shape, Text


def compose(subject: Plant | Result, system: System) -> Drawing:
    wiring = subject._description.wiring
    xs = {name: 20.0 + 110 * i for i, name in enumerate(wiring.units)}
    box = Shape(((0, 20), (80, 20), (80, 60), (0, 60)), PAPER)
    groups = [Group("unit", n, (box,), (Text(n, 10, x=4, y=44),)).moved(xs[n], 0) for n in xs]
    for i, (source, target) in enumerate(wiring.targets.items()):
        a, b, y = xs[source.unit] + 60, xs[target.unit] + 20, 80 + 12 * i
        line = Shape(((a, 60), (a, y), (b, y), (b, 60)))
        groups.append(Group("stream", str(source), (line,), ()))
    return Drawing(subject.name, 20 + 110 * len(xs), 100 + 12 * len(wiring.targets), tuple(groups))
