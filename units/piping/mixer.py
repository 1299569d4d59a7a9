"""Merging streams."""

from typing import Any

from units.framework.common_parameters import MATERIAL
from units.framework.ports import Inlet, Outlet
from units.framework.unit import State, Unit


class Mixer(Unit, piping=True, mixes=True, symbol="mixer"):
    """Merges any number of streams of one kind, at the lowest pressure that carries a flow."""

    inlet = Inlet(MATERIAL, many=True)
    out = Outlet(MATERIAL)

    def run(self, state: State) -> dict[str, Any]:
        out, *others = state.inlet
        for stream in others:
            out = out + stream
        return {"out": out}
