"""Measuring, shared with the peer's environment, so it needs only the standard library."""

import json
import os
import subprocess
import time
from pathlib import Path

ROOT = Path(__file__).parents[2]


def best_time(action, prepare=lambda: None, seconds=0.6, at_least=2):
    """The least processor time of repeated runs, which is the one least disturbed."""
    times, end = [], time.perf_counter() + seconds
    while len(times) < at_least or time.perf_counter() < end:
        prepare()
        start = time.process_time()
        action()
        times.append(time.process_time() - start)
    return min(times)


def whole_process(*command):
    """Processor seconds, peak megabytes and printed text of a command."""
    process = subprocess.Popen(
        command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    )
    printed = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise RuntimeError(f"{' '.join(command)} failed with status {process.returncode}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, printed


def answer_of(*command):
    return json.loads(whole_process(*command)[2])


def milliseconds(seconds):
    return f"{seconds * 1e3:,.{0 if seconds > 0.1 else 1 if seconds > 0.003 else 2}f} ms"
