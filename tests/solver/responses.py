"""A unit whose response is any function, so that a search meets shapes with known answers."""

from properties import Sludge, dimensions
from tests.plants import cake, wired
from units import Inlet, Outlet, Output, Parameter, Unit


def responding(response, **words):
    """A plant whose 'unit.reading' is `response(unit.size)`, both in m², specified so."""

    class Responder(Unit):
        """Passes its sludge on."""

        inlet = Inlet(Sludge)
        out = Outlet(Sludge)
        size = Parameter(dimensions.AREA, "What is varied", at_least=0)
        reading = Output(dimensions.AREA, "What responds")

        def run(self, state):
            return {"out": state.inlet, "reading": response(state.size)}

    plant = wired([cake(), Responder("unit")], "cake.out -> unit.inlet")
    for key in {"to", "at_least", "at_most"} & words.keys():
        words[key] = f"{words[key]} m2"
    if "between" in words:
        words["between"] = [f"{end} m2" for end in words["between"]]
    plant.specify("unit.reading", vary="unit.size", **words)
    return plant
