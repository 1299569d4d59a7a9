"""A user's own unit types and lines, from Python files that are named on the command line."""

import sys
import traceback
from collections.abc import Iterable
from pathlib import Path
from types import ModuleType
from typing import Annotated

from flowsheet.cli.options import option
from properties.errors import Fault, InputError
from units.framework.unit import Unit, unit_types

_PLUGIN = "Run this Python file first, to use the unit types or lines that it defines. Repeatable."
Plugins = Annotated[list[Path] | None, option("--plugin", "FILE.py", _PLUGIN)]

# Under a name of its own, a file cannot take the place of another module.
_PREFIX = "flowsheet_plugin_"


def import_plugins(paths: Iterable[Path] | None) -> list[ModuleType]:
    modules = []
    for path in paths or ():
        try:
            code = compile(path.read_bytes(), str(path), "exec", dont_inherit=True)
        except OSError as error:
            cause = f"--plugin {path}: it cannot be read ({error.strerror})."
            raise InputError(cause, fix="Check the path.", code="bad_plugin") from None
        except (SyntaxError, ValueError) as error:
            cause = f"--plugin {path}: this is not valid Python: {error}."
            raise InputError(cause, fix="Correct the file.", code="bad_plugin") from None
        module = ModuleType(_PREFIX + path.stem)
        module.__file__ = str(path)
        sys.modules[module.__name__] = module
        exec(code, vars(module))
        _check_names(path, module)
        modules.append(module)
    return modules


def _check_names(path: Path, module: ModuleType) -> None:
    types = unit_types()
    for kind in vars(module).values():
        own = (
            isinstance(kind, type) and issubclass(kind, Unit) and kind.__module__ == module.__name__
        )
        if own and types.get(kind.__name__, kind) is not kind:
            raise InputError(
                f"--plugin {path}: a type {kind.__name__} exists.",
                fix="Rename your class.",
                code="bad_plugin",
            )


def blame(error: Exception) -> Fault | None:
    """A fault at the plugin's line in the error's traceback; None if no plugin is in it."""
    for frame, line in reversed(list(traceback.walk_tb(error.__traceback__))):
        if frame.f_globals.get("__name__", "").startswith(_PREFIX):
            words = [f"{type(error).__name__}: {error}", *getattr(error, "__notes__", ())]
            return Fault(
                "\n".join(words), code="bad_plugin", file=frame.f_code.co_filename, line=line
            )
    return None
