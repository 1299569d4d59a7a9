"""Timing the release and the working tree turn about, each in a process of its own."""

import json
import os
import subprocess
import sys
import tempfile
from contextlib import ExitStack, contextmanager
from pathlib import Path

from tests.benchmarks.clock import ROOT

RELEASE = "819a7bf"


@contextmanager
def release_folder(options):
    if options.release:
        yield Path(options.release).resolve()
        return
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(("git", "archive", RELEASE), cwd=ROOT)
        subprocess.run(("tar", "-x", "-C", folder), input=archive, check=True)
        yield Path(folder).resolve()


def _start(folder, case, changes):
    command = (sys.executable, Path(__file__).with_name("side.py"), ROOT / case)
    return subprocess.Popen(
        (*command, json.dumps(changes)),
        env=os.environ | {"PYTHONPATH": str(folder)},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )


def _answer(side):
    if not (line := side.stdout.readline()):
        raise SystemExit(f"{side.args[2]} failed.")
    return json.loads(line)


def measure(release, case, changes, question, turns):
    """For the release and then the working tree: least seconds, megabytes, passes and sizes."""
    sides = {}
    with ExitStack() as stack:
        for folder in (release, ROOT.resolve()):
            # A first run compiles, which would count towards the peak memory.
            _start(folder, case, changes).communicate()
            side = stack.enter_context(_start(folder, case, changes))
            sides[side] = facts = _answer(side)
            if Path(facts["code"]).resolve().parents[1] != folder:
                raise SystemExit(f"{folder} holds no flowsheet package.")
        for _ in range(turns):
            for side, facts in sides.items():
                print(question, file=side.stdin, flush=True)
                answer = _answer(side)
                least = min(answer["seconds"], facts.get("seconds", answer["seconds"]))
                facts.update(answer, seconds=least)
    return list(sides.values())


def both(sides, key):
    return " / ".join(f"{side[key]:,.0f}" for side in sides)
