"""Seeded, synthetic briefs, and what must hold of each one's design."""

import random
from math import isfinite

from flowsheet.lines import Brief
from flowsheet.lines.common.cases import cases_of, value_in
from flowsheet.studies import design

# Made up, each after a kind of climate: latitude, °C, % and kWh/m² by month.
CLIMATES = {
    "cold": (
        63,
        "-9 -8 -4 2 8 14 17 14 9 3 -2 -6",
        "88 86 80 72 64 66 71 77 83 88 90 90",
        "5 20 60 110 155 165 160 115 62 25 7 2",
    ),
    "temperate": (
        51,
        "2 3 6 10 14 17 19 18 15 10 6 3",
        "85 81 76 69 69 70 69 71 77 82 86 87",
        "21 38 78 122 152 162 160 132 92 54 25 16",
    ),
    "mediterranean": (
        39,
        "10 11 13 15 19 23 26 26 23 19 14 11",
        "72 70 68 66 65 62 60 63 67 72 73 74",
        "68 88 135 168 205 222 230 198 150 108 72 60",
    ),
    "arid": (
        -25,
        "30 29 27 22 17 13 13 15 20 24 27 29",
        "30 34 32 36 46 54 48 37 28 25 26 28",
        "235 200 205 168 140 120 135 165 190 220 225 238",
    ),
    "tropical": (
        3,
        "27 27 28 28 28 28 27 27 27 27 27 26",
        "84 82 83 85 84 83 83 83 84 85 87 87",
        "142 146 155 145 138 132 136 136 134 136 122 122",
    ),
}

PRICES = {
    "fuel_price_hhv": "60 EUR/MWh",
    "electricity_price": "0.20 EUR/kWh",
    "waste_heat_price": "10 EUR/MWh",
    "disposal_price": "60 EUR/t",
    "electricity_emission_factor": "350 g CO2/kWh",
    "waste_heat_emission_factor": "0 g CO2/kWh",
}


def weather(climate):
    latitude, temperature, humidity, sun = CLIMATES[climate]
    return {
        "latitude": latitude,
        "monthly_temperature": f"{temperature} °C",
        "monthly_humidity": f"{humidity} %",
        "monthly_irradiation": f"{sun} kWh/m2",
    }


def seeded_brief(seed):
    draw = random.Random(seed)
    solids = round(200 * 250 ** draw.random())
    cake, product = draw.randint(15, 35), draw.choice([draw.randint(40, 92), 90, 92])
    ends = cake - draw.randint(1, 4), min(cake + draw.randint(1, 4), product - 2)
    climate, fuel = draw.choice(list(CLIMATES)), draw.choice(["natural_gas"] * 3 + ["none"])
    water = solids * (100 / ends[0] - 100 / product)  # t a year
    tables = {
        "cake": {
            "solids_flow": f"{solids} tDS/a",
            "dryness": f"{cake} %DS",
            "dryness_range": [f"{end} %DS" for end in ends],
            "temperature": f"{draw.randint(8, 30)} °C",
        },
        "product": {"dryness": f"{product} %DS"},
        "site": {"fuel": fuel},
        "plant": {"operating_hours": f"{draw.choice([4000, 6000, 7500, 8000])} h"},
        "weather": weather(climate),
        "economics": PRICES,
    }
    if draw.random() < 0.6:
        tables["site"]["land"] = f"{max(300, round(water * 10 ** draw.uniform(-1.5, 0.5)))} m2"
    if draw.random() < 0.5:
        supply = draw.choice([45, 60, 75, 90, 90, 120, 200])
        capacity = max(1, round(water / 7500 * 850 * 10 ** draw.uniform(-0.8, 0.4)))
        tables["waste_heat"] = {
            "capacity": f"{capacity} kW",
            "supply_temperature": f"{supply} °C",
            "return_temperature": f"{supply - draw.choice([10, 20])} °C",
        }
    return Brief(f"{seed}: {solids} tDS/a, {cake} to {product} %DS, {climate}", **tables)


def untrue_verdicts(brief, found):
    """Each option that breaks a limit, or is ruled out by one that the brief does not set."""
    waste, is_fuelless = brief.waste_heat, brief.fuel is None
    may_rule_out = {
        "land": isfinite(brief.land),
        "fuel": is_fuelless,
        "heat_capacity": is_fuelless and waste,
        "heat_temperature": is_fuelless and waste,
        "product": brief.product_dryness < 0.75,  # too wet to back-mix past 65 %DS
        "climate": brief.product_dryness > 0.85,
    }
    for option in found.options:
        if not option.works:
            if not may_rule_out.get(option.code):
                yield f"{option.name} is ruled out [{option.code}]: {option.reason}"
            continue
        result = option.result
        year = result.si("cake.solids_flow") * result.si("plant.operating_hours")
        if abs(year / (brief.solids_flow * brief.operating_time) - 1) > 1e-9:
            yield f"{option.name} treats another amount"
        if result.si("plant.footprint") > brief.land:
            yield f"{option.name} takes too much land"
        for case, state in cases_of(result).items():
            if (
                value_in(state, "plant.product_dryness") < brief.product_dryness - 1e-3
                or value_in(state, "plant.waste_heat") > (waste.capacity * 1.00001 if waste else 0)
                or value_in(state, "plant.bought_heat")
                > 1e-5 * value_in(state, "plant.energy_input")
                or (is_fuelless and value_in(state, "plant.fuel_lhv") > 0)
            ):
                yield f"{option.name} breaks a limit in '{case}'"


def tried(seed, bands=False):
    brief = seeded_brief(seed)
    found = design(brief, bands=bands, workers=1, progress=False)
    return brief, found, list(untrue_verdicts(brief, found))
