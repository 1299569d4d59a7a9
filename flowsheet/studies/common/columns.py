"""From the columns of a table to the addresses of a plant and the values typed for them."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from difflib import SequenceMatcher
from math import isnan
from typing import Any

from flowsheet.model.addresses import Address
from flowsheet.model.view import PlantView
from properties.errors import InputError, TableError
from properties.quantities.numbers import write_number
from properties.tables import DataTable
from properties.tables.cells import is_gap
from properties.tables.faults import placed

_MARKED = re.compile(r"(set|measured|uncertainty)[\s_:]+(.+)", re.IGNORECASE)


def heading_parts(plant: PlantView, heading: str) -> list[str]:
    """The unit or section that a heading starts with, and its other parts as names are spelt.

    Spreadsheets change the letter case, and people write a space for an underscore. The list is
    empty unless the heading starts with such a name and a dot.
    """
    name, *rest = (part.strip() for part in heading.split("."))
    alike = [n for n in (*plant.units, *plant.sections) if n.casefold() == name.casefold()]
    if not (alike and any(rest)):
        return []
    return [name if name in alike else alike[0], *(p.lower().replace(" ", "_") for p in rest)]


def column_address(plant: PlantView, heading: str) -> Address:
    """The address that a heading names. One that is spelt exactly goes before any other."""
    if not (parts := heading_parts(plant, heading)):
        return plant.address(heading)
    with suppress(InputError):
        return plant.address(f"{parts[0]}.{heading.partition('.')[2]}")
    plain = ".".join(parts)
    alike = (a for a in plant.addresses(parts[0]) if str(a).lower() == plain.lower())
    return next(alike, None) or plant.address(plain)


def without_role(plant: PlantView, heading: str) -> tuple[str, str]:
    """Any 'set', 'measured' or 'uncertainty' that a heading starts with, and the rest of it."""
    mark = None if heading_parts(plant, heading) else _MARKED.fullmatch(heading)
    return (mark[1].lower(), mark[2]) if mark else ("", heading)


def names_address(plant: PlantView, heading: str) -> bool:
    text = without_role(plant, heading)[1]
    with suppress(InputError):
        return bool(heading_parts(plant, text) and column_address(plant, text))
    return False


def is_misspelt(plant: PlantView, heading: str) -> bool:
    """Whether a heading is so like an address that it was meant as one, unlike 'TT101.PV'."""
    owner, _, rest = without_role(plant, heading)[1].lower().replace(" ", "_").partition(".")

    def alike(one: str, other: str, least: float) -> bool:
        return SequenceMatcher(None, one, other.lower()).ratio() >= least

    return bool(rest) and any(
        alike(rest, known, 0.65) or rest == known.rpartition(".")[2]
        for name in (*plant.units, *plant.sections)
        if alike(owner, name, 0.75)
        for known in (str(address).partition(".")[2] for address in plant.addresses(name))
    )


def typed_cells(table: DataTable, column: str, address: Address) -> list[Any]:
    """As a user would type them, which keeps gauge pressures and gas volumes; None for a gap."""
    if address.dimension is None:
        return [None if is_gap(word) else word for word in table.words(column)]
    numbers, units = table.as_written(column)
    stated = "" if table.unit(column) == "1" else table.unit(column).strip("-")
    return [
        None if isnan(number) else f"{write_number(number)} {unit or stated}".strip()
        for number, unit in zip(numbers.tolist(), units, strict=True)
    ]


@contextmanager
def faults_in(table: DataTable, column: str = "", row: int | None = None) -> Iterator[None]:
    """Give what the block refuses the table's file, and a column and a row, counted from 0."""
    try:
        yield
    except InputError as error:
        raise _placed(error, table, column, row) from None


def table_error(
    table: DataTable, cause: str, fix: str = "", column: str = "", row: int | None = None
) -> InputError:
    """The error to raise about a table, or about one of its columns, rows or cells."""
    return _placed(TableError(cause, fix=fix), table, column, row)


def _placed(error: InputError, table: DataTable, column: str, row: int | None) -> InputError:
    if row is not None:
        return placed(error.at(table.place(row, column)), table.source, table.rows[row])
    return placed(error.at(table.source + f", column '{column}'" * bool(column)), table.source)
