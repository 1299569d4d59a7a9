"""The forms of a report, by a file's ending. The command line reads this before it solves."""

from collections.abc import Sequence
from pathlib import Path

from flowsheet.output import check_destinations
from properties.errors import InputError

DIAGRAMS = (".svg", ".png", ".pdf")
UNSOLVED = (".html", *DIAGRAMS)
ALL = (".html", ".xlsx", ".csv", ".json", *DIAGRAMS)


def ending(path: Path) -> str:
    return path.suffix.lower()


def check_reports(paths: Sequence[Path], inputs: Sequence[Path], *, solved: bool = True) -> None:
    check_destinations(paths, inputs)
    *others, last = known = ALL if solved else UNSOLVED
    for path in paths:
        if ending(path) not in known:
            choice = f"its name in {', '.join(others)} or {last}."
            if ending(path) in ALL:
                raise InputError(
                    f"{path}: this form needs a solved plant.", fix=f"Solve it, or end {choice}"
                )
            raise InputError(
                f"{path}: a report's form follows from its ending.", fix=f"End {choice}"
            )
