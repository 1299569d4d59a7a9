"""The warning codes."""

import ast
import re

from tests.cli.commands import ROOT

# Warnings of a shortcoming that is gone. No program breaks if it is never warned of that again.
RETIRED = {"short_search"}


def documented():
    text = (ROOT / "docs" / "warnings.md").read_text(encoding="utf-8")
    return set(re.findall(r"`(\w+)`", " ".join(re.findall(r"(?m)^\| (`[^|]*)\|", text))))


def texts_of_the_source():
    return {
        node.value
        for package in ("flowsheet", "units", "properties")
        for path in (ROOT / package).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.Constant)
    }
