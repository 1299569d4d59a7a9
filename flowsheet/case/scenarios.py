"""The `[scenarios]` of a case file: named changes to the plant."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from flowsheet.case.conventions import anchored, flattened, setting_at
from flowsheet.case.faults import FileFaults
from flowsheet.case.follow_on_faults import FollowOnFaults
from flowsheet.case.outline import Place
from flowsheet.plant import Plant
from properties.errors import InputError

_FORM = 'Write [scenarios.peak], and below it changes such as "cake.flow" = "3 t/h".'


class Scenarios:
    def __init__(
        self, plant: Plant, faults: FileFaults, follow_on: FollowOnFaults, folder: Path
    ) -> None:
        self.plant, self.faults, self.follow_on, self.folder = plant, faults, follow_on, folder

    def read(self, place: Place, tables: Any) -> None:
        """Give the plant its scenarios.

        Args:
            place: Where that part stands in the file.
            tables: The value of `scenarios`.
        """
        if not isinstance(tables, dict):
            self.faults.add(place, "bad_layout", "scenarios: each needs a name.", _FORM)
            return
        after_faults = bool(self.faults)
        for name, table in tables.items():
            here = (*place, name)
            if not isinstance(table, dict):
                self.faults.add(
                    here, "bad_layout", f"scenarios: '{name}' is in no scenario.", _FORM
                )
            elif name in self.plant.units and table.keys() & self.plant.units[name].settings.keys():
                self.faults.add(here, "bad_layout", f"scenarios: '{name}' is a unit.", _FORM, name)
            else:
                with self.faults.at(here):
                    self.plant.add_scenario(name, {})
                    self._changes(here, name, table, after_faults)

    def _changes(self, place: Place, name: str, table: dict[str, Any], after_faults: bool) -> None:
        """Add a scenario's changes one at a time, so that each fault has its own line."""
        for keys, value in flattened(table):
            address, accepted = ".".join(keys), self.plant.scenarios[name]
            if self.follow_on.covers(address) or (after_faults and self._is_result(address)):
                continue  # it may be the target of a specification that was refused
            with self.faults.at((*place, *keys), address=address, code="conflict"):
                if address in accepted:
                    raise InputError(
                        f"scenarios.{name}: '{address}' is set twice.", fix="Remove one."
                    )
                value = anchored(setting_at(self.plant, address), value, self.folder)
                self.plant.add_scenario(name, {**accepted, address: value})

    def _is_result(self, address: str) -> bool:
        with suppress(InputError):
            found = self.plant.address(address)
            targets = {spec.address for spec in self.plant.specifications}
            return found.setting is None and str(found) not in targets
        return False
