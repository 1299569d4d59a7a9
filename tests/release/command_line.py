"""The commands with their arguments and flags, and whether an old command line still works."""

import re
from unittest.mock import patch

import typer.main

from tests.cli.commands import command

CASE = "examples/contact_backmix.toml"

# Command lines whose exit status is recorded.
ENDINGS = [
    ["--version"],
    ["--help"],
    ["run", CASE],
    ["run", CASE, "--set", "mixer.out.dryness=50 %DS"],
    ["run"],
    ["run", "absent.toml"],
    ["run", CASE, "--no-such-flag"],
    ["run", CASE, "--set", "cake.flow=2 m"],
    ["run", CASE, "--get", "no.address"],
    ["run", CASE, "--set", "cooler.outlet_temperature=130 °C"],
    ["run", CASE, "--plugin", "inputs/interrupt.txt"],
    ["sweep", CASE, "--vary", "no.address=1..2:2"],
    [
        *("optimize", CASE, "--minimize", "plant.heat", "--vary", "cake.flow=2..3 t/h"),
        *("--subject-to", "plant.heat<=1 kW", "--starts", "1"),
    ],
    ["describe", "NoSuchUnit"],
]


def parser():
    """As Typer builds it, since the help's layout is free to change."""
    built, build = [], typer.main.get_command

    def keep(app):
        built.append(build(app))
        return built[-1]

    with patch.object(typer.main, "get_command", keep):
        command("--version")
    return built[0]


def entry(parameter, parsed):
    default = getattr(parameter.default, "value", parameter.default)
    # Versions of Typer keep the choices in different places, but all list them in the help.
    usage, _ = parameter.get_help_record(typer.Context(parsed)) or ("", "")
    choices = re.search(r"[<\[](\w+(?:\|\w+)+)[>\]]", usage)
    return {
        "required": parameter.required,
        "switch": getattr(parameter, "is_flag", False),
        "many": parameter.multiple or parameter.nargs == -1,
        "default": None if default is None else str(default),
        "choices": choices and choices[1].split("|"),
    }


def command_shape(parsed):
    flags = [p for p in parsed.params if p.param_type_name == "option"]
    return {
        "arguments": [entry(p, parsed) for p in parsed.params if p not in flags],
        "flags": {name: entry(p, parsed) for p in flags for name in (*p.opts, *p.secondary_opts)},
    }


def commands():
    top = parser()
    named = {f"flowsheet {name}": parsed for name, parsed in top.commands.items()}
    return {name: command_shape(parsed) for name, parsed in {"flowsheet": top, **named}.items()}


def broken(old, new):
    before, after = (
        {f"argument {n}": entry for n, entry in enumerate(shape["arguments"], 1)} | shape["flags"]
        for shape in (old, new)
    )
    for name, now in after.items():
        if now["required"] and not before.get(name, {}).get("required"):
            yield f"{name} is now required"
    for name, was in before.items():
        now = after.get(name)
        if now is None:
            yield f"{name} is gone"
            continue
        if was["switch"] != now["switch"] or was["many"] > now["many"]:
            yield f"{name} takes another number of values"
        if was["default"] != now["default"] and not was["required"]:
            yield f"the default of {name} was {was['default']} and is {now['default']}"
        if now["choices"] and not (was["choices"] and set(was["choices"]) <= set(now["choices"])):
            yield f"{name} takes only {now['choices']}"
