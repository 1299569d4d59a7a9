"""Lines around a dryer that gas heats. All values are synthetic."""

from math import sqrt

from tests.solver.real_lines.drawing import text


def _exhaust_target(d, dryer, hottest, source, *varied):
    address = f"{dryer}.exhaust.temperature"
    d.pair(address, *varied)
    why = "it is hotter than any source"
    d.rule_out(address, text(hottest + 100, "°C"), why, unless_varied=(source,))


def _fired_gas(d, hot, cooled_to):
    """A burner ahead of the dryer, with or without recirculated exhaust. Returns the gas flow."""
    gas = 3600 * 1.08 * d.heat / (1.12 * (hot - cooled_to))
    recirculates = d.chance(0.55)
    oxygen = "air" if recirculates or d.chance(0.5) else "inlet"
    own_air = 0 if oxygen == "inlet" else 1.8 * d.heat
    d.add("burner", "Burner", outlet_temperature=text(hot, "°C"), oxygen_from=oxygen)
    if recirculates:
        leak = gas * d.between(0.02, 0.08)
        back = gas - own_air - leak
        d.add("air", "AirFeed", dry_flow=text(leak, "kg/h"))
        d.add("duct", "Mixer")
        d.add("condenser", "Condenser", outlet_temperature=d.typed(35, 55, "°C"))
        d.add("fan", "Fan", outlet_pressure="101325 Pa")
        if d.chance(0.6):
            d.add("purge", "Splitter", branch_flow=text(back, "kg/h"))
            flow = "purge.branch_flow"
        else:
            d.add("purge", "Splitter", fraction=text(100 * back / gas, "%"))
            flow = "purge.fraction"
        d.chain("air.out", "duct", "burner", "dryer.gas")
        d.link("dryer.exhaust -> condenser.inlet", "purge.branch -> duct.inlet")
        d.chain("condenser.vent", "fan", "purge.inlet")
        d.pair("dryer.exhaust.dry_oxygen", "air.dry_flow")
        d.rule_out("dryer.exhaust.dry_oxygen", "25 %", "air holds 21 %")
    else:
        d.add("air", "AirFeed", dry_flow=text(gas - own_air, "kg/h"))
        d.chain("air.out", "burner", "dryer.gas")
        flow = "air.dry_flow"
    source = "burner.outlet_temperature"
    _exhaust_target(d, "dryer", hot, source, flow, flow, flow, source)
    d.pair("burner.fuel_heat", "cake.flow")
    return gas


def _drum(d, direction):
    d.cake()
    d.add(
        "dryer",
        "DrumDryer",
        length=d.typed(8, 14, "m"),
        speed=d.typed(6, 15, "rpm"),
        direction=direction,
        heat_loss=d.typed(0.02, 0.04, "kW", d.heat),
        shaft_power=d.typed(0.005, 0.015, "kW", d.heat),
        pressure_drop=d.typed(300, 2500, "Pa"),
    )
    gas = _fired_gas(d, d.between(300, 550), d.between(90, 130))
    d.plant.set("dryer.diameter", text(sqrt(gas / 3600 / d.between(0.5, 0.9)), "m"))
    if d.chance(0.7):
        d.back_mix("cake.out", "dryer.feed", "dryer.product")
    else:
        d.link("cake.out -> dryer.feed")
    d.fit(["dryer.length"], "dryer.product.dryness", (0.7, 0.96))
    d.dries("dryer.product.dryness", *["dryer.length"] * 4, "cake.flow")


def drum_co(d):
    _drum(d, "co_current")


def drum_counter(d):
    _drum(d, "counter_current")


def _limited_heat(d, coils):
    capacity = d.heat * d.between(0.9, 1.9)
    limits = {"return_temperature": "75 °C"} if d.chance(0.5) else {}
    d.add("chp", "HeatSource", supply_temperature="95 °C", capacity=text(capacity, "kW"), **limits)
    d.add("boiler", "Boiler", medium="hot_water", supply_temperature="120 °C")
    d.link(*(f"{coil}.heat -> chp.demand" for coil in coils), "chp.top_up -> boiler.demand")
    d.pair("chp.supplied_heat", "fresh.dry_flow", "fresh.dry_flow", "cake.flow")
    d.pair("boiler.supplied_heat", "cake.flow")
    d.rule_out("chp.supplied_heat", text(1.2 * capacity, "kW"), "it is more than the capacity")


def _air_loop(d, n, dryer, hot, gas, fresh):
    """Mixer, fan, coil, dryer and return. Returns the parameter that sets the recirculation."""
    d.add(f"mix{n}", "Mixer")
    d.add(f"fan{n}", "Fan", outlet_pressure=f"{102_000 + 100 * n} Pa")
    d.add(f"coil{n}", "Heater", outlet_temperature=text(hot, "°C"), pressure_drop="150 Pa")
    if by_flow := d.chance(0.5):
        d.add(f"return{n}", "Splitter", branch_flow=text(gas - fresh, "kg/h"))
    else:
        d.add(f"return{n}", "Splitter", fraction=text(100 * (1 - fresh / gas), "%"))
    d.chain(f"mix{n}.out", f"fan{n}", f"coil{n}", f"{dryer}.gas")
    d.link(f"{dryer}.exhaust -> return{n}.inlet", f"return{n}.branch -> mix{n}.inlet")
    return f"return{n}.{'branch_flow' if by_flow else 'fraction'}"


def convective(d):
    """A balance-only dryer: direct-fired, or in a loop of air on limited heat."""
    d.cake()
    fired, dryness = d.chance(0.5), d.between(0.85, 0.94)
    d.add(
        "dryer",
        "ConvectiveDryer",
        outlet_dryness=text(100 * dryness, "%DS"),
        outlet_temperature=d.typed(70, 85, "°C") if fired else d.typed(47, 55, "°C"),
        heat_loss=d.typed(0.01, 0.04, "kW", d.heat),
        pressure_drop=d.typed(200, 1500, "Pa") if fired else "300 Pa",
    )
    if fired:
        _fired_gas(d, d.between(300, 550), d.between(100, 140))
    else:
        hot, fresh = d.between(75, 88), d.water * d.between(18, 35)
        d.add("fresh", "AirFeed", dry_flow=text(fresh, "kg/h"))
        back = _air_loop(d, 1, "dryer", hot, 3600 * d.heat / d.between(12, 22), fresh)
        d.link("fresh.out -> mix1.inlet")
        _exhaust_target(d, "dryer", hot, "coil1.outlet_temperature", back, back)
        d.pair("dryer.exhaust.relative_humidity", "fresh.dry_flow")
        _limited_heat(d, ["coil1"])
    if d.chance(0.7):
        d.back_mix("cake.out", "dryer.feed", "dryer.product")
        why = "the mix would be drier than the product"
        d.rule_out("mixer.out.dryness", text(100 * dryness + 2, "%DS"), why)
    else:
        d.link("cake.out -> dryer.feed")


def _belt_zone(d, name, area, loading, heat):
    d.add(
        name,
        "BeltDryer",
        area=text(area, "m2"),
        solids_loading=loading,
        air_direction=d.random.choice(["down", "up"]),
        belt_pressure_drop="100 Pa",
        heat_loss=d.typed(0.015, 0.03, "kW", heat),
        drive_power=d.typed(0.003, 0.01, "kW", heat),
    )


def _belt(d, count):
    """Air passes the zones against the sludge, and recirculates in each."""
    d.cake(300, 6000)
    zones = range(1, count + 1)
    area, loading = d.water / d.between(8, 11) / count, d.typed(5, 9, "kg/m2")
    fresh = d.water * d.between(16, 30)
    d.add("fresh", "AirFeed", dry_flow=text(fresh, "kg/h"))
    for n in zones:
        hot, gas = d.between(72, 88), 3600 * area * d.between(0.8, 1.3)
        _belt_zone(d, f"zone{n}", area, loading, d.heat / count)
        back = _air_loop(d, n, f"zone{n}", hot, gas, fresh)
        if n == 1:
            d.pair("zone1.air_velocity", back)
            _exhaust_target(d, "zone1", hot, "coil1.outlet_temperature", back)
        else:
            d.link(f"zone{n - 1}.product -> zone{n}.feed", f"return{n}.rest -> mix{n - 1}.inlet")
    d.link(f"fresh.out -> mix{count}.inlet")
    last = f"zone{count}"
    if d.chance(0.35):
        d.back_mix("cake.out", "zone1.feed", f"{last}.product", (d.dryness + 0.02, 0.38))
    else:
        d.link("cake.out -> zone1.feed")
    if d.chance(0.7):
        _limited_heat(d, [f"coil{n}" for n in zones])
    d.fit([f"zone{n}.area" for n in zones], f"{last}.product.dryness", (0.7, 0.95))
    varied = [f"{last}.area"] * 3 + ["cake.flow"] * 2 + [f"coil{count}.outlet_temperature"]
    d.dries(f"{last}.product.dryness", *varied)
    d.pair("zone1.exhaust.relative_humidity", "fresh.dry_flow")
    if count > 1:
        d.dries("zone1.product.dryness", "zone1.area")


def belt_1(d):
    _belt(d, 1)


def belt_2(d):
    _belt(d, 2)


def belt_3(d):
    _belt(d, 3)


def heat_pump_belt(d):
    d.cake(300, 3000)
    hot, area = d.between(62, 75), d.water / d.between(6, 8)
    gas, bypass = 3600 * area * d.between(0.8, 1.2), d.between(0.4, 0.65)
    purge = d.between(0.01, 0.025)
    _belt_zone(d, "belt", area, d.typed(5, 9, "kg/m2"), d.heat)
    d.add("leak", "AirFeed", dry_flow=text(gas * (1 - bypass) * purge, "kg/h"))
    d.add("mix", "Mixer")
    d.add("fan", "Fan", outlet_pressure="102100 Pa")
    d.add("coil", "Heater", outlet_temperature=text(hot, "°C"), pressure_drop="150 Pa")
    d.add("bypass", "Splitter", fraction=text(100 * bypass, "%"))
    d.add("chiller", "Condenser", outlet_temperature=d.typed(22, 32, "°C"), pressure_drop="150 Pa")
    d.add("purge", "Splitter", fraction=text(100 * purge, "%"))
    cycle = {"carnot_fraction": d.typed(40, 55, "%")}
    if d.chance(0.4):
        cycle = {"refrigerant": d.random.choice(["R1234ze(E)", "R134a"]), "superheat": "5 K"}
    capacity = d.heat * d.between(1.2, 3)
    d.add("pump", "HeatPump", capacity=text(capacity, "kW"), **cycle)
    d.link("cake.out -> belt.feed", "belt.exhaust -> bypass.inlet", "bypass.branch -> mix.inlet")
    d.chain("leak.out", "mix", "fan", "coil", "belt.gas")
    d.link("chiller.vent -> purge.inlet", "coil.heat -> pump.demand")
    d.link("chiller.heat -> pump.surplus")
    if d.chance(0.5):
        d.add("recuperator", "HeatExchanger", effectiveness=d.typed(40, 70, "%"))
        d.link("bypass.rest -> recuperator.hot", "recuperator.hot_out -> chiller.inlet")
        d.link("purge.rest -> recuperator.cold", "recuperator.cold_out -> mix.inlet")
    else:
        d.link("bypass.rest -> chiller.inlet", "purge.rest -> mix.inlet")
    d.fit(["belt.area"], "belt.product.dryness", (0.7, 0.95))
    d.dries("belt.product.dryness", *["belt.area"] * 3, "cake.flow", "coil.outlet_temperature")
    d.pair("belt.air_velocity", "purge.fraction", "leak.dry_flow")
    d.pair("coil.out.dew_point", "chiller.outlet_temperature", "bypass.fraction")
    d.pair("pump.power", "cake.flow")
    _exhaust_target(d, "belt", hot, "coil.outlet_temperature", "leak.dry_flow")
