"""The library of whole lines, each of which draws a plant for any brief.

A module of this package that defines a `Line` is in the library.
"""

from importlib import import_module
from pkgutil import iter_modules

from flowsheet.case.brief import Brief
from flowsheet.case.brief_reader import load_brief
from flowsheet.lines.common.draft import Draft, Rule
from flowsheet.lines.common.line import Line, RuledOut, lines_in

__all__ = ["Brief", "Draft", "Line", "Rule", "RuledOut", "library", "load_brief"]


def library() -> list[type[Line]]:
    """The lines that come with the program, in the order of their names."""
    names = sorted(found.name for found in iter_modules(__path__) if not found.ispkg)
    return [line for name in names for line in lines_in(import_module(f"{__name__}.{name}"))]
