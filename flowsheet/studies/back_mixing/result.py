"""The answer of the back-mixing study."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from flowsheet.plant import Plant
from flowsheet.studies.common.study import KeyFigure, Study
from flowsheet.table import System, Table


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class BackMixing(Study):
    """`schemes` has a row for each scheme, and `recycle_map` one for each dryness of the cake.

    `plants` holds each scheme as a plant of its own, to solve, change or save.
    """

    study = "backmix"
    main_table = "schemes"
    solves_are = "cases"

    schemes: Table
    recycle_map: Table
    plants: Mapping[str, Plant]
    cake: str  # the address that the map changes
    dryers: tuple[str, ...]
    replaced: tuple[str, ...]  # the units of the line's own recycle
    terms: Mapping[str, KeyFigure]

    @property
    def tables(self) -> Mapping[str, Table]:
        return {"schemes": self.schemes, "recycle_map": self.recycle_map}

    @property
    def key_figures(self) -> Mapping[str, KeyFigure]:
        return self.terms

    def _details(self, system: System) -> dict[str, Any]:
        line = {"cake": self.cake, "dryers": list(self.dryers), "replaced": list(self.replaced)}
        return {**line, **super()._details(system)}
