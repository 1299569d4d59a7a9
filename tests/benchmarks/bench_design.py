"""A design, as the whole command with its bands, cases and report"""

import subprocess
import sys
import tempfile
import time
from contextlib import suppress

import psutil

from tests.benchmarks.clock import ROOT

HEADER = ("Brief", "Cores", "Time on the clock", "Over one core", "Largest process")


def measured(brief, workers):
    with tempfile.TemporaryDirectory() as out:
        flags = ["--out", out, "--report", f"{out}/report.html", "--workers", str(workers)]
        start, peak = time.perf_counter(), 0
        run = [sys.executable, "-m", "flowsheet", "design", brief, *flags]
        process = psutil.Popen(run, cwd=ROOT, stdout=subprocess.DEVNULL)
        while process.poll() is None:
            with suppress(psutil.Error):
                every = (process, *process.children(recursive=True))
                peak = max(peak, *(each.memory_info().rss for each in every))
            time.sleep(0.1)
        if process.returncode:
            raise RuntimeError(f"The design of {brief} failed.")
        return time.perf_counter() - start, peak / 1e6


def rows(options):
    for brief in (ROOT / "examples/briefs/brief.toml", *filter(None, [options.brief])):
        runs = {workers: measured(str(brief), workers) for workers in (1, 2)}
        name = "the example" if brief != options.brief else "that of --brief"
        for workers, (seconds, peak) in runs.items():
            ratio = f"{seconds / runs[1][0]:.2f}"
            yield name, str(workers), f"{seconds:.0f} s", ratio, f"{peak:.0f} MB"
