"""The kernels' humid gas against the `Gas` stream, which is itself tested against CoolProp."""

import pytest
from pytest import approx

from properties import Gas
from units.framework.compiled import humid_gas

STATES = [(283, 0.002), (320, 0.05), (353, 0.01), (398, 0.006), (400, 3.0), (900, 0.2), (420, 1e6)]


@pytest.mark.parametrize(("temperature", "humidity"), STATES)
@pytest.mark.parametrize("pressure", [5e4, 101_325.0])
def test_it_agrees_with_the_stream(temperature, humidity, pressure):
    gas = Gas.at(temperature, pressure, n2=0.7, o2=0.1, co2=0.2, water=humidity)
    carrier = humid_gas.carrier_of(gas)
    at = carrier, temperature, humidity
    assert humid_gas.enthalpy(*at) == approx(gas.enthalpy_flow, rel=1e-12)
    assert humid_gas.density(*at) == approx(gas.flow / gas.volume_flow, rel=1e-9)
    by_enthalpy = carrier, gas.enthalpy_flow, humidity
    assert humid_gas.temperature_of(*by_enthalpy) == approx(temperature, abs=1e-8)
    if gas.wet_bulb > 273.16:
        assert humid_gas.wet_bulb(*by_enthalpy) == approx(gas.wet_bulb, abs=1e-7)


def test_the_wet_bulb_of_misty_gas_is_its_temperature():
    gas = Gas.air(310.0, 1e5, dry_flow=1.0, humidity=0.2)
    assert humid_gas.wet_bulb(humid_gas.carrier_of(gas), gas.enthalpy_flow, 0.2) == approx(310.0)
