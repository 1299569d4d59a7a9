"""Parameters for the shared conservation test.

Each unit has a list of ways to set it. A tuple is a range with its unit, and anything else is
passed as it is. Under an inlet's name stand the ranges, in SI, that differ from the usual ones.
"""

THERMAL = [
    {"outlet_temperature": (5, 150, "°C")},
    {"duty": (0, 20, "kW")},
]

RANGES = {
    "SludgeFeed": [
        {"flow": (0, 30, "t/h"), "dryness": (1, 100, "%")},
        {"solids_flow": (0, 5, "t/h"), "moisture": (0, 99, "%")},
    ],
    "AirFeed": [
        {"dry_flow": (0, 50, "kg/s"), "temperature": (-40, 90, "°C")},
        {"flow": (0, 9000, "Nm3/h"), "humidity": (0, 2, "kg/kg"), "oxygen": (0, 21, "%")},
    ],
    "WaterFeed": [{"flow": (0, 9, "kg/s"), "temperature": (1, 95, "°C")}],
    "SteamFeed": [{"flow": (0, 9, "kg/s"), "pressure": (0.1, 25, "bar")}],
    "Mixer": [{}],
    "BackMixer": [{}, {"released_share": (0, 100, "%"), "specific_power": (0, 10, "kWh/t")}],
    "Splitter": [{"fraction": (0, 100, "%")}, {"branch_flow": (0, 3, "kg/s")}],
    "Heater": THERMAL,
    "Cooler": THERMAL,
    "Condenser": [{"outlet_temperature": (1, 99, "°C"), "pressure_drop": (0, 2000, "Pa")}],
    "Fan": [
        {"pressure_rise": (0, 20, "kPa"), "efficiency": (20, 100, "%")},
        {"outlet_pressure": (1, 2, "bar")},
    ],
    "ContactDryer": [
        {
            "outlet_dryness": (30, 100, "%"),
            "heat_loss": (0, 50, "kW"),
            "shaft_power": (0, 50, "kW"),
            "pressure": (0.2, 1, "bar"),
        },
        {
            "area": (1, 300, "m2"),
            "heat_transfer_coefficient": (50, 400, "W/m2/K"),
            "steam_pressure": (3, 12, "bar"),
        },
        {"area": (1, 300, "m2"), "evaporation_rate": (5, 25, "kg/m2/h")},
    ],
    "ConvectiveDryer": [
        {
            "outlet_dryness": (30, 100, "%"),
            "outlet_temperature": (20, 90, "°C"),
            "heat_loss": (0, 50, "kW"),
        }
    ],
    "PaddleDryer": [
        {
            "area": (1, 300, "m2"),
            "wall_temperature": (110, 220, "°C"),
            "speed": (3, 60, "rpm"),
            "recirculation": (0, 10, ""),
            "heat_loss": (0, 2, "kW"),
            "shaft_power": (0, 2, "kW"),
        }
    ],
}
