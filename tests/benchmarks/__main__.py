"""Print the benchmark's tables as Markdown. Each `bench_*.py` here gives one table."""

import argparse
import platform
from importlib import import_module
from multiprocessing import get_context
from os import cpu_count
from pathlib import Path

TABLES = sorted(p.stem.removeprefix("bench_") for p in Path(__file__).parent.glob("bench_*.py"))

parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
parser.add_argument("tables", nargs="*", help=f"any of {', '.join(TABLES)}; by default all")
parser.add_argument("--biosteam", metavar="PYTHON", help="the Python that has BioSTEAM installed")
parser.add_argument("--release", metavar="FOLDER", help="a checkout of it; by default from git")
parser.add_argument("--weather", metavar="FILE", help="for release_years; by default greensboro")
parser.add_argument("--brief", metavar="FILE", help="for design, beside the example")
parser.add_argument("--max-passes", type=int, metavar="N", help="cuts each of the refusals short")


def print_table(name, options):
    table = import_module(f"tests.benchmarks.bench_{name}")
    width = len(table.HEADER)
    print(f"\n### {table.__doc__}\n\n| {' | '.join(table.HEADER)} |\n{'|---' * width}|")
    for row in table.rows(options):
        print(f"| {' | '.join((*row, *[''] * (width - len(row))))} |", flush=True)


if __name__ == "__main__":
    options = parser.parse_args()
    print(f"{platform.machine()}, {cpu_count()} cores, Python {platform.python_version()}")
    for name in options.tables or TABLES:
        if name not in TABLES:
            parser.error(f"there is no table '{name}'")
        # Each in a process of its own, as a command's peak memory starts from its parent's.
        process = get_context("fork").Process(target=print_table, args=(name, options))
        process.start()
        process.join()
        if process.exitcode:
            raise SystemExit(f"The table '{name}' failed.")
