"""The answer of an uncertainty study."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from flowsheet import charts
from flowsheet.charts import Chart, Plot, plotted
from flowsheet.studies.common.study import KeyFigure, Study
from flowsheet.summary import Block, Grid, Listing
from flowsheet.table import System, Table
from flowsheet.typography import in_words
from properties.dimensions import NUMBER
from properties.errors import InputError
from units.framework.unit import Series


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Uncertainty(Study):
    """What uncertain inputs do to a plant's results.

    Attributes:
        seed: The seed of the samples.
        samples: How many samples the statistics are drawn from, failed ones included.
        distributions: Each input with its distribution.
        statistics: Each result's mean, extremes and percentiles.
        deviations: Each result's standard deviation.
        limits: The chance of missing each limit.
        indices: Sobol indices for each result and input; empty unless they were asked for.
        swings: The results with all inputs at their medians, and then with each alone at its P5 and
            its P95.
        table: A row for each point. The first `samples` rows make the statistics, and the others
            serve the Sobol indices.
    """

    study = "uncertainty"
    kind = "Uncertainty study"

    seed: int
    samples: int
    distributions: Table
    statistics: Table
    deviations: Table
    limits: Table
    indices: Table
    swings: Table
    table: Table

    @property
    def failed_samples(self) -> int:
        """How many samples have no solution. Means and percentiles leave them out."""
        return sum(map(bool, self.table.columns["error"].values[: self.samples]))

    @property
    def key_figures(self) -> dict[str, KeyFigure]:
        """The counts of samples and of failed samples."""
        counts = {"samples": self.samples, "failed_samples": self.failed_samples}
        return {name: KeyFigure(count, NUMBER) for name, count in counts.items()}

    def details(self, system: System) -> dict[str, Any]:
        """Its own keys of the JSON object.

        Args:
            system: The units: "metric" or "us".
        """
        return {"seed": self.seed, **{name: f.value for name, f in self.key_figures.items()}}

    def sentences(self, system: System) -> Iterator[str]:
        """What was done and found, in words. The terminal and every report lead with them.

        Args:
            system: The units: "metric" or "us".
        """
        failed = f"{self.failed_samples:,} failed{' and left out' if self.failed_samples else ''}"
        yield f"{self.samples:,} samples (seed {self.seed}), {failed}"

    def summary(self, system: System) -> Iterator[Block]:
        """The blocks that the terminal shows.

        Args:
            system: The units: "metric" or "us".
        """
        inputs = Listing([row[:2] for row in self.distributions.rows()])
        yield Block("Inputs, taken as independent", inputs)
        yield Block("Results", self.statistics)
        yield Block(
            "", Table({"statistic": Series(None, ["deviation"]), **self.deviations.columns})
        )
        if self.limits.row_count:
            note = "low to high is a 95 % interval that allows for failures."
            yield Block("Chance of missing a limit", self.limits, note)
        if rows := [(*r[:2], _share(*r[2:4]), _share(*r[4:])) for r in self.indices.rows()]:
            shares = Grid([("result", "input", "first order", "total"), *rows], 2)
            yield Block("Sobol indices: shares of the variance, with 95 % intervals", shares)

    @property
    def plots(self) -> Mapping[str, Callable[..., Plot]]:
        """The plots that `flowsheet.plots` can draw of it, by name."""
        return {
            "distribution": self._distribution,
            "tornado": self._tornado,
            "sobol_indices": self._sobol,
        }

    def charts(self, system: System) -> Iterator[Chart]:
        """The charts of its HTML report.

        Args:
            system: The units: "metric" or "us".
        """
        totals = zip(self.indices["result"], self.indices.columns["total"].values, strict=True)
        indexed = {name for name, total in totals if np.isfinite(total)}
        samples, inputs = self.table.columns, self.distributions.row_count
        results = self.statistics.numeric
        for name in [n for n in results if charts.varies(samples[n].values[: self.samples])][:3]:
            words = in_words(name)
            caption = "The lines are percentiles of the samples that have a solution."
            yield Chart(
                f"Distribution of {words}", caption, [self._distribution(system, name)], 2.4
            )
            if np.isfinite(self.swings.columns[name].values[0]):
                caption = (
                    "Each bar moves one input to its P5 or P95, with the rest at their medians."
                )
                yield Chart(f"What moves {words}", caption, [self._tornado(system, name)])
            if name in indexed:
                caption = (
                    "A longer bar explains more of the variance; the whiskers are 95 % intervals."
                )
                plot = self._sobol(system, name)
                yield Chart(plot.title, caption, [plot], charts.height_for(inputs + inputs // 2))

    def _distribution(self, system: System, column: str | None) -> Plot:
        known = [*self.statistics.numeric, *self.distributions["input"]]
        column = charts.chosen("column", column, known)
        values, label = plotted(self.table, column, system)
        values = values[: self.samples][np.isfinite(values[: self.samples])]
        if not len(values):
            raise InputError(f"'{column}' has a value in no sample.", fix="Plot another column.")
        bins = int(np.clip(np.sqrt(len(values)) + 2, 5, 40))
        middle, half = values[0], 0.05 * abs(values[0]) or 1.0
        span = None if charts.varies(values) else (middle - half, middle + 1.1 * half)
        counts, edges = np.histogram(values, bins, span)
        counted = f"{len(values):,} of {self.samples:,} samples"
        marks: list[charts.Mark] = [charts.Histogram(100.0 * counts / self.samples, edges, counted)]
        if column in self.statistics.columns:
            levels = plotted(self.statistics, column, system)[0]
            for name, level in zip(self.statistics["statistic"], levels.tolist(), strict=True):
                if name.startswith("P"):
                    look = charts.Look(charts.INK, "-" if name == "P50" else "--", 1.0)
                    marks.append(charts.Rule(level, f"{name}: {charts.number(level)}", look))
        return Plot("Distribution", marks, label, "Share of samples [%]", grid="y")

    def _tornado(self, system: System, column: str | None) -> Plot:
        column = charts.chosen("result", column, self.statistics.numeric)
        values, label = plotted(self.swings, column, system)
        base, ends = float(values[0]), values[1:].reshape(-1, 2)
        if not np.isfinite(base):
            reason = self.swings["error"][0] or "it is undefined."
            cause = f"'{column}' has no value with all inputs at their medians: {reason}"
            raise InputError(cause, fix="Plot its distribution instead.")
        reach = np.ptp(np.column_stack([ends, np.full(len(ends), base)]), axis=1)
        order = np.argsort(-np.nan_to_num(reach, nan=np.inf), kind="stable")
        steps, places = ends[order] - base, np.arange(len(order))
        same_side = np.prod(steps, axis=1) > 0  # such bars would hide each other
        shift, thickness = 0.15 * same_side, np.where(same_side, 0.3, 0.6)
        lost = places[np.isnan(steps).any(axis=1)].astype(float)
        marks: list[charts.Mark] = [
            charts.Bars(places - shift, steps[:, 0], "input at P5", charts.BLUE, thickness, base),
            charts.Bars(places + shift, steps[:, 1], "input at P95", charts.AMBER, thickness, base),
            charts.Rule(base, f"medians: {charts.number(base)}", charts.Look(charts.INK, width=1)),
            charts.Failures(np.full(len(lost), base), lost),
        ]
        return Plot("Tornado", marks, label, rows=[self.distributions["input"][n] for n in order])

    def _sobol(self, system: System, column: str | None) -> Plot:
        table = self.indices
        if not table.row_count:
            raise InputError("This study has no Sobol indices.", fix="Run it with indices=True.")
        column = charts.chosen("result", column, dict.fromkeys(table["result"]))
        rows = np.flatnonzero(np.array(table["result"]) == column)
        total = plotted(table, "total", system)[0]
        if np.isnan(total[rows]).all():
            cause = f"'{column}' has no Sobol indices: it does not vary, or too few solved."
            raise InputError(cause, fix="Plot another result.")
        rows = rows[np.argsort(-total[rows], kind="stable")]
        marks: list[charts.Mark] = [charts.Rule(0.0)]
        for name, key, shift, colour in (
            ("alone", "first_order", -0.18, charts.SKY),
            ("with interactions", "total", 0.18, charts.BLUE),
        ):
            index, error = (plotted(table, n, system)[0][rows] for n in (key, f"{key}_error"))
            places = np.arange(len(rows)) + shift
            marks.append(charts.Bars(places, index, name, colour, 0.34, errors=error))
        title = f"Sobol indices of {in_words(column)}"
        label = f"Share of the variance of {column} [–]"
        return Plot(title, marks, label, rows=[table["input"][row] for row in rows])


def _share(index: float | None, error: float | None) -> str:
    return "undefined" if index is None else f"{round(index, 3) + 0.0:.3f} ± {error:.3f}"
