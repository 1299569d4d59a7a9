"""Fills the template. Only our own drawings are marked as markup; all else is escaped."""

import logging
from base64 import b64encode
from collections import Counter
from functools import cache, partial
from typing import TYPE_CHECKING, NamedTuple

from flowsheet.analysis.closure import CLOSURE_LIMIT
from flowsheet.charts import Chart
from flowsheet.diagram.sheet import compose_if_it_fits
from flowsheet.diagram.svg import as_svg
from flowsheet.lists import text_of
from flowsheet.plots.of_result import charts_of
from flowsheet.plots.page import chart_svg
from flowsheet.report.content import Content, Subject
from flowsheet.report.html.cards import cards, port_state, results_worth_showing
from flowsheet.report.html.grids import grid, number
from flowsheet.report.sankey.drawing import sankey_svg
from flowsheet.report.sankey.flows import sankeys_of
from flowsheet.report.tables import meaning_of, value_and_unit
from flowsheet.result import Result
from flowsheet.studies.common.study import Study
from flowsheet.table import System
from flowsheet.typography import heading, in_print, in_words, unit_in_print

if TYPE_CHECKING:
    from jinja2 import Environment

_WIDEST_UPRIGHT = 950  # px; the labels of a wider diagram would print too small on an upright page
_WIDEST_UPRIGHT_LIST = 10  # columns

_TITLES = {
    "table": "Results",
    "plant": "Plant figures",
    "energy_inputs": "Energy put in",
    "energy_breakdown": "Where the energy goes",
    "traces": "Where the traces leave",
}
# These have a place of their own in the template.
_PLACED = ("summary", "inputs", "streams", "units", "balances", "data_sheets")


class Picture(NamedTuple):
    title: str
    caption: str
    svg: str


@cache
def _environment() -> "Environment":
    from jinja2 import Environment, PackageLoader, StrictUndefined

    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "in_print": in_print,
        "in_words": in_words,
        "unit_in_print": unit_in_print,
        "text_of": text_of,
        "css_text": lambda text: "".join(f"\\{ord(letter):06x}" for letter in text[:80]),
        "base64": lambda text: b64encode(text.encode(errors="replace")).decode(),
    }
    return environment


def charts_for(subject: Subject, system: System = "metric") -> list[Chart]:
    """The charts that a study declares, or that suit a result."""
    if isinstance(subject, Study):
        declared = ([c] if isinstance(c, Chart) else charts_of(c) for c in subject.charts(system))
        return [chart for charts in declared for chart in charts]
    return list(charts_of(subject)) if isinstance(subject, Result) else []


def html_page(content: Content) -> str:
    subject, system, tables = content.subject, content.system, content.tables
    is_study = isinstance(subject, Study)
    is_drawn = not content.diagrams and content.case_kind == "case"
    diagram, not_drawn = compose_if_it_fits(content.drawn, system) if is_drawn else (None, "")
    drawings = {n: compose_if_it_fits(result, system) for n, result in content.diagrams.items()}
    if not_drawn:
        logging.getLogger("flowsheet").warning(not_drawn)
    sankeys = []
    if diagram and isinstance(subject, Result) and subject.converged:
        sankeys = sankeys_of(subject, system)
    charts = enumerate(() if content.leads_with_lists else charts_for(subject, system))
    added = content.addition.tables if content.addition and not content.leads_with_lists else {}
    titles = {**_TITLES, **(subject.table_titles if isinstance(subject, Study) else {})}
    others = [
        grid(titles.get(n, heading(n)), table, system, whole=not is_study)
        for n, table in tables.items()
        if n not in content.lists
        and not (n in _PLACED[:2] if is_study else n in (*_PLACED, *added))
    ]
    template = _environment().get_template("report.html")
    return template.render(
        content=content,
        is_run=isinstance(subject, Result),
        is_study=is_study,
        lists={n: each for n, each in content.lists.items() if n != "summary" and each.rows},
        widest_upright_list=_WIDEST_UPRIGHT_LIST,
        diagram=diagram and as_svg(diagram),
        diagram_width=diagram and diagram.width,
        not_drawn=not_drawn,
        diagrams=[Picture(n, why, as_svg(d) if d else "") for n, (d, why) in drawings.items()],
        diagram_is_solved=isinstance(content.drawn, Result),
        sideways=diagram and diagram.width > max(_WIDEST_UPRIGHT, diagram.height),
        cards=list(cards(content)) if diagram else [],
        sankeys=[Picture(s.title, s.caption, sankey_svg(s, system)) for s in sankeys],
        charts=[Picture(c.title, c.caption, chart_svg(c, system, str(n))) for n, c in charts],
        others=[other for other in others if other.blocks and other.title],
        added=[grid(heading(name), tables[name], system, whole=True) for name in added],
        whole=lambda name: grid("", tables[name], system, whole=True),
        inputs=tables["inputs"].rows(system),
        origins=Counter(tables["inputs"]["origin"]),
        closure_limit=f"{CLOSURE_LIMIT:.0e}",
        number=number,
        value_and_unit=partial(value_and_unit, system=system),
        meaning_of=partial(meaning_of, system=system),
        port_state=partial(port_state, system=system),
        results_worth_showing=results_worth_showing,
    )
