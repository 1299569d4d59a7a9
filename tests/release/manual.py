"""The programs of the manual. `tests/test_docs.py` says how a page's blocks are run."""

import re
from pathlib import Path

from tests import test_docs
from tests.cli.commands import command


def statuses(code):
    lines = re.findall(r"(?m)^\$ (flowsheet .*)", code.replace("\\\n", " "))
    return [command(*test_docs.arguments(line)).status for line in lines]


def run(page, blocks):
    """In the working folder. Returns the exit status of each command of the console blocks."""
    namespace, found = {"__name__": "__main__"}, []
    for line, language, code in blocks:
        if file := re.match(r"# (\w+\.(?:toml|py))\n", code):
            Path(file[1]).write_text(code, encoding="utf-8")
        try:
            if language == "console":
                found += statuses(code)
            else:
                test_docs.RUNNERS[language](code, namespace)
        except Exception as error:
            error.add_note(f"in the block at {page}, line {line}, as it was released")
            raise
    return found
