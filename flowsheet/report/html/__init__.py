"""The report as one HTML file that needs no network."""

from flowsheet.report.html.page import html_page

__all__ = ["html_page"]
