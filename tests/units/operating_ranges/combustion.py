"""Parameters for the shared conservation test; see balance_units.py."""

DEMAND = {"flow": (-2e6, 2e5)}

RANGES = {
    "Boiler": [
        {
            "steam_pressure": (1, 25, "bar"),
            "efficiency": (70, 105, "%"),
            "condensate_return": (0, 100, "%"),
            "return_temperature": (20, 95, "°C"),
            "demand": DEMAND,
        },
        {
            "medium": "hot_water",
            "fuel": "biogas",
            "methane_share": (40, 100, "%"),
            "supply_temperature": (60, 180, "°C"),
            "flue_temperature": (30, 250, "°C"),
            "demand": DEMAND,
        },
        {"medium": "thermal_oil", "fuel": "fuel_oil", "supply_temperature": (150, 340, "°C")},
    ],
    "Burner": [
        {"outlet_temperature": (50, 1000, "°C"), "excess_air": (0, 100, "%")},
        {"firing_rate": (0, 5, "MW"), "fuel": "fuel_oil", "pressure_drop": (0, 900, "Pa")},
        {"outlet_temperature": (50, 900, "°C"), "oxygen_from": "inlet", "fuel": "biogas"},
    ],
    "Incinerator": [
        {"excess_air": (10, 100, "%"), "shell_loss": (0, 10, "%")},
        {"air_temperature": (20, 650, "°C"), "fuel": "fuel_oil", "steam_pressure": (2, 20, "bar")},
    ],
}
