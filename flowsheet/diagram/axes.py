"""A drawing on matplotlib axes."""

from functools import cache
from typing import Literal

from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.patches import Polygon
from matplotlib.text import Text

from flowsheet.diagram.drawing import DASHES, Drawing

_PIXELS_PER_INCH = 96.0
_LARGEST_FIGURE = 40.0  # inches
_ALIGNMENTS: dict[str, Literal["left", "center", "right"]] = {
    "start": "left",
    "middle": "center",
    "end": "right",
}
# Tried in turn for the characters that matplotlib's own font lacks.
_FALLBACK_FONTS = (
    "Noto Sans CJK JP",
    "Noto Sans CJK SC",
    "Microsoft YaHei",
    "PingFang SC",
    "Hiragino Sans",
    "Malgun Gothic",
    "WenQuanYi Zen Hei",
    "Arial Unicode MS",
)


def _points_per_unit(ax: Axes) -> float:
    (left, _), (right, _) = ax.transData.transform([(0.0, 0.0), (1.0, 0.0)])
    return float(abs(right - left) * 72.0 / ax.figure.dpi)


class _ScaledText(Text):
    """Keeps its size in the drawing's units, so that labels fit on axes of any size."""

    height = 1.0

    def draw(self, renderer: RendererBase) -> None:
        assert isinstance(self.axes, Axes)
        self.set_fontsize(max(1.0, self.height * _points_per_unit(self.axes)))
        super().draw(renderer)


class _ScaledPolygon(Polygon):
    thickness = 1.0

    def draw(self, renderer: RendererBase) -> None:
        assert isinstance(self.axes, Axes)
        self.set_linewidth(self.thickness * _points_per_unit(self.axes))
        super().draw(renderer)


@cache
def _fonts() -> list[str]:
    installed = {font.name for font in font_manager.fontManager.ttflist}
    return ["DejaVu Sans", *(name for name in _FALLBACK_FONTS if name in installed)]


def figure_size(drawing: Drawing) -> tuple[float, float]:
    """In inches."""
    per_inch = max(_PIXELS_PER_INCH, max(drawing.width, drawing.height) / _LARGEST_FIGURE)
    return drawing.width / per_inch, drawing.height / per_inch


def on_axes(drawing: Drawing, ax: Axes | None) -> Axes:
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(figsize=figure_size(drawing)).add_axes((0.0, 0.0, 1.0, 1.0))
    ax.set(xlim=(0.0, drawing.width), ylim=(drawing.height, 0.0), aspect="equal")
    ax.set_axis_off()
    ax.apply_aspect()
    scale = _points_per_unit(ax)
    for group in drawing.groups:
        for shape in group.shapes:
            patch = _ScaledPolygon(
                shape.points,
                closed=shape.fill is not None,
                facecolor=shape.fill or "none",
                edgecolor=shape.colour,
                linestyle=(0, tuple(d / shape.width for d in DASHES)) if shape.dashed else "-",
                joinstyle="round",
                snap=False,
            )
            patch.thickness = shape.width
            ax.add_artist(patch)
        for text in group.texts:
            label = _ScaledText(
                text.x,
                text.y,
                text.words,
                color=text.colour,
                fontsize=max(1.0, text.size * scale),
                fontfamily=_fonts(),
                fontweight="bold" if text.bold else "normal",
                horizontalalignment=_ALIGNMENTS[text.anchor],
                parse_math=False,
                usetex=False,
            )
            label.height = text.size
            ax.add_artist(label)
    return ax
