"""The API reference, from the docstrings of all that is public."""

import dataclasses
import inspect
import re
from functools import cached_property
from importlib import import_module

from tests.cli.commands import ROOT
from units import Unit

PAGE = ROOT / "docs" / "api.md"
MODULES = (
    "flowsheet",
    "flowsheet.studies",
    "flowsheet.lines",
    "flowsheet.plots",
    "flowsheet.diagram",
    "units",
    "properties",
    "properties.tables",
)

# Users meet these types, but never import or construct them.
HANDED_BACK = (
    "flowsheet.model.addresses.Address",
    "flowsheet.model.description.Specification",
    "flowsheet.model.inputs.Input",
    "flowsheet.table.Table",
    "flowsheet.analysis.pinch.CompositeCurves",
    "units.framework.traits.Traits",
)
STUDY = "flowsheet.studies.common.study.Study"
NOT_CONSTRUCTED = ("Result", "State", "DataTable", "DryingCurves")

INTRO = """# API reference

Every public name, with its arguments. `python -m tests.reference` writes this page from the
docstrings, which `help()` shows too. Equipment is in the [unit reference](unit-reference.md).
A value with a dimension is typed as a text such as `"3 t/h"`, or is a pint quantity; streams and a
unit's `state` hold plain SI numbers.
"""

SECTION = re.compile(r"(?m)^(Args|Attributes|Returns|Yields|Raises):\n((?:    .*\n?|\n(?=    ))+)")
ITEM = re.compile(r"(?m)^    (\*{0,2}\w+(?:, \w+)*): (.*(?:\n        .*)*)")


def is_ours(thing):
    return getattr(thing, "__module__", "").partition(".")[0] in (
        "flowsheet",
        "units",
        "properties",
    )


def is_equipment(thing):
    return isinstance(thing, type) and issubclass(thing, Unit) and thing is not Unit


def chapters():
    """Each heading, its text, and what stands under it by name."""
    seen = set()
    for name in MODULES:
        module = import_module(name)
        things = {key: getattr(module, key) for key in module.__all__}
        things = {k: v for k, v in things.items() if id(v) not in seen and not is_equipment(v)}
        seen.update(map(id, things.values()))
        yield f"`{name}`", inspect.getdoc(module), things
    paths = (path.rpartition(".") for path in HANDED_BACK)
    things = {name: getattr(import_module(module), name) for module, _, name in paths}
    yield "Types that calls hand back", "They are not imported by name.", things


def members(kind, listed):
    """Its public methods and properties, but for those of a base class that is listed itself."""
    found, elsewhere = {}, {c for base in kind.__mro__[1:] if base in listed for c in base.__mro__}
    for base in reversed(kind.__mro__):
        for name, member in vars(base).items() if is_ours(base) and base not in elsewhere else ():
            if name.startswith("_") or any(name in vars(other) for other in elsewhere):
                continue
            if isinstance(member, property | cached_property):
                found[name] = member
            elif inspect.isroutine(getattr(kind, name, None)):
                found[name] = getattr(kind, name)
    return dict(sorted(found.items()))


def entries():
    """Each chapter with its entries: a name, the thing, and whether it is a class's member."""
    found = list(chapters())
    listed = [thing for *_, things in found for thing in things.values()]
    for heading, text, things in found:
        rows = []
        for name, thing in things.items():
            rows.append((name, thing, False))
            if isinstance(thing, type):
                rows += [(f"{name}.{k}", m, True) for k, m in members(thing, listed).items()]
        yield heading, text, rows


def is_called(name, thing):
    if isinstance(thing, type):
        bases = [f"{base.__module__}.{base.__name__}" for base in thing.__mro__]
        return name not in NOT_CONSTRUCTED and set(bases).isdisjoint((*HANDED_BACK, STUDY))
    return callable(thing)


def arguments(thing):
    parameters = inspect.signature(thing).parameters.values()
    return [p.replace(annotation=p.empty) for p in parameters if p.name != "self"]


def explained(thing):
    """The names that its docstring explains. A class may leave them to its base."""
    owners = thing.__mro__ if isinstance(thing, type) else (thing,)
    sections = [found for owner in owners for found in SECTION.findall(docstring(owner))]
    items = [
        i for title, body in sections if title in ("Args", "Attributes") for i in ITEM.findall(body)
    ]
    return {name.lstrip("*") for names, _ in items for name in names.split(", ")}


def unexplained(name, thing):
    if is_called(name, thing):
        wanted = [argument.name for argument in arguments(thing)]
    elif dataclasses.is_dataclass(thing):
        wanted = [field.name for field in dataclasses.fields(thing)]
    else:
        wanted = getattr(thing, "_fields", ())
    return [key for key in wanted if key not in explained(thing) and not key.startswith("_")]


def docstring(thing):
    return (inspect.getdoc(thing) or "") + "\n"


def _section(found):
    title, body = found.groups()
    items = [f"- `{name}`: {' '.join(text.split())}" for name, text in ITEM.findall(body)]
    if title in ("Returns", "Yields") or not items:
        return f"{title}: {' '.join(body.split())}\n"
    return ("" if title == "Args" else f"{title}:\n\n") + "\n".join(items) + "\n"


def _entry(name, thing, is_member):
    text = SECTION.sub(_section, docstring(thing)).strip()
    call = str(inspect.Signature(arguments(thing))) if is_called(name, thing) else ""
    if is_member:
        return f"**`{name}{call}`**" + (": " if "\n\n" not in text else "\n\n") + text
    if inspect.ismodule(thing):
        text += "\n\n" + ", ".join(
            f"`{key}`" for key in vars(thing) if key.isupper() and key[0] != "_"
        )
    return "\n\n".join(filter(None, [f"### {name}", call and f"`{name}{call}`", text]))


def page():
    parts = [INTRO.strip()]
    for heading, text, rows in entries():
        parts += [f"## {heading}", text, *(_entry(*row) for row in rows)]
    return "\n\n".join(parts) + "\n"
