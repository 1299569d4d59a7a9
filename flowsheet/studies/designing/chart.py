"""The chart of cost against CO₂."""

from collections.abc import Iterator, Sequence
from math import isfinite

from flowsheet import charts
from flowsheet.charts import Chart, Curve, Look, Mark, Plot
from flowsheet.studies.designing import aims
from flowsheet.studies.designing.lists import CARTING
from flowsheet.studies.designing.option import Option, solved
from flowsheet.table import System


def cost_against_carbon(
    options: Sequence[Option], cost: str, baseline: float, system: System
) -> Iterator[Chart]:
    """Without prices or emission factors, energy and land take their places."""

    def is_known(figure: str) -> bool:
        return any(isfinite(aims.value_of(solved(each), figure)) for each in options)

    if not options:
        return
    x = aims.CO2 if is_known(aims.CO2) else aims.LAND if not is_known(cost) else aims.ENERGY
    y = cost if is_known(cost) else aims.ENERGY
    currency = solved(options[0]).currency

    def shown(values: Sequence[float], figure: str) -> charts.Numbers:
        dimension = aims.FIGURES[figure].dimension
        return charts.shown(values, dimension, system) / (1e3 if dimension.is_money else 1.0)

    def axis(figure: str) -> str:
        words, _, dimension, _ = aims.FIGURES[figure]
        words = (words[0].upper() + words[1:]).replace("CO2", "CO₂") + " a year" * (
            figure != aims.LAND
        )
        money = f"{words} [1,000 {currency}]".replace(" ]", "]")
        return money if dimension.is_money else charts.with_unit(words, dimension, system)

    marks: list[Mark] = []
    for number, option in enumerate(options):
        colour = charts.COLOURS[number % len(charts.COLOURS)]
        at = [aims.value_of(solved(option), figure) for figure in (x, y)]
        if x in option.bands and y in option.bands:
            thin = Look(colour, width=0.8)
            across, upright = option.bands[x][1:3], option.bands[y][1:3]
            marks.append(Curve(shown(across, x), shown([at[1]] * 2, y), look=thin))
            marks.append(Curve(shown([at[0]] * 2, x), shown(upright, y), look=thin))
        look = charts.dots(colour, charts.MARKERS[number % len(charts.MARKERS)], 7.0)
        marks.append(
            Curve(shown(at[:1], x), shown(at[1:], y), f"{number + 1}. {option.name}", look)
        )
    caption = "Lower left is better." + " The bars run from P10 to P90." * bool(options[0].bands)
    if y == cost and isfinite(baseline):
        marks.append(
            Curve([0.0], shown([baseline], y), "carting", charts.dots(charts.GREY, "X", 8.0))
        )
        caption += f" {CARTING} stands at 0, since no option's transport is counted."
    title = f"{axis(y).partition(' [')[0].removesuffix(' a year')} against {aims.FIGURES[x].label}"
    title = title.replace("CO2", "CO₂")
    yield Chart(title, caption, [Plot(title, marks, axis(x), axis(y))], height=4.2)
