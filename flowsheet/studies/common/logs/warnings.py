"""What was left unread or assumed in reading a log."""

from collections.abc import Iterable, Iterator

from flowsheet.studies.common.logs.readings import Log
from units.framework.notice import Notice

_MOST_NAMES = 20


def quoted(names: Iterable[str]) -> str:
    return ", ".join(f"'{name}'" for name in names)


def about_reading(log: Log) -> Iterator[Notice]:
    yield from (Notice("reading", note, "log") for note in dict.fromkeys(log.table.notes))
    yield from log.warnings
    if unread := log.unread:
        more = f" and {len(unread) - _MOST_NAMES} more" * (len(unread) > _MOST_NAMES)
        message = (
            f"not read, for want of an address or of values: {', '.join(unread[:_MOST_NAMES])}"
        )
        yield Notice("unused_columns", f"{message}{more}.", "log")
    if guessed := [each.meter.column for each in log.readings if each.meter.guessed]:
        message = (
            f"no uncertainty is given for {quoted(guessed)}. Assumed: 2 K for a temperature, 1 "
            "point for a dryness or other share, and else 5 %. Give your own in a mapping."
        )
        yield Notice("assumed_uncertainty", message, "log")
