"""A diagram as the bytes of a picture."""

import io

from matplotlib import rc_context
from matplotlib.figure import Figure

from flowsheet.diagram.axes import figure_size, on_axes
from flowsheet.diagram.drawing import Drawing

_MOST_DOTS = 12_000  # along one side of a PNG


def diagram_picture(drawing: Drawing, form: str, dots_per_inch: float = 200.0) -> bytes:
    # No pyplot: it would need a display, and would show the Figure in a notebook.
    file, size = io.BytesIO(), figure_size(drawing)
    figure = Figure(figsize=size)
    with rc_context({"pdf.fonttype": 42, "text.usetex": False}):
        on_axes(drawing, figure.add_axes((0, 0, 1, 1)))
        dpi = min(dots_per_inch, _MOST_DOTS / max(size))
        figure.savefig(file, format=form, dpi=dpi, facecolor="white")
    return file.getvalue()
