"""Money and CO₂ from the user's `[economics]`. A figure that lacks a key is NaN, never zero."""

from math import expm1, log1p, nan

from flowsheet.analysis import consumption as use
from flowsheet.analysis.capital import equipment_capital, has_quotes
from flowsheet.analysis.state import PlantState
from units.framework.economics_section import YEAR


def annuity(capital: float, interest: float, life: float) -> float:
    """The equal payments at each year's end that repay the capital with its interest."""
    years = life / YEAR
    if not interest:
        return capital / years
    return capital * interest / -expm1(-years * log1p(interest))


class Costs:
    """Rates are for each second of running. `missing` gathers the keys that were found lacking."""

    def __init__(self, plant: PlantState) -> None:
        self.plant = plant
        self.given: dict[str, float | None] = plant.sections["economics"].in_effect()
        self.missing: list[str] = []
        self._capital: float | None = None

    def _lacking(self, *addresses: str) -> float:
        wanted = " or ".join(addresses)
        if wanted not in self.missing:
            self.missing.append(wanted)
        return nan

    def _key(self, key: str) -> float:
        value = self.given[key]
        return self._lacking(f"economics.{key}") if value is None else value

    def _at(self, key: str, amount: float) -> float:
        """What the plant does not use needs no price."""
        return amount * self._key(key) if amount else 0.0

    def annual(self, rate: float) -> float:
        running: float | None = self.plant.sections["plant"].site().operating_time
        return rate * (running or self._lacking("plant.operating_hours"))

    def fuel_cost(self) -> float:
        cost = 0.0
        for fire in use.bought_fires(self.plant):
            if fire.fuel.name == "biogas" and self.given["biogas_price"] is not None:
                cost += self._at("biogas_price", fire.lower_heat)
            elif self.given["fuel_price_hhv"] is not None:
                cost += self._at("fuel_price_hhv", fire.higher_heat)
            elif self.given["fuel_price_lhv"] is not None:
                cost += self._at("fuel_price_lhv", fire.lower_heat)
            else:
                cost += self._lacking("economics.fuel_price_lhv", "economics.fuel_price_hhv")
        return cost

    def heat_cost(self) -> float:
        bought = self._at("heat_price", use.bought_heat(self.plant))
        return bought + self._at("waste_heat_price", use.waste_heat(self.plant))

    def electricity_cost(self) -> float:
        return self._at("electricity_price", use.bought_electricity(self.plant))

    def energy_cost(self) -> float:
        return self.fuel_cost() + self.heat_cost() + self.electricity_cost()

    def disposal_cost(self) -> float:
        return self._at("disposal_price", use.product_flow(self.plant))

    def polymer_cost(self) -> float:
        return self._at("polymer_price", use.polymer(self.plant))

    def operating_cost(self) -> float:
        return self.energy_cost() + self.disposal_cost() + self.polymer_cost()

    def revenue(self) -> float:
        price = "electricity_export_price"
        if self.given[price] is None and self.given["electricity_price"] is not None:
            price = "electricity_price"
        heat = self._at("heat_export_price", use.exported_heat(self.plant))
        return self._at(price, use.exported_electricity(self.plant)) + heat

    def net_cost(self) -> float:
        return self.operating_cost() - self.revenue()

    def avoided_carbon_dioxide(self) -> float:
        plant = self.plant
        heat = self._at("heat_export_emission_factor", use.exported_heat(plant))
        return self._at("electricity_emission_factor", use.exported_electricity(plant)) + heat

    def carbon_dioxide(self) -> float:
        plant = self.plant
        return (
            use.fossil_carbon_dioxide(plant)
            + self._at("heat_emission_factor", use.bought_heat(plant))
            + self._at("waste_heat_emission_factor", use.waste_heat(plant))
            + self._at("electricity_emission_factor", use.bought_electricity(plant))
        )

    def equipment_capital(self) -> float:
        if has_quotes(self.plant):
            return equipment_capital(self.plant)
        return self._lacking("a price under [equipment]")

    def capital(self) -> float:
        if not has_quotes(self.plant):
            return self._key("capital")
        if self._capital is None:
            self._capital = equipment_capital(self.plant) + (self.given["capital"] or 0.0)
        return self._capital

    def annual_capital_cost(self) -> float:
        return annuity(self.capital(), self._key("interest"), self._key("life"))

    def _annual_outlay(self) -> float:
        running = self.annual(self.net_cost())
        upkeep = self.capital() * self._key("maintenance")
        return running + upkeep + (self.given["other_annual_cost"] or 0.0)

    def annualised_cost(self) -> float:
        return self._annual_outlay() + self.annual_capital_cost()

    def annualised_rate(self) -> float:
        return self.annualised_cost() / self.annual(1.0)

    def annual_saving(self) -> float:
        without = self.given["cost_without_plant"]
        if self.given["cake_disposal_price"] is not None:
            without = self.annual(self._at("cake_disposal_price", use.cake(self.plant)))
        elif without is None:
            without = self._lacking("economics.cost_without_plant", "economics.cake_disposal_price")
        return without - self._annual_outlay()

    def payback(self) -> float:
        """In s. A plant that saves nothing never pays back."""
        saving = self.annual_saving()
        return self.capital() / saving * YEAR if saving > 0 else nan
