"""A study's charts and diagrams as sheets of a workbook."""

from collections.abc import Iterable
from io import BytesIO
from math import ceil

from flowsheet.diagram.sheet import compose_if_it_fits
from flowsheet.plots.page import chart_png
from flowsheet.report.book import Book
from flowsheet.report.html.page import charts_for
from flowsheet.report.pictures import diagram_picture

_DOTS_PER_INCH, _ROWS_PER_INCH = 130, 72 / 15


def picture_sheets(book: Book) -> None:
    content, system = book.content, book.content.system
    charts = charts_for(content.subject, system)
    _sheet(
        book, "Charts", [(c.title, c.caption, chart_png(c, system, _DOTS_PER_INCH)) for c in charts]
    )
    drawn = [(n, *compose_if_it_fits(result, system)) for n, result in content.diagrams.items()]
    pictures = [
        (n, why, diagram_picture(d, "png", _DOTS_PER_INCH) if d else b"") for n, d, why in drawn
    ]
    _sheet(book, "Diagrams", pictures)


def _sheet(book: Book, name: str, pictures: Iterable[tuple[str, str, bytes]]) -> None:
    page, row, breaks = book.sheet(name), book.top, []
    page.hide_gridlines(2)
    for title, caption, picture in pictures:
        breaks.append(row)
        book.text(page, row, 0, title, bold=True, font_size=12)
        book.text(page, row + 1, 0, caption)
        if picture:
            options = {"image_data": BytesIO(picture), "description": title}
            page.insert_image(row + 2, 0, "picture.png", options)
        height = int.from_bytes(picture[20:24])  # where a PNG's header has it
        row += ceil(height / _DOTS_PER_INCH * _ROWS_PER_INCH) + 4
    page.set_h_pagebreaks(breaks[1:])
