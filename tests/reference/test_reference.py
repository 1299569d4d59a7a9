"""The unit reference and the table of warning codes say what the source says."""

import ast
import re

import pytest

from tests.cli.commands import ROOT
from tests.reference.page import PAGE, page

# Codes that reach their warning through a variable, and the file that spells each out.
INDIRECT = {
    "flowsheet/studies/common/rating.py": {"beyond_target", "missed_target"},
    "units/dryers/drum/review.py": {"wall_to_gas", "product_to_wall"},
    "units/framework/weather_section.py": {"weather_data", "weather_pressure"},
}


def test_the_unit_reference_is_current():
    assert PAGE.read_text(encoding="utf-8") == page(), "Run: python -m tests.reference"


@pytest.fixture(scope="module")
def source():
    return {
        path.relative_to(ROOT).as_posix(): list(ast.walk(ast.parse(path.read_bytes())))
        for package in ("flowsheet", "units", "properties")
        for path in (ROOT / package).rglob("*.py")
    }


def fields(node):
    if isinstance(node, ast.FunctionDef):
        return [argument.arg for argument in node.args.args if argument.arg != "self"]
    if isinstance(node, ast.ClassDef):
        return [line.target.id for line in node.body if isinstance(line, ast.AnnAssign)]
    return []


def code_arguments(source):
    """What is passed as `code` to each class or function that also takes a `message`."""
    places = {
        node.name: fields(node).index("code")
        for nodes in source.values()
        for node in nodes
        if {"code", "message"} <= set(fields(node))
    }
    assert {"Notice", "PlantWarning", "StudyWarning"} <= set(places)
    for file, nodes in source.items():
        for call in (node for node in nodes if isinstance(node, ast.Call)):
            maker = getattr(call.func, "id", getattr(call.func, "attr", None))
            if maker in places:
                named = [keyword.value for keyword in call.keywords if keyword.arg == "code"]
                for argument in named or call.args[places[maker] :][:1]:
                    yield file, maker, argument


def texts(nodes):
    return {n.value for n in nodes if isinstance(n, ast.Constant) and isinstance(n.value, str)}


def test_the_warnings_page_lists_exactly_the_codes_of_the_source(source):
    codes = set()
    for file, maker, argument in code_arguments(source):
        spelt = texts(ast.walk(argument)) - {""}
        # The other makers also pass on warnings that were made elsewhere; a Notice never does.
        assert spelt or maker != "Notice" or file in INDIRECT, f"Add {file}'s codes to INDIRECT."
        codes |= spelt
    for file, indirect in INDIRECT.items():
        codes |= indirect & texts(source[file])

    text = (ROOT / "docs" / "warnings.md").read_text(encoding="utf-8")
    first_cells = " ".join(re.findall(r"(?m)^\| (`[^|]*)\|", text))
    listed = set(re.findall(r"`(\w+)`", first_cells))
    assert codes - listed == set(), "Add these to docs/warnings.md."
    assert listed - codes == set(), "No longer given. Users' scripts may depend on these codes."
