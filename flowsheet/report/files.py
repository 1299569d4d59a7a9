"""Writing reports, each in the form that its ending names."""

import json
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from flowsheet.output import write_whole
from flowsheet.plant import Plant
from flowsheet.report.content import Content, Subject, content_of, plant_of
from flowsheet.report.forms import DIAGRAMS, check_reports, ending
from flowsheet.result import Result
from flowsheet.studies.common.csv_file import csv_text
from flowsheet.studies.common.study import Study
from flowsheet.table import System, Table, checked_system
from units.framework.notice import Notice
from units.framework.unit import Series


def write_reports(
    subject: Subject,
    paths: Sequence[Path],
    system: System = "metric",
    *,
    inputs: Sequence[Path] = (),
    warnings: Iterable[Notice] = (),
    command: str = "",
) -> None:
    """Write each path. The command line passes the keywords, with the case first in `inputs`."""
    system = checked_system(system)
    read = [*inputs, *plant_of(subject).files]
    read += subject.inputs if isinstance(subject, Study) else ()
    check_reports(paths, read, solved=not isinstance(subject, Plant))

    @cache
    def content() -> Content:
        return content_of(subject, system, warnings=warnings, files=inputs[1:], command=command)

    # Diagrams come last, as a plant may be too large for one.
    for path in sorted(paths, key=lambda path: ending(path) in DIAGRAMS):
        if (form := ending(path)) in DIAGRAMS:
            drawn = subject.drawn if isinstance(subject, Study) else subject
            write_whole(path, _diagram(drawn, system, form), read)
        else:
            write_whole(path, _document(content(), form), read)


def report_bytes(subject: Subject, form: str, system: System) -> bytes:
    """A report that is not written to disk. `form` is its ending, such as ".html"."""
    drawn = subject.drawn if isinstance(subject, Study) else subject
    is_diagram = form in DIAGRAMS
    made = (
        _diagram(drawn, system, form)
        if is_diagram
        else _document(content_of(subject, system), form)
    )
    return made.encode(errors="replace") if isinstance(made, str) else made


def _document(content: Content, form: str) -> str | bytes:
    if form == ".html":
        from flowsheet.report.html.page import html_page

        return html_page(content)
    if form == ".xlsx":
        from flowsheet.report.workbook import workbook

        return workbook(content)
    return _csv(content) if form == ".csv" else _json(content)


def _diagram(subject: Plant | Result, system: System, form: str) -> str | bytes:
    from flowsheet.diagram import diagram_svg

    if form == ".svg":
        return diagram_svg(subject, system)
    from flowsheet.diagram.sheet import compose
    from flowsheet.report.pictures import diagram_picture

    return diagram_picture(compose(subject, system), form[1:])


def _csv(content: Content) -> str:
    """The main table. A status becomes a column, as a line above the header breaks readers."""
    subject = content.addition or content.subject
    if isinstance(subject, Study):
        table = subject.tables_in(content.system)[subject.main_table]
    else:
        table = content.tables["streams"]
    if content.status:
        status = {"report_status": Series(None, [content.status] * (table.row_count or 1))}
        table = Table(status | table.columns if table.row_count else status)
    return csv_text(table, content.system)


def _json(content: Content) -> str:
    assert not isinstance(content.subject, Plant)
    document: dict[str, Any] = (content.addition or content.subject).to_dict(content.system)
    document["warnings"] = [warning._asdict() for warning in content.warnings]
    return json.dumps(document, allow_nan=False) + "\n"
