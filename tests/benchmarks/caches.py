"""What the dryers remember of their last calls, which a repeated measurement must not use."""

from units.dryers.paddle.markov import steady_state
from units.dryers.solar.periodic import periodic_year


def forget():
    steady_state.cache_clear()
    periodic_year.cache_clear()
