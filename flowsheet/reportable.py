"""`report()` for plants, results and studies. It imports the reports only when it is called."""

from os import PathLike

from flowsheet.output import as_path
from flowsheet.table import System


class Reportable:
    """Gives plants, results and studies their `report` method and their view in a notebook."""

    __slots__ = ()

    def report(self, path: str | PathLike[str], *, system: System = "metric") -> None:
        """Write a report, whole or not at all.

        Args:
            path: The file. Its ending chooses the form: .html, .xlsx, .csv or .json, or .svg, .png
                or .pdf for the diagram alone. A plant that is not solved has no .xlsx, .csv or
                .json.
            system: The units: "metric" or "us".
        """
        from flowsheet.report.files import write_reports

        write_reports(self, [as_path(path)], system)  # type: ignore[arg-type]

    def _repr_html_(self) -> str:
        from flowsheet.report.notebook import notebook_html

        return notebook_html(self)  # type: ignore[arg-type]
