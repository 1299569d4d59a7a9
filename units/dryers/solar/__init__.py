"""The solar drying hall."""

from units.dryers.solar.hall import SolarHall

__all__ = ["SolarHall"]
