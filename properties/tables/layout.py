"""Finding the table among title rows, a units row, comments and footers."""

import re
from collections import Counter
from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

from properties.errors import TableError
from properties.quantities.spelling import parse_unit
from properties.tables.cells import Cell, is_gap, is_unit, is_value
from properties.tables.faults import and_others, placed
from properties.tables.files import Grid, Row

_WITH_UNIT = re.compile(r"(.*?\S)\s*(?:\[(.*)\]|\(((?:[^()]|\([^()]*\))*)\))")
_BRACKETS = str.maketrans("（）［］", "()[]")
_TRAILING_UNIT = re.compile(r"(.*?\S)(?: in | / |, | - (?=\S\S|%)| (?=[°%]))((?:deg\w* )?\S+)")
_SUMMARY = re.compile(
    r"(grand |sub)?(totals?|sum|summe|gesamt|mean|average|avg|mittel(wert)?|annual|year|jahr"
    r"|min(imum)?|max(imum)?|count)[.:]?",
    re.IGNORECASE,
)
_DESCRIPTION = re.compile(r"(tag )?(descript(ion|or)|beschreibung):?", re.IGNORECASE)
_DECORATION = re.compile(r"[-=*_]*|avg|smp|tot|min|max|wvc", re.IGNORECASE)


class Layout(NamedTuple):
    headings: list[str]  # as they stand in the file
    names: list[str]
    units: list[str]
    rows: list[Row]
    above: list[Row]
    notes: list[str]
    second_units: Mapping[int, str] = {}  # by column, where the units row contradicts the heading


class _Block(NamedTuple):
    header: Row
    units: Row | None
    rows: list[Row]


def find_layout(grid: Grid) -> Layout:
    rows = grid.rows
    if not rows:
        raise TableError(
            "the file is empty.", fix="It needs a row of column names and rows of values."
        )
    has_value = {row.number: _holds_values(row) for row in rows}
    widths = Counter(len(row.cells) for row in rows if has_value[row.number])
    if not widths:
        if len(rows) > 1 and len(rows[0].cells) == len(rows[1].cells) and not _units(rows[1]):
            return _layout(_Block(rows[0], None, rows[1:]), grid, [], [])
        raise TableError("there are no rows of values.", fix="Check that this is the right file.")
    width = max(widths, key=lambda width: (widths[width], width))
    if header := _header_with_numbers(rows, has_value, width):
        has_value[header.number] = False
    blocks = _blocks(rows, has_value, width)
    if not blocks:
        raise TableError("no row of column names stands above the values.", fix="Add one.")
    main = max(reversed(blocks), key=lambda block: sum(len(row.cells) for row in block.rows))
    notes = [
        f"The second table, from row {block.header.number}, was not read."
        for block in blocks
        if block.header.number > main.header.number
    ]
    kept, skipped = _body(main, has_value)
    if skipped:
        listed = ", ".join(map(str, skipped[:5])) + ", ..." * (len(skipped) > 5)
        notes.append(f"Left out as remarks or totals: {len(skipped)} row(s) ({listed}).")
    above = [row for row in rows if row.number < main.header.number]
    return _layout(main._replace(rows=kept), grid, above, notes)


def _holds_values(row: Row) -> bool:
    return not _is_comment(row) and any(map(is_value, row.cells))


def _header_with_numbers(rows: list[Row], has_value: dict[int, bool], width: int) -> Row | None:
    """A row of names of which a few look like values, such as a channel's number or a year."""
    for row, below in pairwise(rows[:50]):
        if len(row.cells) < width or _is_comment(row):
            continue
        if not has_value[row.number]:
            return None
        pairs = zip(row.cells, below.cells, strict=False)
        named = sum(not (is_value(a) or is_gap(a)) and is_value(b) for a, b in pairs)
        if named > sum(map(is_value, row.cells)):
            return row
    return None


def _is_comment(row: Row) -> bool:
    first = row.cells[0]
    return isinstance(first, str) and first.startswith(("# ", "//", "##"))


def _blocks(rows: list[Row], has_value: dict[int, bool], width: int) -> list[_Block]:
    blocks: list[_Block] = []
    words: list[Row] = []  # the rows without a value since the last that had one
    for row in rows:
        if not has_value[row.number]:
            words.append(row)
            continue
        block = _headed(words, width) if words else None
        if block and blocks:
            last = blocks[-1]
            same_shape = len(last.rows) > 2 and len(block.header.cells) == len(last.header.cells)
            block = None if same_shape or block.header.cells == last.header.cells else block
        if block:
            blocks.append(block)
        elif blocks:
            blocks[-1].rows.extend(words)
        if blocks:
            blocks[-1].rows.append(row)
        words = []
    if blocks:
        blocks[-1].rows.extend(words)
    return blocks


def _headed(words: list[Row], width: int) -> _Block | None:
    def names(row: Row) -> int:
        return sum(not is_gap(cell) for cell in row.cells)

    words = [r for r in words if not all(_DECORATION.fullmatch(str(c)) for c in r.cells)]
    wide = [row for row in words if names(row) >= min(2, width) and 2 * len(row.cells) > width]
    wide = wide or [row for row in words if len(row.cells) == width]  # over an unnamed index
    wide = [row for row in wide if not _is_comment(row)] or wide
    wide = wide[:1] + [row for row in wide[1:] if not _DESCRIPTION.fullmatch(str(row.cells[0]))]
    if not wide:
        return None
    header = wide[-1]
    if len(wide) > 1 and _units(header) and len(wide[-2].cells) >= len(header.cells):
        header = wide[-2]
    below = [row for row in words if row.number > header.number]
    below = [row for row in below if not _DESCRIPTION.fullmatch(str(row.cells[0]))]
    units = below.pop(0) if below and _units(below[0]) else None
    return _Block(header, units, below)


def _units(row: Row) -> bool:
    cells = [str(cell) for cell in row.cells if not is_gap(cell)]
    return bool(cells) and 2 * sum(c[0] in "[(" or _is_unit_or_price(c) for c in cells) >= len(
        cells
    )


def _body(block: _Block, has_value: dict[int, bool]) -> tuple[list[Row], list[int]]:
    repeats = (block.header.cells, block.units.cells if block.units else None)
    rows = [row for row in block.rows if row.cells not in repeats]
    keyed = 2 * sum(is_value(row.cells[0]) for row in rows[:200]) > len(rows[:200])
    last = max(
        (
            row.number
            for row in rows[-200:]
            if has_value[row.number] and not (keyed and _starts_with_word(row))
        ),
        default=rows[-1].number,
    )
    kept, skipped = list[Row](), list[int]()
    for row in rows:
        first, valued = row.cells[0], has_value[row.number]
        remark = _is_comment(row) or (
            not valued and keyed and (len(row.cells) == 1 < len(block.header.cells) or first == "")
        )
        summary = isinstance(first, str) and _SUMMARY.fullmatch(first)
        footer = row.number > last and (keyed or len(row.cells) < len(block.header.cells))
        if not (remark or footer or (summary and (keyed or row.number >= last) and kept)):
            kept.append(row)
        elif valued or row.number < last:
            skipped.append(row.number)
    return kept, skipped


def _starts_with_word(row: Row) -> bool:
    first = row.cells[0]
    return isinstance(first, str) and first[:1].isalpha() and not is_value(first)


def _layout(block: _Block, grid: Grid, above: list[Row], notes: list[str]) -> Layout:
    headings = [" ".join(str(cell).split()).removeprefix("# ") for cell in block.header.cells]
    if longer := [row for row in block.rows if len(row.cells) > len(headings)]:
        if shifted := [row for row in longer if _may_be_shifted(row, len(longer), block, grid)]:
            error = TableError(
                f"row {shifted[0].number} has {len(shifted[0].cells)} cells, but row "
                f"{block.header.number} names {len(headings)} columns."
                + and_others([row.number for row in shifted]),
                fix="Name every column; with decimal commas, separate the cells by semicolons.",
            )
            raise placed(error, line=shifted[0].number)
        notes.append(
            f"The cells after column {len(headings)} have no heading, and were not read; the first "
            f"is in row {longer[0].number}."
        )
    below: list[Cell] = block.units.cells if block.units else []
    names, units, second_units = [], [], {}
    for place, heading in enumerate(headings):
        name, unit = split_heading(heading)
        stated = str(below[place]) if place < len(below) else ""
        if stated[:1] + stated[-1:] in ("[]", "()"):
            stated = stated[1:-1].strip()
        if is_unit(unit) and is_unit(stated) and parse_unit(unit) != parse_unit(stated):
            second_units[place] = stated
        names.append(name)
        units.append(unit if is_unit(unit) else stated or unit)
    return Layout(headings, names, units, block.rows, above, notes, second_units)


def _may_be_shifted(row: Row, longer: int, block: _Block, grid: Grid) -> bool:
    """Whether a row's surplus may come of a split cell or a lost name, and is no side remark."""
    header, named = block.header, len(block.header.cells)
    if not grid.separator:
        return False
    if grid.widths.get(row.number, len(row.cells)) <= grid.widths.get(header.number, named):
        return False
    if any(map(is_value, row.cells[named:][:1])):
        return grid.separator in ", " or 2 * longer > len(block.rows)
    # Words were pushed out if they belong in the last column, and a number has taken their place.
    last = [other.cells[-1] for other in block.rows[:200] if len(other.cells) == named]
    numeric = 2 * sum(map(is_value, last)) > len(last) if last else 2 * longer > len(block.rows)
    return is_value(row.cells[named - 1]) and not numeric


def _is_unit_or_price(text: str) -> bool:
    money, _, amount = text.partition("/")
    return is_unit(text) or (bool(re.fullmatch(r"[A-Z]{3}|[€$£]|ct", money)) and is_unit(amount))


def split_heading(heading: str) -> tuple[str, str]:
    """The name and the unit of `name [unit]`, `name (unit)` or `name in unit`."""
    if len(heading) < 300:
        if found := _WITH_UNIT.fullmatch(heading.translate(_BRACKETS)):
            name, unit = found[1], (found[2] or found[3] or "").strip()
            before = _TRAILING_UNIT.fullmatch(name) if ":" in unit else None
            if before and is_unit(before[2]):  # Temp, °C (sensor: 4711)
                return before[1], before[2]
            return name, unit
        if (found := _TRAILING_UNIT.fullmatch(heading)) and _is_unit_or_price(found[2]):
            return found[1], found[2]
    return heading, ""
