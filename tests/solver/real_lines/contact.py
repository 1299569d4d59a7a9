"""Lines around a dryer with a heated wall. All values are synthetic."""

from tests.solver.real_lines.drawing import text


def _paddle_dryer(d, water, **options):
    d.add(
        "dryer",
        "PaddleDryer",
        area=text(water / d.between(11, 16), "m2"),
        steam_pressure=d.typed(3, 8, "barg"),
        speed=d.typed(6, 25, "rpm"),
        contact_coefficient=d.typed(200, 400, "W/m2/K"),
        heat_loss=d.typed(0.01, 0.03, "kW", water),
        shaft_power=d.typed(0.01, 0.04, "kW", water),
        **options,
    )


def _contact_dryer(d, water):
    """A balance-only dryer that is rated by its area."""
    d.add(
        "dryer",
        "ContactDryer",
        area=text(water / 10, "m2"),
        steam_pressure=d.typed(3, 8, "barg"),
        heat_transfer_coefficient=d.typed(120, 200, "W/m2/K"),
        heat_loss=d.typed(0.01, 0.03, "kW", water),
    )


def _balance_dryer(d, water, dryness, **options):
    d.add(
        "dryer",
        "ContactDryer",
        outlet_dryness=text(100 * dryness, "%DS"),
        heat_loss=d.typed(0.01, 0.03, "kW", water),
        shaft_power=d.typed(0.01, 0.03, "kW", water),
        **options,
    )


def _vapour_side(d, water):
    d.add("leak", "AirFeed", dry_flow=d.typed(0.02, 0.12, "kg/h", water))
    d.add("condenser", "Condenser", outlet_temperature=d.typed(35, 60, "°C"))
    d.link("leak.out -> dryer.gas", "dryer.exhaust -> condenser.inlet")
    d.pair("dryer.exhaust.dew_point", "leak.dry_flow")
    d.rule_out("dryer.exhaust.dew_point", "130 °C", "water boils at 100 °C in the dryer")


def _heat_supply(d):
    """Bought heat, a boiler, or a limited source with the boiler as its top-up."""
    if d.chance(0.4):
        return
    d.add("boiler", "Boiler", steam_pressure="12 barg", efficiency=d.typed(85, 94, "%"))
    if d.chance(0.5):
        d.link("dryer.heat -> boiler.demand")
        d.pair("boiler.fuel_heat", "cake.flow")
        return
    capacity = d.heat * d.between(0.7, 1.6)
    d.add("chp", "HeatSource", supply_temperature="220 °C", capacity=text(capacity, "kW"))
    d.link("dryer.heat -> chp.demand", "chp.top_up -> boiler.demand")
    d.pair("chp.supplied_heat", "cake.flow", "cake.flow")
    d.pair("boiler.supplied_heat", "cake.flow")
    d.rule_out("chp.supplied_heat", text(1.2 * capacity, "kW"), "it is more than the capacity")


def _solids_side(d, source="cake.out", share=0.75):
    if d.chance(share):
        d.back_mix(source, "dryer.feed", "dryer.product")
    else:
        d.link(f"{source} -> dryer.feed")


def _rated(d, window=(0.75, 0.96)):
    d.fit(["dryer.area"], "dryer.product.dryness", window)
    d.dries("dryer.product.dryness", *["dryer.area"] * 4, "cake.flow", "dryer.steam_pressure")
    d.pair("dryer.evaporation", "cake.flow")


def paddle(d, **options):
    d.cake()
    if not options and d.chance(0.3):
        options = {"sticky_contact_factor": round(d.between(0.3, 0.8), 2)}
    _paddle_dryer(d, d.water, **options)
    _vapour_side(d, d.water)
    _solids_side(d)
    _heat_supply(d)
    _rated(d)


def paddle_2d(d):
    paddle(d, model="two_dimensional")


def contact(d):
    d.cake()
    if d.chance(0.5):
        _contact_dryer(d, d.water)
        _rated(d, (0.7, 0.96))
    else:
        _balance_dryer(d, d.water, d.between(0.85, 0.95), steam_pressure="6 barg")
        d.pair("dryer.evaporation", "cake.flow")
        d.pair("dryer.product.water_flow", "dryer.outlet_dryness")
    _vapour_side(d, d.water)
    _solids_side(d, share=0.9)
    _heat_supply(d)


def heat_recovery(d):
    """The vapour preheats the cake, and a boiler gives the rest."""
    d.cake()
    _paddle_dryer(d, 0.92 * d.water)
    _vapour_side(d, d.water)
    d.add("preheater", "Heater", outlet_temperature=d.typed(50, 92, "°C"))
    d.add("recovery", "HeatRecovery", approach=d.typed(8, 25, "K"))
    d.add("boiler", "Boiler", steam_pressure="12 barg")
    d.link("cake.out -> preheater.inlet", "condenser.heat -> recovery.surplus")
    d.link("preheater.heat -> recovery.demand", "recovery.top_up -> boiler.demand")
    d.link("dryer.heat -> boiler.demand")
    _solids_side(d, "preheater.out")
    _rated(d)
    d.pair("recovery.recovered_heat", *["preheater.outlet_temperature"] * 2)
    d.pair("boiler.fuel_heat", "cake.flow")


def recompression(d):
    d.cake()
    wall = d.between(115, 130)
    _balance_dryer(
        d,
        d.water,
        d.between(0.6, 0.93),
        wall_temperature=text(wall, "°C"),
        heat_transfer_coefficient=d.typed(100, 200, "W/m2/K"),
    )
    d.add("leak", "AirFeed", dry_flow=d.typed(0.003, 0.02, "kg/h", d.water))
    d.add("preheater", "HeatExchanger", approach=d.typed(30, 60, "K"))
    pressure = 1.013 * ((wall + d.between(5, 14)) / 100) ** 3.8  # near saturation
    d.add("compressor", "VapourCompressor", outlet_pressure=text(pressure, "bar"))
    d.add("jacket", "Condenser", outlet_temperature=text(wall + 2, "°C"))
    d.add("recovery", "HeatRecovery", approach="2 K")
    d.link("cake.out -> preheater.cold", "leak.out -> dryer.gas")
    d.link("dryer.exhaust -> compressor.inlet", "compressor.out -> jacket.inlet")
    d.link("jacket.condensate -> compressor.water", "compressor.unused_water -> preheater.hot")
    d.link("dryer.heat -> recovery.demand", "jacket.heat -> recovery.surplus")
    d.link("preheater.cold_out -> dryer.feed")
    d.pair("compressor.power", "cake.flow", "compressor.outlet_pressure")
    d.pair("recovery.coverage", "compressor.outlet_pressure", "leak.dry_flow")
    d.pair("dryer.area", "cake.flow", "dryer.wall_temperature")
    d.pair("dryer.exhaust.dew_point", "leak.dry_flow")
    d.pair("preheater.cold_out.temperature", *["preheater.approach"] * 2)
    d.rule_out("dryer.exhaust.dew_point", "130 °C", "water boils at 100 °C in the dryer")
    d.rule_out(
        "preheater.cold_out.temperature",
        text(wall + 40, "°C"),
        "it is hotter than the condensate that heats it",
    )


def incinerator(d):
    """Part of the cake is dried, so that the blend burns with little or no support fuel."""
    d.cake(1000, 10_000)
    dried, blend = d.between(0.7, 0.92), d.dryness + d.between(0.03, 0.05)
    blend = max(blend, d.between(0.31, 0.42))
    share = (1 - d.dryness / blend) / (1 - d.dryness / dried)
    water = d.flow * (1 - d.dryness / blend)
    d.plant.set("sludge.organic_share", d.typed(58, 72, "%"))
    d.add("split", "Splitter", fraction=text(100 * share, "%"))
    if d.chance(0.65):
        _paddle_dryer(d, water)
        d.fit(["dryer.area"], "dryer.product.dryness", (0.6, 0.95))
        d.dries("dryer.product.dryness", *["dryer.area"] * 3)
    else:
        _balance_dryer(d, water, dried, steam_pressure="6 barg")
    _vapour_side(d, water)
    d.add("blender", "BackMixer")
    d.add(
        "furnace",
        "Incinerator",
        min_temperature="850 °C",
        excess_air=d.typed(30, 60, "%"),
        air_temperature=d.typed(250, 500, "°C"),
        steam_pressure="12 barg",
    )
    d.add("steam", "HeatRecovery")
    d.link("cake.out -> split.inlet", "split.branch -> dryer.feed", "split.rest -> blender.wet")
    d.link("dryer.product -> blender.dry", "blender.out -> furnace.feed")
    d.link("condenser.vent -> furnace.air", "furnace.heat -> steam.surplus")
    d.link("dryer.heat -> steam.demand")
    d.pair("furnace.temperature", *["split.fraction"] * 5, "furnace.air_temperature")
    d.pair("furnace.fuel_heat", "split.fraction")
    d.pair("furnace.steam_flow", "cake.flow")
    d.pair("furnace.flue_gas.dry_oxygen", "furnace.excess_air")
    d.dries("blender.out.dryness", "split.fraction")
    d.rule_out("furnace.temperature", "800 °C", "support fuel holds 850 °C")
    d.rule_out("furnace.flue_gas.dry_oxygen", "25 %", "air holds 21 %")


def _hall(d, rate, target, **options):
    """`rate` is about what a m² evaporates in a year at Greensboro, in kg."""
    site = "greensboro" if d.chance(0.65) else "sand_point"
    d.plant.set("plant.operating_hours", "8760 h")
    d.plant.set("weather.example", site)
    water = 8760 * (d.flow - d.solids / target)
    depth = round(d.between(0.3, 0.5), 2)
    area = water / (rate if site == "greensboro" else 0.4 * rate)
    size = "hall.area" if d.chance(0.6) else "hall.length"
    d.add(
        "hall",
        "SolarHall",
        width="12 m",
        target_dryness=text(100 * target, "%DS"),
        max_depth=text(depth, "m"),
        **({"area": text(area, "m2")} if size == "hall.area" else {"length": text(area / 12, "m")}),
        **options,
    )
    d.link("cake.out -> hall.feed")
    # These follow from the feed for each m² alone.
    d.alike = ("hall.peak_depth", "hall.worst_month_dryness", "hall.mean_dryness")
    d.pair("hall.peak_depth", size, size, size, "cake.flow")
    d.dries("hall.worst_month_dryness", size, size)
    d.dries("hall.mean_dryness", size, "cake.flow")
    d.rule_out("hall.peak_depth", text(1.25 * depth, "m"), "it is deeper than the greatest depth")
    return size


def hall(d):
    d.cake(100, 1500)
    control = d.random.choice(["always_on", "drying_potential", "sludge_temperature"])
    size = _hall(d, d.spread(800, 1900), d.between(0.6, 0.85), control=control)
    d.pair("hall.peak_stock", size)
    d.pair("hall.evaporation", "cake.flow")


def hall_and_dryer(d):
    d.cake(300, 3000)
    heated, target = d.chance(0.5), d.between(0.38, 0.5)
    rate = d.spread(1000, 2200) * (2 if heated else 1)
    _hall(d, rate, target, control="sludge_temperature")
    water = d.solids / (0.9 * target) - d.solids / 0.9
    _paddle_dryer(d, water)
    _vapour_side(d, water)
    d.link("hall.product -> dryer.feed", *["condenser.heat -> hall.floor"] * heated)
    d.fit(["dryer.area"], "dryer.product.dryness", (0.7, 0.96))
    d.dries("dryer.product.dryness", *["dryer.area"] * 5, "dryer.steam_pressure")
