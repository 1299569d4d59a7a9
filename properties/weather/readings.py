"""The five quantities of each row, from their own columns or from those that can stand in."""

import re
from collections.abc import Callable
from math import log

import numpy as np

from properties.errors import InputError, TableError
from properties.tables.faults import TableFaults, and_others, error_at
from properties.weather.air import Values, relative_saturation
from properties.weather.columns import OPTIONAL, STANDARD_HEIGHT, Column, Columns, fits, height_in
from properties.weather.quantities import QUANTITIES

_FAR_PAST_SATURATION = 1.25  # a dew point some 3 K above the temperature
_SAME_SUN = 0.2  # by how much direct and diffuse may miss the global irradiance, in sum


class Readings:
    """`sun_height` gives the mean cosine of the sun's zenith angle over each row."""

    def __init__(
        self, columns: Columns, seconds: float | Values, sun_height: Callable[[], Values]
    ) -> None:
        self.columns, self.seconds, self.sun_height = columns, seconds, sun_height
        self.table = columns.table
        self.found: dict[str, Values] = {}

    def read(self, faults: TableFaults) -> dict[str, Values]:
        """In SI, with NaN for gaps. What is refused, or optional and not there, is left out."""
        for quantity in ("temperature", "humidity", "irradiance", *OPTIONAL):
            before = len(faults)
            with faults.at():
                values = self._quantity(quantity, faults)
                if values is not None and len(faults) == before:
                    self.found[quantity] = values
        return self.found

    def _quantity(self, quantity: str, faults: TableFaults) -> Values | None:
        columns = self.columns
        if columns.declined(quantity):
            if quantity == "irradiance":
                self.table.notes.append("There is no sunshine in this weather, as was asked.")
                return np.zeros(len(self.table))
            if quantity in OPTIONAL:
                return None
        named = columns.named(quantity)
        if named and quantity == "humidity" and fits(named.unit, "dew point"):
            return self._from_dew_point(faults, named)
        column = named or columns.find(quantity)
        values = columns.read(quantity, column, self.seconds, faults) if column else None
        if quantity in OPTIONAL:
            return self._wind(values, column) if quantity == "wind" and column else values
        if quantity != "temperature" and (values is None or not named):
            values = self._completed(quantity, values, faults)
        if values is None:
            instead = ', or set that to "none" if the sun plays no part' * (
                quantity == "irradiance"
            )
            raise TableError(
                f"{self.table.source}: no column looks like the {quantity}.",
                fix=f"Name it with {QUANTITIES[quantity].option}{instead}. "
                f"The columns are: {', '.join(self.table.headings[:25])}.",
            )
        return values

    def _completed(self, quantity: str, own: Values | None, faults: TableFaults) -> Values | None:
        """With its gaps filled from the columns that can stand in for it."""
        source, derive = {
            "humidity": ("dew point", self._from_dew_point),
            "irradiance": ("direct and diffuse irradiance", self._from_direct_and_diffuse),
        }[quantity]
        if own is None or not (own > 0).any():
            other = derive(faults)
            if other is None or (own is not None and not (other > 0).any()):
                return own
            if "direct irradiance" not in self.columns.known or own is not None:
                self.table.notes.append(f"The {quantity} was worked out from the {source}.")
            return other
        gaps = np.isnan(own)
        if not gaps.any():
            return own
        used = set(self.columns.used)
        try:  # gaps can be filled without them, so their faults refuse nothing
            other = derive(TableFaults())
        except InputError:
            other = None
        if other is not None:
            both, gaps = ~gaps & ~np.isnan(other), gaps & ~np.isnan(other)
            if gaps.any() and abs((other - own)[both].sum()) <= _SAME_SUN * own[both].sum():
                self.table.notes.append(
                    f"In {gaps.sum():,} row(s), the {quantity} was worked out from the {source}."
                )
                return np.where(gaps, other, own)
        self.columns.used = used
        return own

    def _read(self, quantity: str, faults: TableFaults) -> Values | None:
        column = self.columns.find(quantity)
        return self.columns.read(quantity, column, self.seconds, faults) if column else None

    def _from_dew_point(self, faults: TableFaults, column: Column | None = None) -> Values | None:
        if not (column := column or self.columns.find("dew point")):
            return None
        dew = self.columns.read("dew point", column, self.seconds, faults)
        # If the temperature was refused, the dew point's own faults are all that is left to find.
        humidity = relative_saturation(dew) / relative_saturation(
            self.found.get("temperature", dew)
        )
        if len(wrong := np.flatnonzero(humidity > _FAR_PAST_SATURATION)):
            faults += error_at(
                self.table.place(wrong[0], column.heading),
                "the dew point is well above the air's temperature."
                + and_others([self.table.rows[n] for n in wrong]),
                fix="Check both columns and their units, or leave such cells empty.",
            ).faults
            humidity[wrong] = np.nan
        return humidity

    def _from_direct_and_diffuse(self, faults: TableFaults) -> Values | None:
        if (diffuse := self._read("diffuse irradiance", faults)) is None:
            return None
        if (direct := self._read("direct irradiance", faults)) is not None:
            return direct + diffuse
        normal = self._read("direct normal irradiance", faults)
        if normal is None:
            vague = (h for h in self.table.headings if re.match("dire[ck]t|beam", h.lower()))
            if (heading := next(vague, None)) and not self.columns.find("irradiance"):
                raise TableError(
                    f"{self.table.source}: '{heading}' could be horizontal or face the sun.",
                    fix="Head it 'direct horizontal' or 'direct normal', with its unit.",
                )
            return None
        return normal * (self.sun_height() if (normal > 0).any() else 0.0) + diffuse

    def _wind(self, speeds: Values | None, column: Column) -> Values | None:
        """At the standard height, by the logarithmic profile over grass (FAO-56, equation 47)."""
        if speeds is None:
            return None
        if below := int((speeds < 0).sum()):
            self.table.notes.append(f"{below:,} wind speed(s) a little below 0 were taken as 0.")
        height = self.columns.options.wind_height or height_in(column.heading) or STANDARD_HEIGHT
        if height < 0.5 or abs(height - STANDARD_HEIGHT) < 0.1:
            return np.maximum(speeds, 0.0)
        factor = log(67.8 * STANDARD_HEIGHT - 5.42) / log(67.8 * height - 5.42)
        self.table.notes.append(
            f"The wind was measured at {height:.3g} m, and was multiplied by {factor:.2f} for the "
            f"standard {STANDARD_HEIGHT:g} m."
        )
        return np.maximum(speeds, 0.0) * factor
