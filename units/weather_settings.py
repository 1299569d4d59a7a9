"""The `[weather]` section: where a plant's hourly weather comes from."""

from typing import Any

from properties.errors import InputError
from properties.weather.hours import Weather
from properties.weather.loading import EXAMPLES, load_example, load_file
from units.declarations import Choice, FilePath, OneOf, Text
from units.settings import Section

_SOURCES = ("file", "example")
_AUTO = "auto"
_OTHER_PRESSURE = 0.03  # about 250 m of height; a year's mean strays far less


class WeatherSettings(Section):
    """Hourly weather, for solar halls and for stepping through a year."""

    file = FilePath("A weather file, a logger's table or twelve monthly means; format detected")
    example = Text(f"A typical year that comes with pvlib: {' or '.join(EXAMPLES)}")
    alternatives = (OneOf(*_SOURCES, required=False),)

    sheet = Text("The workbook's sheet, if several hold data")
    date_order = Choice((_AUTO, "dmy", "mdy", "ymd"), "How to read 03/04/24", default=_AUTO)
    decimal = Choice((_AUTO, "point", "comma"), "The decimal mark in 1,234", default=_AUTO)
    stamps = Choice(
        (_AUTO, "start", "end"), "Which end of its interval a row's time marks", default=_AUTO
    )
    time_column = Text("The column with the date, or with date and time")
    temperature_column = Text("The column with the air temperature; 'name [unit]' adds a unit")
    humidity_column = Text("The column with the relative humidity")
    irradiance_column = Text("The column with the global horizontal irradiance")
    pressure_column = Text("The column with the station's pressure")
    wind_column = Text("The column with the wind speed")
    latitude = Text("For monthly means: the site's latitude, such as '50.8 N'")

    def load(self, site_pressure: float) -> Weather | None:
        """The same object for as long as the file and the options stay the same."""
        if not self._given:
            return None
        options: dict[str, Any] = {k: v for k, v in self._given.items() if v != _AUTO}
        file, example = options.pop("file", None), options.pop("example", None)
        try:
            if file is not None:
                return load_file(file, site_pressure, tuple(options.items()))
            if options:
                raise InputError(
                    f"'{next(iter(options))}' says how to read a file. Give 'file', or remove it."
                )
            return None if example is None else load_example(example)
        except InputError as error:
            raise error.at(self.name) from None


def weather_notices(weather: Weather, site_pressure: float) -> list[tuple[str, str]]:
    """Codes and messages of what the user should know about this weather at this site."""
    notices = [("weather_data", note) for note in weather.notes]
    if abs(weather.mean_pressure / site_pressure - 1.0) > _OTHER_PRESSURE:
        message = (
            f"The weather's mean pressure is {weather.mean_pressure / 100:.0f} hPa, but the plant "
            f"stands at {site_pressure / 100:.0f} hPa. If they are one site, set plant.pressure "
            f"to '{weather.mean_pressure / 100:.0f} hPa'."
        )
        notices.append(("weather_pressure", message))
    return notices
