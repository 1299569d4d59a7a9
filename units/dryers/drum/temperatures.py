"""The temperatures that the sludge may have, in a continuous drum or a batch."""

from typing import Any

from properties.errors import InfeasibleError
from units.framework.common_parameters import FREEZING, HOTTEST_SLUDGE, SAME_TEMPERATURE
from units.framework.formatting import celsius


def check_temperatures(temperatures: Any) -> None:
    if temperatures.min() < FREEZING - SAME_TEMPERATURE:
        raise InfeasibleError(
            f"the sludge would cool to {celsius(temperatures.min())} and freeze.",
            fix="Use warmer gas or feed, or heat the wall.",
        )
    if temperatures.max() > HOTTEST_SLUDGE + SAME_TEMPERATURE:
        raise InfeasibleError(
            f"the sludge would dry out and reach {celsius(temperatures.max())}, where it chars.",
            fix="Use a smaller drum, cooler gas, less drive power or more sludge.",
        )
