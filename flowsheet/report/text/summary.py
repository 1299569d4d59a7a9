"""A solved plant on one screen, led by what an engineer looks for first."""

from collections import Counter
from collections.abc import Iterator, Sequence
from math import isnan

from flowsheet.cli.terminal import Heading
from flowsheet.report.key_figures import UNIT_FIGURES, ShownFigure, key_figures, sized, unit_figures
from flowsheet.report.text.columns import INDENT, listing, paragraph
from flowsheet.report.text.details import table_lines
from flowsheet.result import Result
from flowsheet.table import System
from units.framework.notice import Notice
from units.framework.unit import Series

# So that a plant of any size fits a screen.
_MOST_SIZED, _MOST_UNITS, _MOST_WARNINGS = 4, 6, 4


class Summary:
    def __init__(self, result: Result, system: System) -> None:
        self.result, self.system = result, system

    def lines(self, warnings: Sequence[Notice]) -> Iterator[str]:
        yield from map(Heading, paragraph(self.result.name))
        for block in (self._figures(), self._sized(), self._units(), _warnings(warnings)):
            lines = list(block)
            yield from ["", *lines] if lines else ()
        yield from ("", *self._assumptions(), *self._closure())

    def _figures(self) -> Iterator[str]:
        return _listing(key_figures(self.result, self.system))

    def _sized(self) -> Iterator[str]:
        figures = sized(self.result, self.system)
        if figures:
            yield Heading(_title("Sized", _MOST_SIZED, len(figures), "--inputs shows all"))
            yield from _listing(figures[:_MOST_SIZED])

    def _units(self) -> Iterator[str]:
        records = self.result.state.records
        figures = {name: unit_figures(record) for name, record in records.items()}
        active = [name for name, row in figures.items() if not all(map(isnan, row.values()))]
        main = sorted(active, key=lambda name: -_size(figures[name]))[:_MOST_UNITS]
        if not main:
            return
        yield Heading(_title("Main units", len(main), len(active), "--json holds all"))
        columns = {
            "unit": Series(None, main),
            "type": Series(None, [type(records[name].unit).__name__ for name in main]),
        }
        for key, dimension in UNIT_FIGURES.items():
            columns[key.removesuffix("_flow")] = Series(dimension, [figures[n][key] for n in main])
        yield from table_lines(columns, self.system)

    def _assumptions(self) -> list[str]:
        assumed = sum(given.origin == "assumed" for given in self.result.inputs())
        inputs = "1 input was" if assumed == 1 else f"{assumed} inputs were"
        return paragraph(f"{inputs} assumed: see --inputs. For the stream table, add --streams.")

    def _closure(self) -> list[str]:
        closures = self.result.closure.values()
        mass, energy = (max(errors) for errors in zip(*closures, strict=True))
        return paragraph(
            f"Each unit and the plant close: mass to {_error(mass)}, energy to {_error(energy)} "
            "of throughput."
        )


def _listing(figures: Sequence[ShownFigure]) -> Iterator[str]:
    return listing([(figure.label, figure.text, figure.remark) for figure in figures])


def _size(figures: dict[str, float]) -> float:
    """In W, with evaporation at about its latent heat."""
    parts = (figures["duty"], figures["power"], figures["evaporation"] * 2.5e6)
    return max((abs(part) for part in parts if not isnan(part)), default=0.0)


def _warnings(warnings: Sequence[Notice]) -> Iterator[str]:
    if not warnings:
        yield "No warnings."
        return
    # The first of each kind comes before any repeat, so that one kind cannot crowd out the rest.
    seen, repeats = Counter[str](), []
    for warning in warnings:
        repeats.append(seen[warning.code])
        seen[warning.code] += 1
    ranked = sorted(range(len(warnings)), key=repeats.__getitem__)
    shown = sorted(ranked[: max(_MOST_WARNINGS, len(seen))])
    yield Heading(_title("Warnings", len(shown), len(warnings), "--json holds all"))
    for index in shown:
        yield from paragraph(str(warnings[index]), INDENT, 2 * INDENT)


def _title(title: str, shown: int, total: int, hint: str) -> str:
    return title if shown >= total else f"{title} ({shown} of {total}; {hint})"


def _error(relative: float) -> str:
    return f"{relative:.0e}" if relative else "0"
