"""The paddle dryer's two-dimensional model, stirred and unstirred."""

_BOTH = {
    "model": "two_dimensional",
    "area": (1, 300, "m2"),
    "speed": (3, 30, "rpm"),
    "layers": 8,
    "shaft_power_per_area": (0, 500, "W/m2"),
    "feed": {"held": (-2e5, 2e5), "temperature": (275, 400)},
}

RANGES = {
    "PaddleDryer": [
        {**_BOTH, "steam_pressure": (2, 12, "bar"), "pressure": (0.1, 0.9, "bar")},
        {
            **_BOTH,
            "wall_temperature": (110, 220, "°C"),
            "holdup": (20, 2000, "kg"),
            "mixing": False,
        },
    ],
}
