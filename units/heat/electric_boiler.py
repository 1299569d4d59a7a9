"""Heat from electricity, as a top-up or where there is no fuel."""

from collections.abc import Iterator
from typing import Any

from properties.streams import Heat
from units.framework.common_parameters import share
from units.framework.declarations import Plausible
from units.framework.equipment import Equipment
from units.framework.footprints import HEAT_STATION
from units.framework.notice import Notice
from units.framework.ports import Inlet
from units.framework.unit import State, Unit
from units.heat.matching import refuse_wrong_sign

_EQUIPMENT = Equipment(
    service="Electric boiler",
    letter="B",
    size="duty",
    duty=("demand.highest_temperature", "power"),
    basis="Heat delivered.",
    has_motor=False,
    footprint=HEAT_STATION,
)


class ElectricBoiler(Unit, symbol="heat_source", equipment=_EQUIPMENT):
    """Serves its demands at any temperature. What it draws counts as electricity, not as heat."""

    demand = Inlet(Heat, "The demands that it serves", many=True, demands=True)

    efficiency = share(
        "Heat delivered over electricity",
        at_least=0.1,
        default="99 %",
        source="the Danish Energy Agency's catalogue",
        plausible=Plausible(
            "95 %", None, "judgement: a small one loses more through its shell", "its data sheet"
        ),
    )

    def run(self, state: State) -> dict[str, Any]:
        demand = Heat.combined(state.demand)
        power = demand.duty / state.efficiency
        return {"duty": demand.duty, "power": power, "heat_loss": power + demand.enthalpy_flow}

    def review(self, state: State) -> Iterator[Notice]:
        refuse_wrong_sign("demand", state.demand, demand=True)
        yield from ()
