"""The belt dryer's ways to be set."""

RANGES = {
    "BeltDryer": [
        {
            "area": (1, 300, "m2"),
            "loading": (5, 100, "kg/m2"),
            "heat_loss": (0, 20, "kW"),
            "drive_power": (0, 10, "kW"),
            "feed": {"held": (-2e5, 2e5), "temperature": (275, 400)},
        },
        {
            "length": (1, 60, "m"),
            "belt_speed": (0.001, 0.05, "m/s"),
            "air_direction": "up",
            "belt_pressure_drop": (0, 500, "Pa"),
        },
    ],
}
