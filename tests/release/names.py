"""The Python names with their arguments, and whether an old program can still use them.

Each entry of a record is an expression that a user could write, and the shape of its value.
"""

import dataclasses
import inspect
from collections.abc import Mapping
from functools import cache

import flowsheet.diagram
import flowsheet.plots
import flowsheet.studies
import properties.tables
import units

MODULES = (
    flowsheet,
    flowsheet.studies,
    flowsheet.plots,
    flowsheet.diagram,
    units,
    properties,
    properties.tables,
)
MODULE_NAMES = [module.__name__ for module in MODULES]
CASE = "examples/contact_backmix.toml"
QUIET = "progress=False"

# Calls that hand back objects. Attributes are followed from there.
CALLS = {
    "plant": f"flowsheet.load('{CASE}')",
    "result": "plant.solve()",
    "table": "result.stream_table()",
    "inputs": "result.inputs()",
    "curves": "result.composite_curves()",
    "port": "plant.units['dryer'].feed",
    "state": "state_of_a_unit()",
    "address_error": "raised(result.si, 'no.address')",
    "input_error": "raised(plant.set, 'cake.flow', '2 m')",
    "data": "properties.tables.read_table('examples/pilot_paddle_synthetic.csv')",
    # The next functions take names that their signatures do not show.
    "extrudate": "units.dry_extrudate(gas_temperature='125 °C', gas_velocity='1 m/s', "
    "humidity='5 g/kg', dryness='20 %DS', temperature='20 °C', pressure='1 atm', duration='1 h', "
    "steps=100, sludge={'organic_share': '60 %'}, radiation_coefficient='9 W/m2/K', "
    "piece_diameter='12 mm', piece_length='15 mm')",
    "rig": "dict(diameter='250 mm', length='765 mm', cross_section='0.062 m2', speed='38 rpm', "
    "gas_flow='168.4 kg/h', gas_temperature='110.5 °C', humidity='9.1 g/kg')",
    "charge": "units.dry_drum_charge(mass='5 kg', moisture='61 %', steps=100, loading=0.14, "
    "wall_temperature='80 °C', wall_coefficient='400 W/m2/K', **rig)",
    "correlation": "units.fit_drum_correlation("
    "[dict(drying_rate='2.7 kg/h', product_temperature='63 °C')], sherwood_exponent=0.5, **rig)",
    "autothermal": "units.autothermal_dryness(air_temperature='500 °C', excess_air='40 %')",
    "sweep": f"flowsheet.studies.sweep(plant, {{'cake.flow': '2..3 t/h:2'}}, workers=1, {QUIET})",
    "uncertainty": "flowsheet.studies.uncertainty("
    f"plant, {{'cake.flow': 'uniform(2, 3 t/h)'}}, samples=8, workers=1, {QUIET})",
    "optimum": "flowsheet.studies.optimize("
    f"plant, minimize='plant.heat', vary={{'cake.flow': '2..3 t/h'}}, starts=1, {QUIET})",
    "trade_off": "flowsheet.studies.trade_off(plant, minimize='plant.heat', maximize='cake.flow', "
    f"vary={{'cake.flow': '2..3 t/h'}}, points=3, starts=1, {QUIET})",
    "comparison": "flowsheet.studies.compare({'a': plant, 'b': plant})",
    "back_mixing": f"flowsheet.studies.backmix(plant, cake_dryness='20..24 %:2', {QUIET})",
    "calibration": "flowsheet.studies.calibrate(flowsheet.load('examples/pilot_paddle.toml'), "
    f"'examples/pilot_paddle_synthetic.csv', 'dryer.contact_coefficient', folds=0, {QUIET})",
    "audit": "flowsheet.studies.audit("
    "flowsheet.load('examples/paddle_line.toml'), 'inputs/log.csv', 'inputs/meters.toml')",
    "year": f"flowsheet.studies.year(flowsheet.load('inputs/saved.toml'), {QUIET})",
}


def raised(function, *arguments):
    try:
        function(*arguments)
    except flowsheet.FlowsheetError as error:
        return error
    raise AssertionError(f"{arguments} was not refused")


def state_of_a_unit():
    """What a user's own unit is given."""
    seen = []

    class Watcher(units.Unit):
        inlet = units.Inlet(properties.Sludge)
        out = units.Outlet(properties.Sludge)

        def run(self, state):
            seen.append(state)
            return {"out": state.inlet}

    plant = flowsheet.Flowsheet()
    plant.set("weather.file", "inputs/weather.csv")
    plant.connect(units.SludgeFeed("cake", flow="1 t/h", dryness="22 %").out, Watcher("w").inlet)
    plant.solve()
    return seen[-1]


class Namespace(dict):
    """Makes each call when an expression first needs it."""

    def __init__(self, calls):
        super().__init__(flowsheet=flowsheet, units=units, properties=properties)
        self.update(raised=raised, state_of_a_unit=state_of_a_unit)
        self.calls = calls

    def __missing__(self, name):
        self[name] = self.value(self.calls[name])
        return self[name]

    def value(self, expression):
        return eval(expression, {}, self)


@cache
def exported():
    return {
        f"{module.__name__}.{name}": getattr(module, name)
        for module in MODULES
        for name in module.__all__
    }


def is_ours(kind):
    return kind.__module__.partition(".")[0] in ("flowsheet", "units", "properties")


def plain(value):
    """A default as text that names no class of ours."""
    if isinstance(value, tuple):
        return f"({', '.join(map(plain, value))})"
    if isinstance(value, Mapping):
        return repr(dict(value))
    if value is None or isinstance(value, bool | int | float | str | list):
        return repr(value)
    return "..."


def arguments(function, *, unbound=False):
    """Each as [name, kind], followed by its default if it has one."""
    try:
        found = list(inspect.signature(function).parameters.values())
    except ValueError:  # a built-in constructor
        return [["arguments", "var_positional"]]
    return [
        [p.name, p.kind.name.lower(), *([] if p.default is p.empty else [plain(p.default)])]
        for p in found[unbound:]
    ]


def members(kind):
    """None stands for an attribute or a property."""
    found = dict.fromkeys(fields(kind))
    for base in reversed([base for base in kind.__mro__ if is_ours(base)]):
        for name, member in vars(base).items():
            if inspect.isfunction(member):
                found[name] = {"arguments": arguments(member, unbound=True)}
            elif isinstance(member, classmethod | staticmethod):
                found[name] = {"arguments": arguments(getattr(kind, name)), "static": True}
            else:
                found[name] = None
    return {name: found[name] for name in sorted(found) if not name.startswith("_")}


def fields(kind):
    if dataclasses.is_dataclass(kind):
        return [field.name for field in dataclasses.fields(kind) if field.name[0] != "_"]
    return list(getattr(kind, "_fields", ()))


def class_shape(kind):
    public = {value: name for name, value in exported().items() if isinstance(value, type)}
    operators = ("getitem", "iter", "len", "contains", "add", "mul", "rmul", "call")
    return {
        "bases": [
            public.get(base, base.__name__)
            for base in kind.__mro__
            if base in public or base is Mapping or base.__module__ == "builtins"
        ][::-1],
        "fields": fields(kind),
        "operators": [n for n in operators if any(f"__{n}__" in vars(b) for b in kind.__mro__)],
        "members": members(kind),
    }


def shape(value):
    if inspect.ismodule(value):
        return {}
    if isinstance(value, type):
        return {"arguments": arguments(value), **class_shape(value)}
    if isinstance(value, properties.Dimension):
        return {"units": [value.si, value.metric, value.us, value.reads]}
    if callable(value):
        return {"arguments": arguments(value)}
    found = class_shape(type(value))
    found["fields"] = list(getattr(value, "_fields", found["fields"]))  # a warning's own
    for name in getattr(value, "__dict__", ()):
        if not name.startswith("_"):
            found["members"].setdefault(name, None)
    return found


def handed_back(namespace):
    """The shortest expression for each of our types that the calls lead to."""
    waiting = [(name, namespace[name]) for name in namespace.calls]
    seen = {properties.Dimension}
    for expression, value in waiting:
        kind = type(value)
        if kind in seen or isinstance(value, units.Unit):
            continue
        if is_ours(kind):
            seen.add(kind)
            yield expression, value
            attributes = [name for name, member in shape(value)["members"].items() if not member]
            waiting += [(f"{expression}.{name}", getattr(value, name)) for name in attributes]
        elif isinstance(value, Mapping):
            keys = [key for key in value if isinstance(key, str)]
            waiting += [(f"{expression}[{key!r}]", value[key]) for key in keys]
        elif isinstance(value, tuple | list) and value:
            waiting.append((f"{expression}[0]", value[0]))


def record():
    constants = {
        f"properties.dimensions.{name}": value
        for name, value in vars(properties.dimensions).items()
        if name.isupper()
    }
    values = {**exported(), **constants, **dict(handed_back(Namespace(CALLS)))}
    return {expression: shape(value) for expression, value in values.items()}


POSITIONAL = ("positional_only", "positional_or_keyword")
BY_NAME = ("positional_or_keyword", "keyword_only")


def broken_arguments(old, new):
    """Why some call that bound to the old arguments no longer binds, or means something else."""
    places = [argument for argument in new if argument[1] in POSITIONAL]
    named = {argument[0]: argument for argument in new if argument[1] in BY_NAME}
    kept = []
    for place, (name, kind, *default) in enumerate(old):
        if kind.startswith("var_"):
            if kind not in [argument[1] for argument in new]:
                yield f"no longer takes *{name}"
            elif kind == "var_positional" and len(places) != place:
                yield f"*{name} starts at another place"
            continue
        now = named.get(name)
        if kind in POSITIONAL:
            there = places[place] if place < len(places) else None
            now = there if kind == "positional_only" or there is now else None
        if now is None:
            yield f"argument '{name}' is gone or has moved"
        elif default and now[2:] != default:
            yield f"the default of '{name}' was {default[0]} and is {now[2:] or 'gone'}"
        kept.append(now)
    for argument in new:
        if argument not in kept and len(argument) == 2 and not argument[1].startswith("var_"):
            yield f"argument '{argument[0]}' is new and required"


def broken(old, new):
    if old.get("units") != new.get("units"):
        yield f"its units were {old.get('units')} and are {new.get('units')}"
    if "arguments" in old:
        if "arguments" in new:
            yield from broken_arguments(old["arguments"], new["arguments"])
        else:
            yield "can no longer be called"
    if old.get("static") and not new.get("static"):
        yield "can no longer be called on the class"
    for key in ("bases", "operators"):
        yield from (f"lost {name}" for name in old.get(key, ()) if name not in new.get(key, ()))
    before, after = old.get("fields", []), new.get("fields", [])
    if "tuple" not in old.get("bases", ()):  # the constructor's arguments guard the places
        after = [name for name in after if name in before]
    if after[: len(before)] != before:
        yield f"its fields were {before} and are {new.get('fields')}"
    for name, member in old.get("members", {}).items():
        if name not in new.get("members", {}):
            yield f"{name} is gone"
        elif (member is None) != (new["members"][name] is None):
            yield f"{name} has changed between method and attribute"
        elif member:
            yield from (f"{name}: {fault}" for fault in broken(member, new["members"][name]))
