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


def texts(nodes):
    return {n.value for n in nodes if isinstance(n, ast.Constant) and isinstance(n.value, str)}


def calls(source):
    for file, nodes in source.items():
        for call in (node for node in nodes if isinstance(node, ast.Call)):
            yield file, getattr(call.func, "id", getattr(call.func, "attr", "")), call


def listed(page):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8").partition("## Codes")
    first_cells = " ".join(re.findall(r"(?m)^\| (`[^|]*)\|", text[2] or text[0]))
    return set(re.findall(r"`(\w+)`", first_cells))


def test_the_warnings_page_lists_exactly_the_codes_of_the_source(source):
    codes = set()
    for _, maker, call in calls(source):
        if maker in ("Notice", "about_fit"):
            named = [keyword.value for keyword in call.keywords if keyword.arg == "code"]
            codes |= texts(ast.walk((named or call.args)[0]))
    for file, indirect in INDIRECT.items():
        codes |= indirect & texts(source[file])
    assert codes - listed("warnings.md") == set(), "Add these to docs/warnings.md."
    assert listed("warnings.md") - codes == set(), "Users' scripts may depend on these codes."
