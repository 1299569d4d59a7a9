"""The units that pass, lift or serve heat."""

DEMAND, SURPLUS = {"flow": (-2e6, 1e5)}, {"flow": (-1e5, 2e6)}

HOT, COLD = {"temperature": (330, 500)}, {"temperature": (275, 360)}
LIFT = {
    "demand": {**DEMAND, "temperature": (310, 350)},
    "surplus": {**SURPLUS, "temperature": (280, 330)},
}

RANGES = {
    "HeatExchanger": [
        {"ua": (0, 50, "kW/K"), "hot": HOT, "cold": COLD},
        {"ua": (0, 50, "kW/K"), "arrangement": "co_current"},
        {"effectiveness": (0, 100, "%"), "hot": HOT, "cold": COLD},
        {"approach": (0, 40, "K"), "hot": HOT, "cold": COLD},
    ],
    "HeatPump": [
        {"refrigerant": "R1234ze(E)", "superheat": (0, 10, "K"), "subcooling": (0, 9, "K"), **LIFT},
        {"refrigerant": "Ammonia", "drive_efficiency": (80, 100, "%"), **LIFT},
        {"carnot_fraction": (30, 100, "%"), "capacity": (0, 3000, "kW"), **LIFT},
    ],
    "Pump": [{"pressure_rise": (0, 40, "bar"), "efficiency": (20, 100, "%")}],
    "Scrubber": [{"pressure_drop": (0, 2000, "Pa")}, {"outlet_temperature": (5, 90, "°C")}],
    "VapourCompressor": [
        {"pressure_ratio": (1, 4, ""), "drive_efficiency": (80, 100, "%")},
        {"outlet_pressure": (1, 5, "bar"), "isentropic_efficiency": (50, 100, "%")},
    ],
    "ElectricBoiler": [{"efficiency": (50, 100, "%"), "demand": DEMAND}],
    "HeatRecovery": [{"approach": (0, 30, "K"), "demand": DEMAND, "surplus": SURPLUS}],
    "HeatRejection": [
        {"power_share": (0, 10, "%"), "surplus": SURPLUS, "state": {"connected": {"surplus"}}}
    ],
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
