"""The solar drying hall."""

from units.solar.hall import SolarHall

__all__ = ["SolarHall"]
