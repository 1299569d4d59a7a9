"""The one door from plants, results and studies up to their reports. It opens only when used."""

from os import PathLike

from flowsheet.output import as_path
from flowsheet.table import System


class Reportable:
    __slots__ = ()

    def report(self, path: str | PathLike[str], *, system: System = "metric") -> None:
        """Write .html, .xlsx, .csv or .json, or the diagram alone as .svg, .png or .pdf.

        `system` is "metric" or "us". A plant that is not solved has no .xlsx, .csv or .json.
        """
        from flowsheet.report.files import write_reports

        write_reports(self, [as_path(path)], system)  # type: ignore[arg-type]

    def _repr_html_(self) -> str:
        from flowsheet.report.notebook import notebook_html

        return notebook_html(self)  # type: ignore[arg-type]
