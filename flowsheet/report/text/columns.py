"""Text in columns. It wraps or moves on a narrow screen, but nothing is ever cut off."""

import textwrap
from collections.abc import Iterator, Sequence

from flowsheet.cli import terminal

Rows = Sequence[Sequence[str]]

INDENT = GAP = "  "
_WIDEST_PROSE = 100
_NARROWEST_PROSE = 24


def paragraph(text: str, indent: str = "", hanging: str | None = None) -> list[str]:
    return textwrap.wrap(
        terminal.printable(text),
        min(terminal.width(), _WIDEST_PROSE),
        initial_indent=indent,
        subsequent_indent=indent if hanging is None else hanging,
        break_long_words=False,
        break_on_hyphens=False,
    )


def listing(rows: Rows, indent: str = INDENT) -> Iterator[str]:
    """Left-aligned columns. The last one wraps, at each newline too, or goes below the others."""
    heads, widths = _measured([row[:-1] for row in rows])
    margin = len(indent) + sum(width + len(GAP) for width in widths if width)
    beside = min(terminal.width(), _WIDEST_PROSE) - margin >= _NARROWEST_PROSE
    below = " " * margin if beside else indent + 2 * INDENT
    for head, row in zip(heads, rows, strict=True):
        start = indent + "".join(_left(c, w) + GAP for c, w in zip(head, widths, strict=True) if w)
        rest = [line for part in row[-1].split("\n") for line in paragraph(part, below)]
        if beside and rest:
            start += rest.pop(0).lstrip()
        yield from (start.rstrip(), *rest)


def grid(rows: Rows, words: int) -> Iterator[str]:
    """`words` columns of words, then numbers. Columns that do not fit continue in a block below."""
    cells, widths = _measured(rows)
    blocks, room = [[0]], terminal.width() - len(INDENT)
    for column in range(1, len(widths)):
        if (
            len(blocks[-1]) > 1
            and sum(widths[c] + len(GAP) for c in blocks[-1]) + widths[column] > room
        ):
            blocks.append([0])
        blocks[-1].append(column)
    for block in blocks:
        if block is not blocks[0]:
            yield ""
        for row in cells:
            padded = [(_left if c < words else _right)(row[c], widths[c]) for c in block]
            if line := (INDENT + GAP.join(padded)).rstrip():
                yield line


def _measured(rows: Rows) -> tuple[Rows, list[int]]:
    cells = [[terminal.printable(cell) for cell in row] for row in rows]
    return cells, [max(map(_length, column)) for column in zip(*cells, strict=True)]


def _length(text: str) -> int:
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def _left(text: str, width: int) -> str:
    return text + " " * (width - _length(text))


def _right(text: str, width: int) -> str:
    return " " * (width - _length(text)) + text
