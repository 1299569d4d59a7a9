"""A drawing as one SVG element. It has no ids, styles or scripts, so a page may hold several."""

from collections.abc import Iterator
from html import escape

from flowsheet.diagram.drawing import DASHES, PAPER, Drawing, Group, Shape, Text, around
from flowsheet.typography import printable

_FONTS = "Arial, Helvetica, 'Liberation Sans', 'DejaVu Sans', sans-serif"
_NOT_XML = dict.fromkeys((0xFFFE, 0xFFFF), " ")


def as_svg(drawing: Drawing) -> str:
    width, height = _number(drawing.width), _number(drawing.height)
    label = escape(f"Process flow diagram: {printable(drawing.title)}")
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" '
        f'height="{height}" style="max-width:100%;height:auto" role="img" aria-label="{label}" '
        f'font-family="{_FONTS}" stroke-linejoin="round">',
        f'<rect width="{width}" height="{height}" fill="{PAPER}"/>',
        *("".join(_group(group)) for group in drawing.groups),
        "</svg>",
    ]
    return "\n".join(lines)


def _group(group: Group) -> Iterator[str]:
    name = escape(group.name.translate(_NOT_XML))
    yield "<g>" if group.role == "legend" else f'<g data-{group.role}="{name}">'
    yield from map(_shape, group.shapes)
    yield from map(_text, group.texts)
    if group.role == "stream":
        yield (
            f'<polyline class="hit" points="{_points(group.shapes[0])}" fill="none" '
            'stroke="#000" stroke-opacity="0" stroke-width="10" pointer-events="stroke"/>'
        )
    elif group.role == "unit":
        box = around(point for shape in group.shapes for point in shape.points)
        yield (
            f'<rect class="hit" x="{_number(box.left)}" y="{_number(box.top)}" '
            f'width="{_number(box.right - box.left)}" height="{_number(box.bottom - box.top)}" '
            'fill="none" pointer-events="all"/>'
        )
    yield "</g>"


def _shape(shape: Shape) -> str:
    dashes = f' stroke-dasharray="{" ".join(map(_number, DASHES))}"' if shape.dashed else ""
    return (
        f'<{"polygon" if shape.fill else "polyline"} points="{_points(shape)}" '
        f'fill="{shape.fill or "none"}" stroke="{shape.colour}" '
        f'stroke-width="{_number(shape.width)}"{dashes}/>'
    )


def _text(text: Text) -> str:
    weight = ' font-weight="bold"' if text.bold else ""
    return (
        f'<text x="{_number(text.x)}" y="{_number(text.y)}" font-size="{_number(text.size)}" '
        f'text-anchor="{text.anchor}" fill="{text.colour}"{weight}>{escape(text.words)}</text>'
    )


def _points(shape: Shape) -> str:
    return " ".join(f"{_number(x)},{_number(y)}" for x, y in shape.points)


def _number(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")
