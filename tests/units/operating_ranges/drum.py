"""The drum in both directions, with a heated and an unheated wall."""

_SIZE = {"diameter": (0.5, 3, "m"), "length": (1, 20, "m"), "speed": (2, 30, "rpm")}
_FEED = {"held": (-1e5, 1e5)}

RANGES = {
    "DrumDryer": [
        {**_SIZE, "pressure_drop": (0, 2000, "Pa"), "gas": {"temperature": (280, 1100)}},
        {**_SIZE, "steam_pressure": (1, 10, "bar"), "heat_loss": (0, 50, "kW"), "feed": _FEED},
        {**_SIZE, "direction": "counter_current", "heat_loss": (0, 1, "kW"), "feed": _FEED},
        {
            **_SIZE,
            "direction": "counter_current",
            "wall_temperature": (60, 200, "degC"),
            "shaft_power": (0, 5, "kW"),
        },
    ],
}
