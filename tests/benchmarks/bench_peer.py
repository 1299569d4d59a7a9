"""Beside BioSTEAM"""

import sys
from statistics import geometric_mean

from tests.benchmarks import ours
from tests.benchmarks.clock import answer_of, best_time, milliseconds, whole_process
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
    peer, ratios = answer_of(*command, "cases"), []
    for case in CASES:
        own, other = best_time(ours.build(case)[0].solve), peer[case.name]
        ratios.append(own / other["solve"])
        errors = ours.error(case), other["error"], other["default_error"]
        yield *_times(case.name, own, other["solve"]), *map(_error, errors)
    yield "**cold solve, geometric mean**", "", "", f"**{geometric_mean(ratios):.2f}**"
    own = best_time(lambda: ours.build_and_solve(CASES[-1]))
    yield _times("build, order and solve 300 loops", own, peer["whole"])
    run = (sys.executable, "-m", "flowsheet", "run", "tests/cases/contact_backmix.toml")
    own, other = min(whole_process(*run) for _ in range(3)), whole_process(*command, "start")
    yield _times("process start to answer", own[0], other[0])
    yield "its peak memory", f"{own[1]:.0f} MB", f"{other[1]:.0f} MB", f"{own[1] / other[1]:.3f}"
    yield "version", "", peer["version"]
