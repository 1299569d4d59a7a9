"""Short forms of the quantities that messages mention most."""

from functools import partial

from properties import dimensions as dim
from properties.quantities import format_value

celsius = partial(format_value, dimension=dim.TEMPERATURE)
bar = partial(format_value, dimension=dim.PRESSURE)
kg_per_hour = partial(format_value, dimension=dim.MASS_FLOW)
kilowatts = partial(format_value, dimension=dim.HEAT_FLOW)
percent = partial(format_value, dimension=dim.FRACTION)
percent_ds = partial(format_value, dimension=dim.DRYNESS)
