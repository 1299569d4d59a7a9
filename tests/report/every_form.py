"""Runs every installed example and writes every form of its report, in the working folder.

It needs only the installed program: `python every_form.py [EXAMPLE...]`.
"""

import io
import json
import sys
from contextlib import redirect_stdout
from pathlib import Path

import flowsheet
from flowsheet.cli import main

STARTS = {
    "html": b"<!doctype html",
    "xlsx": b"pk",
    "csv": "\ufeffstream,".encode(),
    "json": b"{",
    "svg": b"<svg",
    "png": b"\x89png",
    "pdf": b"%pdf",
}


def command(*arguments):
    with redirect_stdout(io.StringIO()):
        try:
            main(list(arguments))
        except SystemExit as stop:
            assert not stop.code, f"flowsheet {' '.join(arguments)} exited with {stop.code}"


def every_form(name):
    command("example", name)
    command("run", f"{name}.toml", *(f"--report={name}.{form}" for form in STARTS))
    for form, start in STARTS.items():
        assert Path(f"{name}.{form}").read_bytes().lower().startswith(start), f"{name}.{form}"
    assert json.loads(Path(f"{name}.json").read_bytes())["converged"]


if __name__ == "__main__":
    installed = sorted((Path(flowsheet.__file__).parent / "_examples").glob("*.toml"))
    assert installed, f"{flowsheet.__file__} is not from a wheel"
    for name in sys.argv[1:] or [path.stem for path in installed]:
        every_form(name)
        print(name, flush=True)
