"""The rules of docs/architecture.md that ruff and import-linter cannot hold."""

import ast

import networkx as nx
import pytest

from tests.source import nodes_by_file
from units import Unit


@pytest.fixture(scope="module")
def source():
    files = nodes_by_file().items()
    return [(f"{file}:{getattr(n, 'lineno', 0)}", n) for file, nodes in files for n in nodes]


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


def test_no_import_circle_passes_through_a_package(source):
    """import-linter compares siblings, and misses `from units import Fan` inside `units`."""

    def module(place):
        return place.partition(".py")[0].replace("/", ".").removesuffix(".__init__")

    modules, graph = {module(place) for place, _ in source}, nx.DiGraph()
    for place, node in source:
        if isinstance(node, ast.Import | ast.ImportFrom):
            package = getattr(node, "module", None)
            for alias in node.names:
                full = f"{package}.{alias.name}" if package else alias.name
                graph.add_edge(module(place), full if full in modules else package or full)
    assert not nx.is_directed_acyclic_graph(graph)
    lazy = [m for m in graph["flowsheet.reportable"] if m.startswith("flowsheet.report.")]
    graph.remove_edges_from(("flowsheet.reportable", m) for m in lazy)
    assert next(nx.simple_cycles(graph), None) is None


# These make units of their own, and so must name their classes.
MAKE_UNITS = (
    "case/brief",
    "model/tears",
    "analysis/product_quality",
    "studies/back_mixing/schemes",
)


def test_no_layer_above_the_units_asks_for_a_units_class(source):
    kinds = [Unit]
    for kind in kinds:
        kinds += [sub for sub in kind.__subclasses__() if sub.__module__.startswith("units.")]
    names = {kind.__name__ for kind in kinds[1:]}
    assert "Silo" in names

    def names_a_class(node):
        return any(str(getattr(node, key, "")) in names for key in ("id", "attr", "name", "value"))

    def asks(node):
        called = getattr(getattr(node, "func", None), "id", "")
        asking = isinstance(node, ast.Compare | ast.MatchClass) or called.startswith("is")
        return asking and any(map(names_a_class, ast.walk(node)))

    makers = (*(f"flowsheet/{name}.py" for name in MAKE_UNITS), "flowsheet/lines/")
    assert [
        place
        for place, node in source
        if place.startswith("flowsheet/")
        and (asks(node) if place.startswith(makers) else names_a_class(node))
    ] == []
