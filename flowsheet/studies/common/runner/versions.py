"""What decides the numbers, beside the plant: the program's code and its property libraries.

The version number alone does not tell, as two checkouts can share it.
"""

import hashlib
import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cache
from importlib import import_module, metadata
from pathlib import Path

_PACKAGES = ("flowsheet", "units", "properties")
# These hold data. Another version of any other library moves only the last digits.
_DISTRIBUTIONS = ("sludge-flowsheet", "CoolProp", "pvlib", "seuif97")


def versions(modules: Iterable[str] = ()) -> dict[str, str]:
    """Those of this process, by name. `modules` are any others that hold units."""
    others = {name for name in modules if name.partition(".")[0] not in _PACKAGES}
    return {
        **_installed(),
        "Python": f"{sys.version_info.major}.{sys.version_info.minor}",
        "the code of sludge-flowsheet": _code_digest(_PACKAGES),
        **{f"the code of {name}": _code_digest((name,)) for name in sorted(others)},
    }


def differences(ours: Mapping[str, str], theirs: Mapping[str, str]) -> str:
    """In words; empty if there are none. A checkout that is not installed has no number."""
    return "; ".join(
        f"{name} is {theirs[name]} there and {version} here"
        for name, version in ours.items()
        if theirs.get(name, version) != version
    )


# Both are kept: a process goes on with the code that it has loaded, whatever is installed later.
@cache
def _installed() -> dict[str, str]:
    found = {}
    for name in _DISTRIBUTIONS:
        with suppress(metadata.PackageNotFoundError):
            found[name] = metadata.version(name)
    return found


@cache
def _code_digest(modules: tuple[str, ...]) -> str:
    total = hashlib.sha256()
    for name in modules:
        source = Path(getattr(import_module(name), "__file__", None) or "")
        files = source.parent.rglob("*.py") if source.stem == "__init__" else [source]
        for file in sorted(files, key=lambda file: file.parts):
            with suppress(OSError):
                total.update(file.read_bytes().replace(b"\r\n", b"\n"))  # as git gives Windows
    return total.hexdigest()[:8]
