RANGES = {
    "ComponentSplitter": [{"solids_fraction": (0, 100, "%"), "water_fraction": (0, 100, "%")}],
    "Screen": [
        {
            "fines_fraction": (0, 60, "%"),
            "oversize_fraction": (0, 40, "%"),
            "crusher_specific_power": (0, 20, "kWh/t"),
        }
    ],
    "Dewatering": [{"cake_dryness": (10, 45, "%"), "solids_capture": (0, 100, "%")}],
}
