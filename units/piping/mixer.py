"""Merging streams."""

from functools import reduce
from operator import add
from typing import Any

from units.framework.common_parameters import MATERIAL
from units.framework.ports import Inlet, Outlet
from units.framework.unit import State, Unit


class Mixer(Unit, piping=True, mixes=True, symbol="mixer"):
    """Merges any number of streams of one kind, at the lowest pressure that carries a flow."""

    inlet = Inlet(MATERIAL, many=True)
    out = Outlet(MATERIAL)

    def run(self, state: State) -> dict[str, Any]:
        return {"out": reduce(add, state.inlet)}
