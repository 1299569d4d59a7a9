"""The paddle dryer's other ways to be set."""

RANGES = {
    "PaddleDryer": [
        {
            "area": (1, 300, "m2"),
            "steam_pressure": (2, 12, "bar"),
            "pressure": (0.1, 0.9, "bar"),
            "speed": (3, 60, "rpm"),
            "holdup": (20, 2000, "kg"),
            "shaft_power_per_area": (0, 500, "W/m2"),
            "sticky_contact_factor": (0.2, 1, ""),
            "sticky_power_factor": (1, 5, ""),
            "feed": {"held": (-2e5, 2e5), "temperature": (275, 400)},
        }
    ],
}
