"""The rows of the validation page that are known to miss, by section. Nothing generates this list.

Adding a row accepts that the product has become worse, so say why in the commit.
"""

KNOWN_MISSES = {
    "Real plants": (
        "[Araçatuba, solar hall](../tests/cases/plants/aracatuba.toml): floor",
        "[Šilutė, belt](../tests/cases/plants/silute.toml): electricity",
        "[Nova Gorica, belt](../tests/cases/plants/nova_gorica.toml): electricity",
    ),
    "The library's lines: heat and electricity": (
        "`heat_pump_belt`: electricity, beside a measurement",
        "`solar_hall`: electricity",
        "`steam_paddle`: heat",
        "`two_stage`: heat",
    ),
    "Back-mixed sludge in a fixed bed": (
        "Gain in final surface with 70 %; within a tenth",
        "Gain in mass transfer with 70 %; within a tenth",
    ),
    "Digester: the steady state of the benchmark BSM2": (
        "Methane for each kg destroyed",
        "NH₄-N in the digestate",
        "Methane, given its destruction",
    ),
    "Paddle dryer, Markov model: Chen et al. (2016)": ("Recirculation: 2, 5",),
    "Combustion, and the fired examples": (
        "`examples/direct_fired_drum.toml`: fuel (LHV) for each t of water",
    ),
    "Heat pumps and vapour recompression": (
        "Water for each kWh of electricity, `heat_pump_belt` against measured dryers",
    ),
    "Solar hall: Krawczyk, and yields in Germany": (
        "80 t at 80 % water on 540 m², after 17 days: physical model, Greensboro",
        "80 t at 80 % water on 540 m², after 17 days: physical model, Sand Point",
        "80 t at 80 % water on 540 m², after 17 days: krawczyk model, Greensboro",
        "80 t at 80 % water on 540 m², after 17 days: krawczyk model, Sand Point",
        "Humidity gained against drying potential P; ours physical, Greensboro, wet bed",
        "Water is unbound down to; ours is where the assumed isotherm reaches 1",
        "Yearly yield in Germany; ours Aachen, at the default threshold of 0.0005",
        "Electricity in Germany; ours Aachen, at the default threshold of 0.0005",
        "Yearly yield in Germany; ours Aachen, at Krawczyk's threshold of 0.0015",
    ),
    "Single extrudate: Léonard et al.": ("Drying curve, 0.5 to 4.5 kg/kg",),
    "Paddle dryer, two-dimensional model: Liu et al. (2023)": (
        "Speed, high feed: 10, 19, 28 rpm",
        "Its drying rate at the inlet, at its highest and at the outlet",
        "Phase of its highest rate",
    ),
    "Agitated drum: Poós, Örvös and Horváth": (
        "Run 2: paste turns to granules, taken as 65 % water",
        "Run 3: paste turns to granules, taken as 65 % water",
        "Run 4: paste turns to granules, taken as 65 % water",
        "Run 7: paste turns to granules, taken as 65 % water",
        "Run 8: paste turns to granules, taken as 65 % water",
        "Runs that end below the critical moisture",
        "Run 9 lies wholly in the falling-rate period",
        "Sludge over wall temperature, in °C",
        "Runs inside the paper's own limits of wall over gas temperature",
        "Loading from the charge's mass, over that of Table 1",
    ),
}
