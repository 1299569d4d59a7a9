"""Beside BioSTEAM"""

import json
import sys
from statistics import geometric_mean
from subprocess import DEVNULL, PIPE, Popen

from tests.benchmarks import ours
from tests.benchmarks.clock import ROOT, best_time, milliseconds, whole_process
from tests.benchmarks.loops import CASES

HEADER = ("Case", "Ours", "BioSTEAM", "Ratio", "Our error", "Its error", "At its defaults")


def _error(value):
    return "fails" if value is None else f"{value:.0e}"


def _times(name, own, other):
    return name, milliseconds(own), milliseconds(other), f"{own / other:.3f}"


def rows(options):
    if not options.biosteam:
        yield ("Not run: give --biosteam",)
        return
    command = (options.biosteam, "-m", "tests.benchmarks.peer")
    with Popen(command, cwd=ROOT, stdin=PIPE, stdout=PIPE, stderr=DEVNULL, text=True) as peer:

        def ask(question):
            print(question, file=peer.stdin, flush=True)
            return json.loads(peer.stdout.readline())

        version, ratios = json.loads(peer.stdout.readline()), []
        for case in CASES:
            default_error = ask(f"default {case.name}")
            (error, whole), solve = ask(f"build {case.name}"), ours.build(case)[0].solve
            turns = [(best_time(solve, seconds=0.1), ask("time")) for _ in range(6)]
            own, other = map(min, zip(*turns, strict=True))
            ratios.append(own / other)
            errors = ours.error(case), error, default_error
            yield *_times(case.name, own, other), *map(_error, errors)
    yield "**cold solve, geometric mean**", "", "", f"**{geometric_mean(ratios):.2f}**"
    own = best_time(lambda: ours.build_and_solve(CASES[-1]))
    yield _times("build, order and solve 300 loops", own, whole)
    run = (sys.executable, "-m", "flowsheet", "run", "tests/cases/contact_backmix.toml")
    turns = [(whole_process(*run), whole_process(*command, "start")) for _ in range(2)]
    own, other = map(min, zip(*turns, strict=True))
    yield _times("process start to answer", own[0], other[0])
    yield "its peak memory", f"{own[1]:.0f} MB", f"{other[1]:.0f} MB", f"{own[1] / other[1]:.3f}"
    yield "version", "", version
