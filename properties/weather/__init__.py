"""Hourly weather, from files or from monthly means."""

from properties.weather.hours import Weather
from properties.weather.loading import example_weather, read_weather

__all__ = ["Weather", "example_weather", "read_weather"]
