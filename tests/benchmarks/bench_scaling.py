"""Growth with the size of the plant"""

import sys

from tests.benchmarks.clock import answer_of, milliseconds

HEADER = ("Units", "Build, order and solve", "Times the row above", "Memory", "Times the row above")


def rows(options):
    before = None
    for cells in (30, 300, 3000):
        now = answer_of(sys.executable, "-m", "tests.benchmarks.ours", str(cells))
        time, memory = (f"{now[k] / before[k]:.1f}" if before else "" for k in ("seconds", "bytes"))
        megabytes = f"{now['bytes'] / 1e6:.1f} MB"
        yield f"{3 * cells:,}", milliseconds(now["seconds"]), time, megabytes, memory
        before = now
