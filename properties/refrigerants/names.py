"""From a refrigerant's name, as a data sheet writes it, to its properties.

Refrigerants whose numbers look alike are unrelated, so the nearest number is never offered.
"""

import re
from contextlib import suppress
from functools import cache

from properties.errors import InputError, nearest
from properties.refrigerants.blends import BLENDS, Blend
from properties.refrigerants.fluids import Fluid, OneFluid

# The trade sells one isomer under the bare number, and R507A as R507.
_SHORT = {
    "R1234ze": "R1234ze(E)",
    "R1233zd": "R1233zd(E)",
    "R1224yd": "R1224YDZ",
    "R507": "R507A",
}
_NUMBERED = re.compile(r"R[CE]?\d")
_BLEND = re.compile(r"R[45]\d\d[A-Z]")


def fluid_named(typed: str) -> Fluid:
    name = _known(typed)
    return Blend(name) if name in BLENDS else OneFluid(name)


def _spelt(name: str) -> str:
    """R-134a, r134A and HFC 134a are one name."""
    return re.sub(r"^(?:HC?FO|HC?FC|HC)(?=\d)", "R", re.sub(r"[\s()\-‐‑–]", "", name.upper()))


@cache
def _names() -> dict[str, str]:
    """By their spelling."""
    from CoolProp import CoolProp

    fluids = CoolProp.get_global_param_string("FluidsList").split(",")
    names = {name: name for name in (*fluids, *BLENDS)}
    for name in fluids:
        aliases = CoolProp.get_fluid_param_string(name, "aliases").split(",")
        names |= {alias.strip(): name for alias in aliases if _NUMBERED.match(alias.strip())}
    names |= {short: name for short, name in _SHORT.items() if name in fluids}
    return {_spelt(alias): name for alias, name in names.items()}


@cache
def _known(typed: str) -> str:
    from CoolProp import CoolProp

    names, spelt = _names(), _spelt(typed)
    if spelt in names:
        return names[spelt]
    with suppress(ValueError, RuntimeError):  # another alias, such as NH3; a mixture has no name
        return str(CoolProp.AbstractState("HEOS", typed).name())

    if _NUMBERED.match(spelt):  # only its last letters can have been left out
        meant = {name for s, name in names.items() if re.fullmatch(rf"{re.escape(spelt)}\D+", s)}
    else:
        words = [name for name in names.values() if not _NUMBERED.match(name)]
        meant = set(filter(None, [nearest(typed, words)]))
    asked = " or ".join(f"'{name}'" for name in sorted(meant))
    blends = ", ".join(sorted(filter(_BLEND.fullmatch, set(names.values()))))
    raise InputError(
        f"the refrigerant '{typed}' is not covered. Covered are those that CoolProp knows as one "
        f"fluid, and the blends {blends}.",
        fix=f"Did you mean {asked}?"
        if meant
        else "Give 'carnot_fraction' in its place, from the vendor's COP.",
        code="bad_value",
    )
