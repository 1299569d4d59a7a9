"""Quantities from a user's own pint registry."""

import math
from decimal import Decimal

import numpy as np
import pint
import pytest

from properties import dimensions as d
from properties.errors import InputError
from properties.quantities import Reading, read


@pytest.fixture(scope="module")
def registry():
    own = pint.UnitRegistry()
    own.define("truckload = 25 t")
    own.define("Nm3 = m**3")
    own.define("tDS = t")
    own.define("above_boiling = 2 * kelvin; offset: 373.15")
    return own


@pytest.mark.parametrize(
    ("magnitude", "unit", "dimension", "basis", "expected"),
    [
        (12, "rpm", d.SPEED, "plain", 0.2),
        (12, "1/min", d.SPEED, "plain", 0.2),
        (2, "Hz", d.SPEED, "plain", 2.0),
        (math.pi, "rad/s", d.SPEED, "plain", 0.5),
        (160, "degC", d.TEMPERATURE, "plain", 433.15),
        (5, "above_boiling", d.TEMPERATURE, "plain", 383.15),
        (10, "degC", d.TEMPERATURE_DIFFERENCE, "plain", 10.0),
        (4.19, "kJ/kg/degC", d.HEAT_CAPACITY, "plain", 4190.0),
        (8.125, "t/year", d.MASS_FLOW, "yearly", 8125.0),
        (2, "truckload/year", d.MASS_FLOW, "yearly", 50_000.0),
        (3.6, "ton/h", d.MASS_FLOW, "plain", 2 * 0.45359237),
        (1, "kcal/s", d.HEAT_FLOW, "plain", 4184.0),  # pint's calorie, since pint was asked
        (1, "inch_H2O_60F", d.PRESSURE_DIFFERENCE, "plain", 0.0254 * 999.001 * 9.80665),
        (22, "percent", d.DRYNESS, "plain", 0.22),
        (0.22, "", d.DRYNESS, "plain", 0.22),
        (0.01, "kg/kg", d.HUMIDITY, "plain", 0.01),
        (3600, "m**3/h", d.GAS_FLOW, "actual_volume", 1.0),
        (22.41396954, "Nm3/s", d.GAS_FLOW, "normal_volume", 1000.0),
        (np.float32(2.5), "m", d.LENGTH, "plain", 2.5),
        (Decimal("2.5"), "m", d.LENGTH, "plain", 2.5),
    ],
)
def test_quantity_is_read_and_saved_exactly(registry, magnitude, unit, dimension, basis, expected):
    reading = read(registry.Quantity(magnitude, unit), dimension)
    assert reading == Reading(pytest.approx(expected, rel=1e-6), basis, reading.typed)
    assert read(reading.typed, dimension) == reading


def test_saved_text_keeps_the_users_unit(registry):
    assert read(registry.Quantity(2.5, "t/h"), d.MASS_FLOW).typed == "2.5 t/h"


@pytest.mark.parametrize(
    ("magnitude", "unit", "dimension", "message"),
    [
        (5, "kg", d.MASS_FLOW, "not a unit of mass flow"),
        (5, "tDS/d", d.MASS_FLOW, "solids_flow"),
        (5, "bar*gram", d.PRESSURE, "not a unit of pressure"),
        (10, "delta_degC", d.TEMPERATURE, "difference"),
        (22, "", d.DRYNESS, "22 %DS"),
        (3, "dB", d.NUMBER, "no fixed size"),
        (math.nan, "kg", d.MASS, "finite"),
        (np.ones(2), "kg", d.MASS, "one real number"),
    ],
)
def test_unfit_quantity_is_refused(registry, magnitude, unit, dimension, message):
    with pytest.raises(InputError, match=message):
        read(registry.Quantity(magnitude, unit), dimension)
