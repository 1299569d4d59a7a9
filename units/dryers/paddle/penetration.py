"""Penetration theory: the heat that a resting bed takes from a wall, and its drying front."""

from math import erf, exp, log, pi, sqrt

from properties import sludge as laws
from properties.sludge import SludgeProperties
from units.framework.compiled import formula

_ROOT_PI = sqrt(pi)


@formula
def resistance_ratio(
    sludge: SludgeProperties, temperature: float, contact_coefficient: float, contact_time: float
) -> float:
    """b: the resistance of a dry bed (Chen eq. 1 with erf ζ = 1) over that of the contact."""
    bed = sludge.bed_density * sludge.bed_conductivity
    bed *= laws.solids_heat_capacity(sludge, temperature)
    return 0.5 * contact_coefficient * sqrt(pi * contact_time / bed)


@formula
def drying_front(b: float, stefan: float, near: float) -> tuple[float, float, float]:
    """Solve Chen eq. 4, √π ζ exp(ζ²) (1 + b erf ζ) = b St, with St = c ΔT / (X ΔH).

    Returns ζ, the share of the contact's heat flux that gets through (eq. 5), and the share of
    that heat which evaporates water (eq. 6). `near` is a first guess for ζ, or 0.
    """
    target = b * stefan / _ROOT_PI
    if not target > 1e-100:
        return 0.0, 1.0, 1.0
    if target > 1e200:  # bone dry
        target = 1e200
    front = 2.0 * target / (1.0 + sqrt(1.0 + 8.0 / _ROOT_PI * b * target))  # exact for small ζ
    if front > 0.5:
        front = sqrt(0.15 + 0.85 * log(1.0 + target / (1.0 + b)))
    if 0.7 * front < near < 1.3 * front:
        front = near
    resistance = latent = 1.0
    for _ in range(40):  # Newton in ln ζ
        latent, resistance = exp(-front * front), 1.0 + b * erf(front)
        rise = 2.0 / _ROOT_PI * b * front * latent
        step = log(target * latent / (front * resistance))
        step /= 1.0 + 2.0 * front * front + rise / resistance
        if abs(step) < 5e-8:  # the square of this step is below rounding
            latent *= 1.0 - 2.0 * front * front * step
            return front * (1.0 + step), 1.0 / (resistance + rise * step), latent
        front *= exp(step)
    return front, 1.0 / resistance, latent
