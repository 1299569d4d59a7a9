"""A plot that draws itself as SVG, to be set into a page."""

import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from io import StringIO
from threading import RLock
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_WIDTH = 6.8  # inches, to fit a printed page
_LOCK = RLock()  # matplotlib reads its SVG options from settings that all threads share
_FONTS = "'DejaVu Sans', Verdana, Arial, sans-serif"


@dataclass(frozen=True)
class Chart:
    """`title` and `caption` are plain text. Nothing is drawn until `svg` is called."""

    title: str
    caption: str
    panels: tuple[Callable[..., object], ...]  # one above the other, on the same x axis
    height: float = 3.2  # inches
    key: str = ""  # sets its ids apart from those of the page's other charts

    def figure(self) -> "Figure":
        from matplotlib.figure import Figure

        from flowsheet.plots.style import set_margins

        with _own_settings(self.key + self.title):
            figure = Figure(figsize=(_WIDTH, self.height))
            panels = figure.subplots(len(self.panels), sharex=True, squeeze=False)[:, 0]
            for draw, ax in zip(self.panels, panels, strict=True):
                draw(ax=ax)
                ax.set_title("", loc="left")  # the page shows `title`
                if ax is not panels[-1]:
                    ax.set_xlabel("")
            set_margins(figure, list(panels))
        return figure

    def svg(self) -> str:
        """One `<svg>` element, the same each time. Its text stays text."""
        text = StringIO()
        with _own_settings(self.key + self.title):
            blank = dict.fromkeys(("Date", "Creator", "Format", "Type"))
            self.figure().savefig(text, format="svg", metadata=blank)
        return _for_a_page(text.getvalue())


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
