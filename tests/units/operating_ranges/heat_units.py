"""The units that pass, lift or serve heat."""

DEMAND, SURPLUS = {"flow": (-2e6, 1e5)}, {"flow": (-1e5, 2e6)}

RANGES = {
    "HeatRecovery": [{"approach": (0, 30, "K"), "demand": DEMAND, "surplus": SURPLUS}],
    "HeatSource": [
        {"supply_temperature": (40, 200, "°C"), "demand": DEMAND},
        {
            "supply_temperature": (90, 200, "°C"),
            "return_temperature": (30, 90, "°C"),
            "capacity": (0, 3000, "kW"),
            "demand": DEMAND,
        },
    ],
}
