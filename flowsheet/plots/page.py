"""A chart as a picture, to be set into a page or a sheet."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO, StringIO
from threading import RLock
from typing import TYPE_CHECKING, Any

from flowsheet.charts import Chart, Plot, height_for
from flowsheet.plots.drawing import draw
from flowsheet.plots.style import set_margins
from flowsheet.table import System

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_WIDTH = 6.8  # inches, to fit a printed page
_LOCK = RLock()  # matplotlib reads its SVG options from settings that all threads share
_FONTS = "'DejaVu Sans', Verdana, Arial, sans-serif"


def chart_svg(chart: Chart, system: System = "metric", key: str = "") -> str:
    """One `<svg>` element, the same each time. `key` sets its ids apart from other charts'."""
    text = StringIO()
    with _own_settings(key + chart.title):
        blank = dict.fromkeys(("Date", "Creator", "Format", "Type"))
        _figure(chart, system).savefig(text, format="svg", metadata=blank)
    return _for_a_page(text.getvalue())


def chart_png(chart: Chart, system: System, dots_per_inch: float) -> bytes:
    file = BytesIO()
    with _own_settings(chart.title):
        _figure(chart, system).savefig(file, format="png", dpi=dots_per_inch)
    return file.getvalue()


def _figure(chart: Chart, system: System) -> "Figure":
    from matplotlib.figure import Figure

    rows = sum(len(panel.rows) for panel in chart.panels if isinstance(panel, Plot))
    height = chart.height or (height_for(rows) if rows else 1.5 + 1.4 * len(chart.panels))
    figure = Figure(figsize=(_WIDTH, height))
    axes = list(figure.subplots(len(chart.panels), sharex=True, squeeze=False)[:, 0])
    for panel, ax in zip(chart.panels, axes, strict=True):
        if isinstance(panel, Plot):
            draw(panel, ax)
        else:
            panel(ax=ax, system=system)
        ax.set_title("", loc="left")  # the page shows the chart's title
        if ax is not axes[-1]:
            ax.set_xlabel("")
    set_margins(figure, axes)
    return figure


@contextmanager
def _own_settings(salt: str) -> Iterator[None]:
    """A report looks the same whatever style its caller has chosen."""
    import matplotlib

    settings: Any = {k: v for k, v in matplotlib.rcParamsDefault.items() if k != "backend"}
    settings |= {"svg.fonttype": "none", "svg.hashsalt": salt, "font.family": "DejaVu Sans"}
    with _LOCK, matplotlib.rc_context(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the browser's fonts draw it
        yield


def _for_a_page(svg: str) -> str:
    """Inside a page, matplotlib's group ids would repeat and its style sheet would spread."""

    def tidy(tag: re.Match[str]) -> str:
        short = re.sub(r"(\.\d\d)\d{4}\b", r"\1", re.sub(r"\s+", " ", tag[0]))
        return short.replace("'DejaVu Sans'", _FONTS)

    svg = re.sub(r"<defs>\s*<style.*?</style>\s*</defs>", "", svg[svg.index("<svg") :], flags=re.S)
    svg = re.sub(r'<g id="[^"]*"', "<g", svg)
    svg = re.sub(r"<(?:path|use|text|rect)\b[^>]*>", tidy, svg)
    return re.sub(r">\n\s*<", "><", svg).replace("<svg ", '<svg stroke-linejoin="round" ', 1)
