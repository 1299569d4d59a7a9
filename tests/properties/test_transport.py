import pytest
from CoolProp.CoolProp import PropsSI

from properties import transport


@pytest.mark.parametrize("celsius", [-20, 0, 20, 80, 150, 250, 450, 700, 900])
def test_air_matches_coolprop(celsius):
    kelvin, within = celsius + 273.15, 0.02 if celsius <= 250 else 0.05
    for ours, key in (transport.viscosity, "V"), (transport.conductivity, "L"):
        theirs = PropsSI(key, "T", kelvin, "P", 101325, "Air")
        assert ours(kelvin) == pytest.approx(theirs, rel=within)


@pytest.mark.parametrize("kelvin", [283.0, 323.0, 373.0, 423.0])
@pytest.mark.parametrize("atmospheres", [0.5, 1.0])
def test_diffusivity_agrees_with_another_correlation(kelvin, atmospheres):
    marrero_and_mason = 1.87e-10 * kelvin**2.072 / atmospheres  # quoted second-hand
    ours = transport.vapour_diffusivity(kelvin, atmospheres * 101325)
    assert ours == pytest.approx(marrero_and_mason, rel=0.08)
