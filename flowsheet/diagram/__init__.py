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
    """The process flow diagram as the text of one SVG element.

    A unit is `<g data-unit="NAME">`, and a stream is `<g data-stream="unit.port">`.

    Args:
        subject: A plant, or a result. A result's streams are labelled with their values.
        system: The units: "metric" or "us".
    """
    return as_svg(compose(subject, system))


def draw_diagram(
    subject: Plant | Result, ax: "Axes | None" = None, system: System = "metric"
) -> "Axes":
    """Draw the process flow diagram with matplotlib, and return the Axes.

    Args:
        subject: A plant, or a result. A result's streams are labelled with their values.
        ax: The Axes to draw on. By default, those of a new pyplot Figure of the diagram's size.
        system: The units: "metric" or "us".
    """
    from flowsheet.diagram.axes import on_axes

    return on_axes(compose(subject, system), ax)
