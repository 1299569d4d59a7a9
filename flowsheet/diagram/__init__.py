"""The process flow diagram of a plant or a result, laid out automatically."""

from typing import TYPE_CHECKING

from flowsheet.diagram.sheet import compose
from flowsheet.diagram.svg import as_svg
from flowsheet.plant import Plant
from flowsheet.result import Result
from flowsheet.table import System

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["diagram_svg", "draw_diagram"]


def diagram_svg(subject: Plant | Result, system: System = "metric") -> str:
    """One SVG element. Units are `<g data-unit="NAME">`, streams `<g data-stream="unit.port">`."""
    return as_svg(compose(subject, system))


def draw_diagram(
    subject: Plant | Result, ax: "Axes | None" = None, system: System = "metric"
) -> "Axes":
    """Draw on `ax`, or on a new pyplot figure of the diagram's own size."""
    from flowsheet.diagram.axes import on_axes

    return on_axes(compose(subject, system), ax)
