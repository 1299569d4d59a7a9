"""`units` and `properties` are common names, so make sure that Python finds ours."""

import sys
from importlib.util import find_spec
from pathlib import Path


def _started_as_command() -> bool:
    program = sys.argv[0] if sys.argv else ""
    if program == "-m":  # Python is still looking for the module that follows it
        program = sys.orig_argv[-len(sys.argv)].removeprefix("-m")
    return Path(program).name in ("flowsheet", "flowsheet.exe")


def _refuse_strangers() -> None:
    for name in ("properties", "units"):
        loaded = sys.modules.get(name)
        spec = None if loaded else find_spec(name)
        found = getattr(loaded, "__file__", None) or (spec and spec.origin)
        if not found or Path(found).resolve().parent != Path(__file__).resolve().parents[1] / name:
            message = (
                f"sludge-flowsheet needs its own package '{name}', but Python finds "
                f"{found or 'something else of that name'} first, which shadows it. Rename that "
                f"file or folder (to my_{name}, say), or uninstall the package it belongs to."
            )
            if _started_as_command():  # its own error handling cannot be imported yet
                print(message, file=sys.stderr)
                raise SystemExit(2)
            raise ImportError(message)


_refuse_strangers()
