"""The rules of docs/architecture.md that ruff and import-linter cannot hold."""

import ast

import pytest

from tests.cli.commands import ROOT
from units import Unit


def nodes(*packages):
    for package in packages:
        for path in sorted((ROOT / package).rglob("*.py")):
            for node in ast.walk(ast.parse(path.read_bytes())):
                yield f"{path.relative_to(ROOT).as_posix()}:{getattr(node, 'lineno', 0)}", node


@pytest.fixture(scope="module")
def source():
    return list(nodes("flowsheet", "units", "properties"))


def is_private(name):
    return name.startswith("_") and not name.endswith("__")


def test_no_module_imports_a_private_name(source):
    imports = [(place, node) for place, node in source if isinstance(node, ast.ImportFrom)]
    found = [(p, a.name) for p, node in imports for a in node.names if is_private(a.name)]
    assert [(place, name) for place, name in found if name != "_shadowing"] == []


def test_a_unit_reads_no_private_value_but_those_of_its_own_state(source):
    """SLF001 is off for the equipment, as it would refuse `state._bed` too."""
    assert [
        place
        for place, node in source
        if place.startswith("units/")
        and isinstance(node, ast.Attribute)
        and is_private(node.attr)
        and node.attr not in ("_replace", "_asdict", "_fields", "_make")
        and ast.unparse(node.value) not in ("self", "cls", "super()", "state")
    ] == []


def test_no_layer_above_the_units_asks_for_a_units_class(source):
    kinds = [Unit]
    for kind in kinds:
        kinds += [sub for sub in kind.__subclasses__() if sub.__module__.startswith("units.")]
    names = {kind.__name__ for kind in kinds[1:]}
    assert "Silo" in names
    assert [
        place
        for place, node in source
        if place.startswith("flowsheet/")
        and (
            isinstance(node, ast.Compare | ast.MatchClass)
            or getattr(getattr(node, "func", None), "id", "") in ("isinstance", "issubclass")
        )
        and any(getattr(n, "id", getattr(n, "attr", "")) in names for n in ast.walk(node))
    ] == []
