"""A sweep of paddle_line, from the command's start to the written table"""

import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks.clock import whole_process

HEADER = ("Points", "Workers", "Wall time", "Peak memory of one process")


def rows(options, side=100):
    with tempfile.TemporaryDirectory() as folder:
        times = {}
        for flows, workers in ((side // 10, 1), (side, 1), (side, 2)):
            start = time.perf_counter()
            _, megabytes, printed = whole_process(
                *(sys.executable, "-m", "flowsheet", "sweep", "examples/paddle_line.toml"),
                *("--vary", f"cake.flow=2..3 t/h:{flows}"),
                *("--vary", f"cake.dryness=18..28 %:{side}"),
                *("--workers", str(workers), "--out", str(Path(folder) / "sweep.csv")),
            )
            assert ", 0 failed" in printed
            seconds = times[workers] = time.perf_counter() - start
            gain = f" ({times[1] / seconds:.2f} times as fast)" if workers > 1 else ""
            yield f"{flows * side:,}", str(workers), f"{seconds:.1f} s{gain}", f"{megabytes:.0f} MB"
